// Tells what the evaluation of a part has made from what was there before. Only the first is new each time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "engine/value/array.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/object.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {

class Novelty {
 public:
  /// Make it just before the evaluation. Unless `is_wanted`, it tells nothing and costs nothing.
  explicit Novelty(bool is_wanted) {
    Heap& heap = Heap::current();
    if (is_wanted && heap.has_spare_generations()) generation_ = heap.begin_generation();
    earlier_marks_ = heap.marks_given;
  }

  /// The other members need this to be true.
  bool can_tell() const { return generation_ != 0; }

  bool is_new(const Value& value) const {
    return value.kind() >= Kind::Array && value.has(Value::counted) && value.block().generation >= generation_;
  }
  /// A mark makes a new value of older storage. So a marked value is surely old only if the evaluation gave no mark.
  bool is_old(const Value& value) const {
    return value.kind() < Kind::Array ||
           (!is_new(value) && (!value.is_marked() || Heap::current().marks_given == earlier_marks_));
  }

  bool has_only_old_parts(const Value& container) const {
    const Items parts = parts_of(container);
    return std::all_of(parts.begin(), parts.end(), spending([&](const Value& part) { return is_old(part); }));
  }

  /// Whether `=` would find it equal to what a second evaluation gave: it has no new function, and no NaN in a new
  /// container.
  bool equals_a_second(const Value& value, unsigned depth = 1) {
    if (is_old(value)) return true;
    if (value.is_function() || is_too_deep(depth)) return false;
    const Items parts = parts_of(value);
    if (!is_new(value) && parts.size() > most_older_parts) return false;
    if (!value.is_unique()) {
      if (!checked_parts_) checked_parts_.emplace();
      std::size_t& checked = (*checked_parts_)[value.storage()];
      if (checked >= parts.size()) return true;
      checked = parts.size();
    }
    return std::all_of(parts.begin(), parts.end(),
                       spending([&](const Value& part) { return !is_nan(part) && equals_a_second(part, depth + 1); }));
  }

 private:
  /// Looking through a longer array that the evaluation did not build could cost more than keeping the result saves.
  static constexpr std::size_t most_older_parts = threshold(64, 3);

  static Items parts_of(const Value& container) {
    return container.is_array() ? container.items() : container.object().values();
  }

  std::uint32_t generation_ = 0;
  std::uint64_t earlier_marks_;
  std::optional<ScratchMap<const void*, std::size_t>> checked_parts_;  ///< Sharing can be exponential.
};

}  // namespace jsonata::engine
