// A predicate that compares one member of each item with the same value runs as one loop, with no call for each item.
//
// Precondition: the left side is a name. The right side may be moved, does not use the context and cannot fail. An item
// that is no object, and operands that are not usual ones, go to the plain test.
//
//   Speeds up:  staff[level = "senior"]
//   Declines:   staff[salary > bonus]
#pragma once

#include "engine/eval/paths/filters.hpp"
#include "engine/eval/shortcuts/moving.hpp"
#include "engine/syntax/tree.hpp"

namespace jsonata::engine {

/// Null if `left` is no name, or `op` no comparison. `test` is `left op right`, and `plain` the stage for it.
const Stage* make_compared_member(NodeStore& store, syntax::Operator op, const Node* left, Movable right,
                                  const Node* test, const Stage* plain);

}  // namespace jsonata::engine
