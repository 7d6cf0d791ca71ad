// Stable sorting, shared by `^(...)` and `$sort`. Positions are sorted, not the items.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"

namespace jsonata::engine {

class Order {
 public:
  /// The positions up to `size`, ascending.
  explicit Order(std::size_t size);

  /// A top-down merge sort that asks `swaps(left, right)` exactly what the reference asks, in the same order: a
  /// comparator may be inconsistent, or fail.
  template <typename Swaps>
  void merge_sort(Swaps swaps) {
    Scratch<std::uint32_t> spare(positions_.size() / 2);
    merge_sort(positions_.data(), positions_.size(), spare.data(), swaps);
  }

  /// Whether `sort_by` can take these: apart from missing ones, all strings or all numbers other than NaN.
  static bool are_comparable(Items keys);
  /// Sorts by one key for each position, with missing keys last.
  void sort_by(Items keys, bool descending);

  /// A plain array of `items` in this order.
  Value arrange(Items items) const;

 private:
  template <typename Swaps>
  static void merge_sort(std::uint32_t* positions, std::size_t size, std::uint32_t* spare, Swaps& swaps) {
    if (size <= 1) return;
    const std::size_t middle = size / 2;
    merge_sort(positions, middle, spare, swaps);
    merge_sort(positions + middle, size - middle, spare, swaps);
    const std::uint32_t* const left_end = std::copy_n(positions, middle, spare);
    const std::uint32_t* left = spare;
    const std::uint32_t* right = positions + middle;
    std::uint32_t* out = positions;
    while (left != left_end && right != positions + size) {
      spend();
      *out++ = swaps(*left, *right) ? *right++ : *left++;
    }
    std::copy(left, left_end, out);
  }

  void radix_sort(Items keys, bool descending);

  Scratch<std::uint32_t> positions_;
};

}  // namespace jsonata::engine
