// A predicate that gives the same for every item is evaluated once.
//
// Precondition: it may be moved, does not use the context, and the items are not tuples.
//
//   Speeds up:  $list[$index]
//   Declines:   $list[$floor($random() * 3)]
#pragma once

#include "engine/eval/paths/filters.hpp"
#include "engine/eval/shortcuts/moving.hpp"

namespace jsonata::engine {

/// `plain` is the same predicate from `make_predicate`.
const Stage* make_uniform_predicate(NodeStore& store, Movable test, bool is_followed, const Stage* plain);

}  // namespace jsonata::engine
