#include "engine/eval/paths/ordering.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "engine/value/compare.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

constexpr std::size_t fewest_for_radix_sort = threshold(512, 3);
constexpr unsigned digit_bits = 11;

/// An integer that orders as the key does.
std::uint64_t rank(const Value& key, bool descending) {
  if (key.is_missing()) return ~std::uint64_t{0};
  const auto bits = std::bit_cast<std::uint64_t>(key.as_double() + 0.0);
  constexpr std::uint64_t sign = std::uint64_t{1} << 63;
  // Negated rather than complemented, so that the low bits, zero in most numbers, stay zero.
  const std::uint64_t ascending = (bits & sign) != 0 ? -bits : bits | sign;
  return descending ? -ascending : ascending;
}

template <typename Test>
bool all_present_are(Items keys, Test test) {
  bool holds = true;
  for_each_part(keys, [&](Items part) {
    holds =
        holds && std::all_of(part.begin(), part.end(), [&](const Value& key) { return key.is_missing() || test(key); });
  });
  return holds;
}

}  // namespace

Order::Order(std::size_t size) : positions_(size) { std::iota(positions_.begin(), positions_.end(), 0); }

bool Order::are_comparable(Items keys) {
  return all_present_are(keys, [](const Value& key) { return key.is_string(); }) ||
         all_present_are(keys, [](const Value& key) { return key.is_number() && !std::isnan(key.as_number()); });
}

void Order::sort_by(Items keys, bool descending) {
  if (keys.size() >= fewest_for_radix_sort && all_present_are(keys, [](const Value& key) { return key.is_double(); })) {
    return radix_sort(keys, descending);
  }
  merge_sort([&](std::size_t left, std::size_t right) {
    if (keys[left].is_missing() || keys[right].is_missing()) return !keys[right].is_missing();
    const int order = compare(keys[left], keys[right]);
    return descending ? order < 0 : order > 0;
  });
}

/// From the lowest digit up, passing over bits in which no two keys differ.
void Order::radix_sort(Items keys, bool descending) {
  Scratch<std::uint64_t> ranks;
  ranks.reserve(keys.size());
  std::uint64_t differing = 0;
  for (const Value& key : keys) {
    ranks.push_back(rank(key, descending));
    differing |= ranks.back() ^ ranks.front();
  }
  Scratch<std::uint32_t> sorted(keys.size());
  Scratch<std::uint32_t> starts;
  while (differing != 0) {
    const int shift = std::countr_zero(differing);
    constexpr std::uint64_t digit_mask = (1U << digit_bits) - 1;
    differing &= ~(digit_mask << shift);
    starts.assign(digit_mask + 1, 0);
    for_each_part(std::span(ranks), [&](std::span<const std::uint64_t> part) {
      for (const std::uint64_t key_rank : part) ++starts[key_rank >> shift & digit_mask];
    });
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint32_t{0});
    for_each_part(std::span(positions_), [&](std::span<const std::uint32_t> part) {
      for (const std::uint32_t position : part) sorted[starts[ranks[position] >> shift & digit_mask]++] = position;
    });
    positions_.swap(sorted);
  }
}

Value Order::arrange(Items items) const {
  ArrayBuilder arranged(items.size());
  for_each_part(std::span(positions_), [&](std::span<const std::uint32_t> part) {
    for (const std::uint32_t position : part) arranged.push(items[position]);
  });
  return arranged.finish();
}

}  // namespace jsonata::engine
