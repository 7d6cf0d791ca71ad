// Positions by hash code: what `$distinct`, joins and `in` look things up in.
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/value/budget.hpp"
#include "engine/value/heap.hpp"

namespace jsonata::engine {

class HashIndex {
 public:
  void add(std::uint64_t code, std::size_t position) {
    if (entries_.size() == buckets_.size()) grow();
    entries_.push_back({static_cast<std::uint32_t>(code), static_cast<std::uint32_t>(position), 0});
    link(entries_.size());
  }

  /// Whether `test` holds for some position that was added with this code, or by chance with a like one. It is asked
  /// about the latest first.
  template <typename Test>
  bool any_of(std::uint64_t code, Test test) const {
    if (buckets_.empty()) return false;
    for (std::uint32_t number = buckets_[code & (buckets_.size() - 1)]; number != 0;) {
      const Entry& entry = entries_[number - 1];
      if (entry.code == static_cast<std::uint32_t>(code) && test(entry.position)) return true;
      number = entry.earlier;
    }
    return false;
  }

 private:
  /// Entries are numbered from 1, so that 0 ends a chain.
  struct Entry {
    std::uint32_t code;
    std::uint32_t position;
    std::uint32_t earlier;
  };

  void link(std::size_t number) {
    Entry& entry = entries_[number - 1];
    std::uint32_t& latest = buckets_[entry.code & (buckets_.size() - 1)];
    entry.earlier = latest;
    latest = static_cast<std::uint32_t>(number);
  }

  void grow() {
    buckets_.assign(buckets_.empty() ? 16 : 4 * buckets_.size(), 0);
    for (std::size_t number = 1; number <= entries_.size(); ++number) {
      spend();
      link(number);
    }
  }

  Scratch<std::uint32_t> buckets_;
  Scratch<Entry> entries_;
};

}  // namespace jsonata::engine
