// Picks, through a hash index, the items that a predicate with `=` or `in` is worth trying on. The predicate itself is
// still evaluated on those. `compile/find_joins.hpp` has the precondition, and explains the names of the parts.
//
//   Speeds up:  orders.($id := customer; $$.customers[active and id = $id])
//   Declines:   orders.($id := customer; $$.customers[id = $id or rank > $id])
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/eval/shortcuts/array_notes.hpp"

namespace jsonata::engine {

struct Join {
  enum class Relation : std::uint8_t { Equal, KeyInProbe, ProbeInKey };

  Searcher searcher;
  Relation relation;
  Movable probe;
  std::vector<Movable> gates{};
  std::vector<Movable> guards{};
  std::vector<Value> key_path{};      ///< Names from the item to its key,
  std::optional<Movable> key{};       ///< or an expression that gives it.
  std::vector<const Node*> inputs{};  ///< The variables that the guards and `key` read.
  std::optional<Slot> parameter{};    ///< Where the guards and `key` find the item, if not as their context.
  const Join* alternative = nullptr;  ///< For what follows an `or`.

  bool evaluates_items() const { return key || !guards.empty(); }

  /// The positions in `array` that are worth trying, or nothing if all are.
  std::optional<Positions> candidates(Frame& frame, const Value& context, const Value& array) const;
  /// The same but for the alternative, with the index in the given notes.
  std::optional<Positions> search(const Trial& trial, Frame& frame, const Value& context, const Value& array,
                                  ArrayNotes& notes) const;
};

/// What `names` select from an item. Nothing if that takes anything but a look-up in one object after another.
std::optional<Value> follow_names(const Evaluation& run, const Value& item, Items names);

ItemList items_at(const Value& array, const Positions& positions);

/// `items[test]`, where `plain` is the stage that tries every item.
const Stage* make_joined_stage(NodeStore& store, const Join* join, const Stage* plain);

/// A step of a path with tuples, whose first stage has this join and sees the tuples in `stage_scope`.
const Binder* make_joined_binder(NodeStore& store, Binder::Names names, TupleScope scope, const Join* join,
                                 TupleScope stage_scope);

/// The items of `array` that are worth handing to a lambda whose body has this join and whose frame is as given.
const Node* make_narrowed(NodeStore& store, const Node* array, const Join* join, ScopeLayout layout,
                          std::uint32_t slot_count);

}  // namespace jsonata::engine
