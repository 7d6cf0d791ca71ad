// Works out which members of the input an expression can reach, so that the reader builds only those.
//
// Each node is given the places in the input that its context may be, and gives those that its result may be. A name
// or `*` goes one place down, and a call of a known lambda goes through its body. Whatever looks at a value in any
// other way, or lets it go where it cannot be followed, needs all of it. Precondition: variables are resolved, so the
// expression does not use `$eval`.
#pragma once

#include "engine/compile/analysis.hpp"
#include "engine/json/projection.hpp"

namespace jsonata::engine {

void project_input(const Syntax& root, const Analysis& analysis, Projection& input);

}  // namespace jsonata::engine
