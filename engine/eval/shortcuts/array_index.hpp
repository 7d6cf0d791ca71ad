// A hash index of an array's items, by a key of each.
//
// It only says which items are worth trying: the caller still tests those. It can grow with an array that is extended
// in place, and serves any shorter view of the same items.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/eval/paths/tuples.hpp"
#include "engine/value/hash_index.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {

class ArrayIndex {
 public:
  /// The positions in `array` of the items whose key may equal the scalar `wanted`.
  Positions candidates(const Value& array, const Value& wanted) const;
  /// The same for any one of `wanted`, or nothing if that is too many for the index to pay.
  std::optional<Positions> candidates_for_any(const Value& array, Items wanted) const;
  /// Whether `test` holds for an item whose key is known, and may equal the scalar `wanted`.
  template <typename Test>
  bool any_of(const Value& array, const Value& wanted, Test test) const {
    return keys_.any_of(hash(wanted), [&](std::size_t position) {
      spend();
      return position < array.size() && test(array.items()[position]);
    });
  }

  bool knows_every_key() const { return always_tried_.empty(); }
  bool covers(Items items) const { return covered_ >= items.size(); }

  /// Takes in the items that it has not seen. `key_of` gives an item's key, or nothing if it cannot be told
  /// beforehand: that item is then always a candidate. With `has_lists`, a key that is an array stands for its items.
  /// If this throws, the index must be discarded.
  template <typename KeyOf>
  void cover(Items items, KeyOf key_of, bool has_lists = false) {
    for (; covered_ < items.size(); ++covered_) {
      spend();
      const std::optional<Value> key = key_of(items[covered_]);
      if (!key || (has_lists && key->is_array() && key->size() > longest_list)) {
        always_tried_.push_back(static_cast<std::uint32_t>(covered_));
      } else {
        for (const Value& one : has_lists ? key->as_items() : Items(&*key, 1)) add(one);
      }
    }
  }

 private:
  /// Many items may share one list, so this bounds the size of the index.
  static constexpr std::size_t longest_list = threshold(256, 2);

  void add(const Value& key);

  HashIndex keys_;
  Positions always_tried_;
  std::size_t covered_ = 0;
};

}  // namespace jsonata::engine
