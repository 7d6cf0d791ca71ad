// The steps of a path that binds `@` or `#`, or whose items must remember their parents for `%`.
//
// Each item is then a tuple: an object of its context and the bindings made so far. They are ordinary objects
// because the reference lets them show, as after `(a.b)[%.c]`; with shared shapes they cost no more than rows would.
#pragma once

#include <span>

#include "engine/eval/path.hpp"

namespace jsonata::engine {

/// Gives an array of tuples.
Value run_tuple_steps(Frame& frame, std::span<const Step> steps, const Flow& input);

}  // namespace jsonata::engine
