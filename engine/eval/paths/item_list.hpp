// What passes from one step or predicate to the next.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"

namespace jsonata::engine {

/// An array, or a sequence of one item that has not been built. Most steps and predicates see one item.
struct ItemList {
  Value value;
  bool is_item = false;

  /// What a predicate makes of a value: anything but an array is one item, even missing.
  static ItemList of(Value value) {
    const bool is_item = !value.is_array();
    return {std::move(value), is_item};
  }
  Items items() const { return is_item ? Items(&value, 1) : value.items(); }
  bool has_tuples() const { return !is_item && value.has(Value::tuples); }
  Value build() && { return is_item ? wrap_in_array(std::move(value), Value::sequence) : std::move(value); }
};

/// Collects a sequence. The first item costs no allocation.
class ItemListBuilder {
 public:
  /// `most` is how many there may come to be, if that is known.
  explicit ItemListBuilder(std::size_t most = 0) : room_(std::clamp<std::size_t>(most, 3, 31)) {}

  [[gnu::always_inline]] void add(const Value& item) {
    spend();
    if (++count_ == 1) {
      first_ = item;
      return;
    }
    if (count_ == 2) {
      all_.start(room_);
      all_.push(std::move(first_));
    }
    all_.push(item);
  }

  [[gnu::always_inline]] ItemList finish(bool as_tuples = false) {
    ItemList list = count_ == 1 ? ItemList{std::move(first_), true} : ItemList{all_.finish_sequence(), false};
    if (!as_tuples) return list;
    Value tuples = std::move(list).build();
    tuples.add_flags(Value::tuples);
    return {std::move(tuples), false};
  }

 private:
  std::size_t room_;
  std::size_t count_ = 0;
  Value first_;
  ArrayBuilder all_;
};

}  // namespace jsonata::engine
