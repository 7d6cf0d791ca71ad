// Writes a pattern in the syntax of RE2 or of ICU. Only the part of either syntax that has one meaning is used:
// explicit ranges for every class, `\A` and `\z` for the anchors, and no flag but `i` on a back-reference.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/regex/pattern.hpp"
#include "engine/regex/regex.hpp"

namespace jsonata::engine::regex {

/// The library's groups are not always the pattern's: one may be written several times, or never.
class GroupMap {
 public:
  /// Adds a group of the library's that stands for `group`, or for none, and gives its number.
  std::size_t add(std::optional<std::uint32_t> group);
  /// The number of the library's groups, with the whole match.
  std::size_t size() const { return groups_.size(); }
  /// Notes in `captures`, which start unmatched, that the library's group `index` matched.
  void record(std::size_t index, Capture found, std::span<Capture> captures) const;

 private:
  std::vector<std::optional<std::uint32_t>> groups_{0};
};

struct Translation {
  std::string text;
  GroupMap groups;
  /// The text means what the pattern does on subjects of up to so many bytes.
  std::size_t longest_subject = SIZE_MAX;
};

/// Nothing, if RE2 cannot express the pattern.
std::optional<Translation> translate_for_re2(const Pattern& pattern);

/// Throws X2005 if ICU would take too long to compile the pattern.
Translation translate_for_icu(const Pattern& pattern);

}  // namespace jsonata::engine::regex
