// Evaluates a subexpression that cannot change within a loop only once.
//
// Precondition: it does not use the context, calls nothing impure, binds nothing outside itself, and reads only
// variables that are bound once and before it. Its result is kept in a hidden variable of the innermost scope that
// it reads from. It is still evaluated where it stands, at its first use, so its errors come when they would have.
#pragma once

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

void hoist_invariants(const Syntax& root, Analysis& analysis);

}  // namespace jsonata::engine
