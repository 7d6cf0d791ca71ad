// Predicates and indexes: `[...]`.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/eval/paths/item_list.hpp"
#include "engine/eval/scope.hpp"

namespace jsonata::engine {

/// One of the things that may follow a step or any other expression: a `[...]`, or a `#$name` after one.
class Stage {
 public:
  virtual ItemList apply(Frame& frame, const ItemList& input) const = 0;

 protected:
  ~Stage() = default;
};

using Stages = std::vector<const Stage*>;

inline ItemList apply_stages(Frame& frame, const Stages& stages, ItemList input) {
  for (const Stage* stage : stages) {
    spend();
    input = stage->apply(frame, input);
  }
  return input;
}

/// `[2]`, with a literal number.
const Stage* make_index(NodeStore& store, double index);
/// `[test]`, which may give for each item a position, an array of positions or a truth value. `is_followed` says that
/// the next stage is a predicate too.
const Stage* make_predicate(NodeStore& store, const Node* test, TupleScope scope, bool is_followed);
/// The same, for a test that gives only a boolean or nothing, such as `[price > 5]`.
const Stage* make_condition_stage(NodeStore& store, const Node* test, TupleScope scope);
/// `#$name`
const Stage* make_position_binding(NodeStore& store, Value name);

/// The item at an index, which is rounded down and counts from the end if it is negative; or null.
const Value* item_at(double index, Items items);

class Grouping;

/// `inner[predicates]{grouping}`, with `[]` if `keep_array`.
const Node* make_filtered(NodeStore& store, const Node* inner, Stages predicates, const Grouping* grouping,
                          bool keep_array);

/// Applies a grouping, if there is one, and collapses the result of an expression.
Value finish_items(Frame& frame, ItemList list, const Grouping* grouping, bool keep_array);

}  // namespace jsonata::engine
