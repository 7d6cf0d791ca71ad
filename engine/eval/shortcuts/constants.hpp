// An array or object that was built when the expression was compiled. `compile/fold_constants.hpp` has the
// precondition.
//
//   Speeds up:  $lookup({"a": 1, "b": 2}, code)
//   Declines:   $lookup({"a": 1, "b": price}, code)
#pragma once

#include <cstddef>

#include "engine/eval/node.hpp"

namespace jsonata::engine {

/// `longest` is the most items that one of its array constructors appends, which the sequence limit applies to. With
/// `is_new_each_time`, `in` can tell each use from every other.
const Node* make_folded(NodeStore& store, Value value, std::size_t longest, bool is_new_each_time);

}  // namespace jsonata::engine
