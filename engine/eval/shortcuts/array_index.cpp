#include "engine/eval/shortcuts/array_index.hpp"

#include <algorithm>
#include <functional>

namespace jsonata::engine {

void ArrayIndex::add(const Value& key) {
  spend();
  if (!key.is_missing() && key.kind() < Kind::Array) keys_.add(hash(key), covered_);
}

Positions ArrayIndex::candidates(const Value& array, const Value& wanted) const {
  Positions positions;
  keys_.any_of(hash(wanted), [&](std::uint32_t position) {
    spend();
    if (positions.empty() || positions.back() != position) positions.push_back(position);
    return false;
  });
  std::reverse(positions.begin(), positions.end());
  const auto middle = positions.insert(positions.end(), always_tried_.begin(), always_tried_.end());
  std::inplace_merge(positions.begin(), middle, positions.end(), spending(std::less()));
  positions.erase(std::lower_bound(positions.begin(), positions.end(), array.size()), positions.end());
  return positions;
}

std::optional<Positions> ArrayIndex::candidates_for_any(const Value& array, Items wanted) const {
  const std::size_t most = array.size() / 2;
  if (wanted.size() + always_tried_.size() > most) return {};
  Positions positions(always_tried_.begin(), always_tried_.end());
  const auto overflows = [&](std::uint32_t position) {
    spend();
    positions.push_back(position);
    return positions.size() > most;
  };
  for (const Value& one : wanted) {
    spend();
    if (one.kind() >= Kind::Array || keys_.any_of(hash(one), overflows)) return {};
  }
  std::sort(positions.begin(), positions.end(), spending(std::less()));
  const auto end = std::lower_bound(positions.begin(), positions.end(), array.size());
  positions.erase(std::unique(positions.begin(), end), positions.end());
  return positions;
}

}  // namespace jsonata::engine
