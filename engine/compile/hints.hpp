// Advice for slips that compile and show only when they are evaluated.
#pragma once

#include <string>
#include <string_view>

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

/// For a name that is called and may be no function: the one that was probably meant, if any.
std::string hint_for_callee(const Reference& reference, const Analysis& analysis);

/// The text of a variable or a short path of simple names; otherwise nothing.
std::string name_as_written(const Syntax& operand);

}  // namespace jsonata::engine
