// Picking, through a hash index, the items that a predicate with `=` or `in` is worth trying on. See
// `compile/find_joins.hpp`.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/eval/array_index.hpp"
#include "engine/eval/scope.hpp"

namespace jsonata::engine {

/// Says that a predicate is false, and does nothing else, unless a guard fails on the item or the item's key stands
/// in `relation` to `probe`, which is the same for all items.
struct Join {
  enum class Relation : std::uint8_t { Equal, KeyInProbe, ProbeInKey };

  Relation relation = Relation::Equal;
  std::vector<const Node*> guards{};
  std::vector<Value> key_path{};  ///< Names from the item to its key,
  const Node* key = nullptr;      ///< or an expression that gives it.
  const Node* probe = nullptr;
  std::vector<const Node*> inputs{};  ///< The variables that the guards and `key` read.
  std::optional<Slot> parameter{};    ///< Where the guards and `key` find the item, if not as their context.

  bool evaluates_items() const { return key != nullptr || !guards.empty(); }

  /// The positions in `array` that are worth trying, or nothing if all are.
  std::optional<Scratch<std::uint32_t>> candidates(Frame& frame, const Value& context, const Value& array) const;
};

/// The items of `array` that are worth handing to a lambda whose body has this join and whose frame is as given.
const Node* make_narrowed(NodeStore& store, const Node* array, const Join* join, ScopeLayout layout,
                          std::uint32_t slot_count);

}  // namespace jsonata::engine
