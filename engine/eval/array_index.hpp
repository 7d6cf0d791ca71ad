// Hash indexes of the arrays that an equality filter, a join or `in` meets again and again.
//
// Precondition: the caller compares a scalar with a key of each item, and checks what the index offers.
// An array is known by its storage, so an index serves however the array was reached, and grows with an array that
// is extended in place.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/eval/evaluation.hpp"
#include "engine/eval/hash_index.hpp"
#include "engine/value/array.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {

class ArrayIndex {
 public:
  /// Ascending positions in `array` of the items whose key may equal `wanted`.
  Scratch<std::uint32_t> candidates(const Value& array, const Value& wanted) const;
  /// The same for any one of `wanted`, or nothing if that is too many for the index to pay.
  std::optional<Scratch<std::uint32_t>> candidates_for_any(const Value& array, Items wanted) const;
  /// For an index of the items themselves: `wanted in array`.
  bool includes(const Value& array, const Value& wanted) const;

  /// Takes in the items that it has not seen. `key_of` gives an item's key, or nothing if it cannot be told
  /// beforehand: that item is then always a candidate. With `has_lists`, a key that is an array stands for its items.
  template <typename KeyOf>
  void cover(Items items, KeyOf key_of, bool has_lists = false) {
    for (; covered_ < items.size(); ++covered_) {
      spend();
      const std::optional<Value> key = key_of(items[covered_]);
      if (!key || (has_lists && key->is_array() && key->size() > longest_list)) {
        irregular_.push_back(static_cast<std::uint32_t>(covered_));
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
  Scratch<std::uint32_t> irregular_;
  std::size_t covered_ = 0;
};

/// What one place in the expression remembers about an array.
struct ArrayNotes {
  Value array;  ///< Held, so that no other array can come to have its address.
  unsigned visits = 0;
  ArrayIndex index{};
  Scratch<Value> inputs{};  ///< For a join: the values that the index was built with.
  Value gathered{};         ///< For a path: what some names select from the array.
};

/// Null while scanning is better: the array is short, is not an array, or has hardly been seen. Valid until `site` is
/// next evaluated.
ArrayNotes* notes_on(Evaluation& run, const void* site, const Value& array);

inline constexpr std::size_t fewest_indexed_items = threshold(8, 2);

}  // namespace jsonata::engine
