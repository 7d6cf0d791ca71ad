// The pictures of dates and times: XPath Functions and Operators 3.1, section 9.8.4.
//
// A picture is literal text and markers such as `[MNn,3-3]`: a component, how to present it, and a range of widths.
// This file reads a picture into those parts. `DateFormatter` and `DateParser` each prepare them for their own use,
// and each refuses different ones.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "functions/pictures/integer_picture.hpp"

namespace jsonata::engine {

struct DatePart {
  bool is_literal() const { return component == 0; }
  bool is_zone() const { return component == 'Z' || component == 'z'; }

  char component = 0;  ///< Its letter; '?' for one that is not ASCII; 0 for literal text.
  std::string text;    ///< The literal text, or the marker's first presentation modifier.
  char modifier = 0;   ///< The second: `o` for an ordinal, `t` to write UTC as "Z".
  bool has_width = false;
  std::optional<double> min_width;       ///< As `parseInt` reads it, so it may be NaN.
  std::optional<double> max_width;       ///< It may be negative too.
  std::optional<LetterCase> name_case;   ///< If it is presented as a name.
  std::optional<IntegerPicture> number;  ///< If it is presented as a number, or is a zone.
  bool before_digits = false;            ///< A number in digits follows with nothing in between.
};

/// Throws D3131, D3132, D3135 or D3142.
std::vector<DatePart> read_date_picture(std::string_view picture);

/// How fractional seconds are written in digits. Unlike an integer, they are padded and cut on the right.
struct FractionLayout {
  explicit FractionLayout(const DatePart& part);

  IntegerPicture pattern;
  std::size_t min_digits;
  std::size_t max_digits;
};

/// The English names, in title case, of the values 1, 2, ... of `M`, `x` or `F`. None for another component.
std::span<const std::string_view> component_names(char component);

/// Throws D3133: the component has no names.
[[noreturn]] void refuse_names(char component);

}  // namespace jsonata::engine
