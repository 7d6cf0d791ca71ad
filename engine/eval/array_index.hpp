// Hash indexes of the arrays that an equality filter, a join or `in` meets again and again.
//
// Precondition: the caller compares a scalar with a plain field path of each item, and checks what the index offers.
// An array is known by its storage, so an index serves however the array was reached, and grows with an array that
// is extended in place.
#pragma once

#include <cstdint>
#include <span>

#include "engine/eval/evaluation.hpp"
#include "engine/eval/hash_index.hpp"
#include "engine/value/array.hpp"

namespace jsonata::engine {

class ArrayIndex {
 public:
  /// Ascending positions in `array` of the items whose key may equal `wanted`.
  Scratch<std::uint32_t> candidates(const Value& array, const Value& wanted) const;
  /// For an index with an empty key path: `wanted in array`.
  bool includes(const Value& array, const Value& wanted) const;

  /// Takes in the items that it has not seen.
  void cover(const Evaluation& run, Items items, Items key_path);

 private:
  HashIndex keys_;
  Scratch<std::uint32_t> irregular_;  ///< Items whose key is not a plain look-up; they are always candidates.
  std::size_t covered_ = 0;
};

/// The index of `array` for the comparison at `site`, or null if scanning is better: the array is short, is not an
/// array or has hardly been seen, or `wanted` is not a scalar. Valid until more of the expression is evaluated.
const ArrayIndex* find_index(Evaluation& run, const void* site, const Value& array, Items key_path, const Value& wanted);

inline constexpr std::size_t fewest_indexed_items = 8;

}  // namespace jsonata::engine
