// Recognises an expression that lost its `$` names to a shell's double quotes.
//
// "$substring(name, 0, $n)" arrives as `(name, 0, )`. The sign is a gap where an operand or a function's name
// belongs; the proof is that the expression compiles once every gap is filled. Some losses leave no trace:
// "$sum(prices)" becomes `(prices)`, which is a fine expression.
#pragma once

#include <jsonata/error.hpp>
#include <string_view>

namespace jsonata::cli {

/// Whether such a loss explains `error`, from compiling or evaluating `expression`.
bool was_emptied_by_shell(std::string_view expression, const Error& error);

}  // namespace jsonata::cli
