// Sets of code points. Every literal, class and escape of a pattern becomes one, with the `i` flag already applied,
// so no engine's own idea of white space or of case is ever used.
#pragma once

#include <vector>

namespace jsonata::engine::regex {

struct Range {
  char32_t first;
  char32_t last;  ///< Inclusive.

  bool operator==(const Range&) const = default;
};

class CharacterSet {
 public:
  CharacterSet() = default;
  explicit CharacterSet(char32_t code) : ranges_{{code, code}} {}
  /// The ranges may overlap, and come in any order.
  explicit CharacterSet(std::vector<Range> ranges);

  static CharacterSet digits();
  static CharacterSet word_characters();
  static CharacterSet white_space();
  static CharacterSet line_terminators();

  /// The characters above U+FFFF whose two UTF-16 halves are in `highs` and in `lows`.
  static CharacterSet surrogate_pairs(const CharacterSet& highs, const CharacterSet& lows);

  /// Ascending, and neither overlapping nor touching.
  const std::vector<Range>& ranges() const { return ranges_; }
  bool contains(char32_t code) const;
  bool is_single() const { return ranges_.size() == 1 && ranges_[0].first == ranges_[0].last; }
  /// Whether the set has members, and all are in `bounds`.
  bool lies_within(Range bounds) const;
  bool reaches_into(Range bounds) const;

  CharacterSet complement() const;
  CharacterSet united_with(const CharacterSet& other) const;
  /// Adds whatever JavaScript's `i` flag takes as equal to a member.
  CharacterSet with_other_cases() const;

  bool operator==(const CharacterSet&) const = default;

 private:
  std::vector<Range> ranges_;
};

/// What JavaScript's `i` flag compares: the upper case, unless that is several characters or leaves non-ASCII for
/// ASCII.
char16_t canonical_case(char16_t unit);

inline constexpr Range ascii_range{0, 0x7F};
inline constexpr Range high_surrogates{0xD800, 0xDBFF};
inline constexpr Range low_surrogates{0xDC00, 0xDFFF};

}  // namespace jsonata::engine::regex
