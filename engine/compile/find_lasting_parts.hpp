// Finds the largest parts that depend only on one of the host's bindings, such as `$keys($rates)`.
//
// Precondition: the part may be moved, and reads no variable, no context, no `$$` and no clock. Nothing can tell a kept
// result from a new one: the expression has no `in` that compares containers, or the result never gets to one.
#pragma once

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

void find_lasting_parts(const Syntax& root, Analysis& analysis);

}  // namespace jsonata::engine
