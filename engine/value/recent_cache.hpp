// Remembers what a text was analysed into, such as a picture, so that it is analysed once on each thread.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/value/bytes.hpp"
#include "engine/value/per_thread.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {

/// Bounded in entries and in the size of a key. `T` must not hold counted values.
template <typename T>
class RecentCache {
 public:
  /// What `make()` gave for this key, now or earlier. Valid until the next call. A failure is not remembered.
  template <typename Make>
  const T& get(std::string_view key, Make make) {
    for (const Entry& entry : entries_) {
      if (same_text(entry.key, key)) return *entry.result;
    }
    Entry entry{std::string(key), std::make_unique<const T>(make())};
    if (!entries_.empty() && entries_.back().key.size() > longest_kept_key) entries_.pop_back();
    if (entries_.size() == most_entries) entries_.erase(entries_.begin());
    return *entries_.emplace_back(std::move(entry)).result;
  }

 private:
  static constexpr std::size_t most_entries = threshold(32, 2);
  static constexpr std::size_t longest_kept_key = threshold(1024, 8);  ///< A longer one stays only until the next miss.

  struct Entry {
    std::string key;
    std::unique_ptr<const T> result;
  };
  std::vector<Entry> entries_;
};

/// `RecentCache::get` on this thread's cache of `T`s.
template <typename T, typename Make>
const T& recently_made(std::string_view key, Make make) {
  return per_thread<RecentCache<T>>().get(key, make);
}

}  // namespace jsonata::engine
