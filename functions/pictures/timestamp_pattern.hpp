// Cuts a timestamp into the pieces that a date picture describes.
//
// The result is that of a regular expression that ignores case: each piece is as long as it can be while the rest
// still matches. Nearly always the longest choice is right, so that is tried first. If it fails, a table of where
// each piece can end is filled from the last piece backwards, in time proportional to pieces times length.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace jsonata::engine {

struct TimestampPiece {
  enum class Kind { Literal, Digits, Letters, Roman, Words };

  Kind kind = Kind::Literal;
  std::u16string text;       ///< Folded. The literal, or what precedes a sign.
  bool has_sign = false;     ///< It starts with `text` and `+` or `-`, as a zone does.
  std::u16string separator;  ///< Folded. If not empty, more digits and this come before the digits.
  std::size_t width = 0;     ///< The exact number of digits, or 0 for any.
  bool ordinal = false;      ///< "st", "nd", "rd" or "th" follows.
  bool minutes = false;      ///< A colon and two digits may follow.
};

/// Folds case as a JavaScript regular expression does: to upper case, a unit at a time, and never into ASCII.
std::u16string fold_case(std::u16string text);

/// Where each piece ends in folded `text`, or nothing if it does not match. There must be at least one piece.
/// Throws X1004 if literals and text are both so long that comparing them would take seconds.
std::vector<std::size_t> match_timestamp(const std::vector<TimestampPiece>& pieces, std::u16string_view text);

}  // namespace jsonata::engine
