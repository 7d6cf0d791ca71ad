// Predicates and indexes: `[...]`.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/eval/join.hpp"
#include "engine/eval/scope.hpp"

namespace jsonata::engine {

/// An array, or a sequence of one item that has not been built. Most steps and filters see one item.
struct Flow {
  Value value;
  bool is_item = false;

  /// What a filter makes of a value: anything but an array is one item, even missing.
  static Flow of(Value value) {
    const bool is_item = !value.is_array();
    return {std::move(value), is_item};
  }
  Items items() const { return is_item ? Items(&value, 1) : value.items(); }
  Value build() && { return is_item ? wrap_in_array(std::move(value), Value::sequence) : std::move(value); }
};

/// What may follow a step or any other expression.
struct Stage {
  const Node* predicate = nullptr;  ///< Null for a position binding.
  Value position_name{};
  std::optional<double> index{};  ///< The predicate, if it is a number.
  bool is_boolean = false;        ///< The predicate cannot give a number, so it cannot be an index.
  bool is_uniform = false;        ///< The predicate gives the same for every item, as in `$list[$index]`.
  const Join* join = nullptr;
  TupleScope scope{};
};

/// Applies each stage in turn.
Flow apply_stages(Frame& frame, std::span<const Stage> stages, Flow input);

class Grouping;

/// `inner[predicates]{grouping}`, with `[]` if `keep_array`.
const Node* make_filtered(NodeStore& store, const Node* inner, std::vector<Stage> predicates, const Grouping* grouping,
                          bool keep_array);

/// Applies a grouping, if there is one, and collapses the result of an expression.
Value finish_flow(Frame& frame, Flow flow, const Grouping* grouping, bool keep_array);

}  // namespace jsonata::engine
