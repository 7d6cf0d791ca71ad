// Each thread's cache of patterns made at run time. Every regex's memory is bounded, so a bound on their number
// bounds the cache.
#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "engine/regex/regex.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/per_thread.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

constexpr std::size_t capacity = threshold(64, 2);
constexpr std::size_t max_total_bytes = std::size_t{64} * 1024;

class Cache {
 public:
  /// No flags stand for RE2's syntax.
  std::shared_ptr<const Regex> get(std::string_view pattern, std::optional<std::string_view> flags) {
    spend_bytes(pattern.size());
    const std::size_t hash = std::hash<std::string_view>()(pattern);
    for (Entry& entry : entries_) {
      if (entry.hash == hash && entry.flags == flags && entry.regex->pattern() == pattern) {
        entry.last_use = ++clock_;
        return entry.regex;
      }
    }
    auto regex = flags ? std::make_shared<const Regex>(pattern, *flags)
                       : std::make_shared<const Regex>(pattern, Regex::Re2Syntax());
    while (!entries_.empty() && (entries_.size() == capacity || bytes_ + pattern.size() > max_total_bytes)) evict();
    entries_.push_back({hash, ++clock_, std::optional<std::string>(flags), regex});
    bytes_ += pattern.size();
    return regex;
  }

 private:
  struct Entry {
    std::size_t hash;
    std::size_t last_use;
    std::optional<std::string> flags;
    std::shared_ptr<const Regex> regex;
  };

  void evict() {
    const auto oldest = std::min_element(entries_.begin(), entries_.end(), [](const Entry& left, const Entry& right) {
      return left.last_use < right.last_use;
    });
    bytes_ -= oldest->regex->pattern().size();
    std::swap(*oldest, entries_.back());
    entries_.pop_back();
  }

  std::vector<Entry> entries_;
  std::size_t bytes_ = 0;
  std::size_t clock_ = 0;
};

}  // namespace

std::shared_ptr<const Regex> cached_regex(std::string_view pattern, std::string_view flags) {
  return per_thread<Cache>().get(pattern, flags);
}

std::shared_ptr<const Regex> cached_regex(std::string_view pattern, Regex::Re2Syntax) {
  return per_thread<Cache>().get(pattern, std::nullopt);
}

}  // namespace jsonata::engine
