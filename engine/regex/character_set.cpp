#include "engine/regex/character_set.hpp"

#include <unicode/uchar.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "engine/value/budget.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine::regex {
namespace {

constexpr char32_t last_code_point = 0x10FFFF;

std::vector<Range> clip(const std::vector<Range>& ranges, Range bounds) {
  std::vector<Range> inside;
  for (const Range range : ranges) {
    const Range part{std::max(range.first, bounds.first), std::min(range.last, bounds.last)};
    if (part.first <= part.last) inside.push_back(part);
  }
  return inside;
}

using CasePair = std::pair<char32_t, char32_t>;

/// Each non-ASCII character beside each other one that equals it, in ascending order.
std::vector<CasePair> find_case_pairs() {
  std::map<char32_t, std::vector<char32_t>> families;
  for (char32_t code = ascii_range.last + 1; code <= 0xFFFF; ++code) {
    const char32_t canonical = canonical_case(static_cast<char16_t>(code));
    if (canonical != code) families.try_emplace(canonical, 1, canonical).first->second.push_back(code);
  }
  std::vector<CasePair> pairs;
  for (const auto& [canonical, family] : families) {
    for (const char32_t one : family) {
      for (const char32_t other : family) {
        if (one != other) pairs.emplace_back(one, other);
      }
    }
  }
  std::sort(pairs.begin(), pairs.end());
  return pairs;
}

}  // namespace

char16_t canonical_case(char16_t unit) {
  if (unit <= ascii_range.last) return ascii_upper(unit);
  if (u_toupper(unit) == unit) return unit;
  std::array<char16_t, 4> upper{};
  UErrorCode status = U_ZERO_ERROR;
  const int length = u_strToUpper(upper.data(), upper.size(), &unit, 1, "", &status);
  return length == 1 && upper[0] > ascii_range.last ? upper[0] : unit;
}

CharacterSet::CharacterSet(std::vector<Range> ranges) {
  spend(ranges.size());
  std::sort(ranges.begin(), ranges.end(), [](Range left, Range right) { return left.first < right.first; });
  for (const Range range : ranges) {
    if (!ranges_.empty() && range.first <= ranges_.back().last + 1) {
      ranges_.back().last = std::max(ranges_.back().last, range.last);
    } else {
      ranges_.push_back(range);
    }
  }
}

CharacterSet CharacterSet::digits() { return CharacterSet(std::vector<Range>{{'0', '9'}}); }

CharacterSet CharacterSet::word_characters() { return CharacterSet({{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}); }

CharacterSet CharacterSet::white_space() {
  std::vector<Range> ranges;
  ranges.reserve(javascript_spaces.size());
  for (const auto& [first, last] : javascript_spaces) ranges.push_back({first, last});
  return CharacterSet(std::move(ranges));
}

CharacterSet CharacterSet::line_terminators() { return CharacterSet({{'\n', '\n'}, {'\r', '\r'}, {0x2028, 0x2029}}); }

CharacterSet CharacterSet::surrogate_pairs(const CharacterSet& highs, const CharacterSet& lows) {
  const std::vector<Range> endings = clip(lows.ranges_, low_surrogates);
  std::vector<Range> pairs;
  for (const Range starts : clip(highs.ranges_, high_surrogates)) {
    for (char32_t high = starts.first; high <= starts.last; ++high) {
      for (const Range ending : endings) {
        pairs.push_back({join_surrogates(high, ending.first), join_surrogates(high, ending.last)});
      }
    }
  }
  return CharacterSet(std::move(pairs));
}

bool CharacterSet::contains(char32_t code) const {
  const auto range = std::partition_point(ranges_.begin(), ranges_.end(), [&](Range each) { return each.last < code; });
  return range != ranges_.end() && range->first <= code;
}

bool CharacterSet::lies_within(Range bounds) const {
  return !ranges_.empty() && ranges_.front().first >= bounds.first && ranges_.back().last <= bounds.last;
}

bool CharacterSet::reaches_into(Range bounds) const { return !clip(ranges_, bounds).empty(); }

CharacterSet CharacterSet::complement() const {
  CharacterSet gaps;
  char32_t next = 0;
  for (const Range range : ranges_) {
    if (range.first > next) gaps.ranges_.push_back({next, range.first - 1});
    next = range.last + 1;
  }
  if (next <= last_code_point) gaps.ranges_.push_back({next, last_code_point});
  return gaps;
}

CharacterSet CharacterSet::united_with(const CharacterSet& other) const {
  std::vector<Range> all = ranges_;
  all.insert(all.end(), other.ranges_.begin(), other.ranges_.end());
  return CharacterSet(std::move(all));
}

CharacterSet CharacterSet::with_other_cases() const {
  constexpr char32_t case_bit = 0x20;
  std::vector<Range> all = ranges_;
  for (const Range letters : {Range{'A', 'Z'}, Range{'a', 'z'}}) {
    for (const Range range : clip(ranges_, letters)) all.push_back({range.first ^ case_bit, range.last ^ case_bit});
  }
  for (const Range range : clip(ranges_, {ascii_range.last + 1, 0xFFFF})) {
    // Never freed: the host may call the library while the process exits.
    static const auto& pairs = *new std::vector<CasePair>(find_case_pairs());
    auto pair = std::lower_bound(pairs.begin(), pairs.end(), CasePair{range.first, 0});
    for (; pair != pairs.end() && pair->first <= range.last; ++pair) {
      spend();
      if (pair->second < range.first || pair->second > range.last) all.push_back({pair->second, pair->second});
    }
  }
  return CharacterSet(std::move(all));
}

}  // namespace jsonata::engine::regex
