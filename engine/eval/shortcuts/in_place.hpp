// Helps an accumulator to be extended where it lies, which keeps a `$reduce` linear.
//
// `$append`, `&` and `$merge` do the extending; see `value/array.hpp`. `$merge` can only if nothing else holds the
// object, so the nodes here make variables let go of what will not be read again.
//
//   Speeds up:  $reduce(rows, function($all, $row) { $merge([$all, {$row.key: $row.value}]) }, {})
//   Declines:   ($more := $merge([$all, {"k": 1}]); [$all, $more])
#pragma once

#include <cstdint>
#include <vector>

#include "engine/eval/nodes/constructors.hpp"
#include "engine/eval/scope.hpp"

namespace jsonata::engine {

/// `[$all, $more]`, as an `$append` if the first item is a long array. Precondition: that item is not a constructor.
const Node* make_appending_array(NodeStore& store, std::vector<ArrayItem> items, bool constructs);

/// Gives what `argument` does, and then empties a slot of the frame, or only a `member` of the object in it if that is
/// a string. `compile/release_merged.hpp` has the precondition.
const Node* make_releasing(NodeStore& store, const Node* argument, std::uint32_t slot, Value member);

struct FinishedFrame {
  std::uint32_t slot_count = 0;
  std::uint32_t scope_count = 0;  ///< On the heap. Those that a closure still holds are left alone.
};

/// Gives what `operand` does, and then empties all the variables of the frame. Precondition: the lambda then has
/// nothing left to do but make one call.
const Node* make_finishing(NodeStore& store, const Node* operand, FinishedFrame finished);

}  // namespace jsonata::engine
