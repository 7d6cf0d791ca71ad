// The grammar: a Pratt parser, whose one table says for each token how tightly it binds and what it does before
// an operand and after one.
#pragma once

#include <string_view>

#include "engine/syntax/phrase.hpp"

namespace jsonata::engine::syntax {

/// Throws the first error of spelling or grammar. A missing last operand is left to the layout, as an `End` atom.
/// `file` goes into each `Place`.
Phrases read_phrases(std::string_view source, Transcript* transcript = nullptr, std::uint32_t file = 0);

/// How tightly an operator binds to the operand on its left.
int binding_power(Symbol symbol);

}  // namespace jsonata::engine::syntax
