// The pictures of `$formatNumber`: XPath Functions and Operators 3.1, section 4.7.
//
// A picture is checked and measured once, and then lays out any number of values. The reference reads a picture one
// UTF-16 unit at a time, and that shows when a symbol is longer than a unit or collides with another, so both steps
// work in UTF-16.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "functions/pictures/decimal.hpp"

namespace jsonata::engine {

/// The characters that have a meaning in a picture, and those that are written for it.
struct DecimalSymbols {
  /// Whether `name`, such as "minus-sign", is an option that sets a symbol.
  static bool is_option(std::string_view name);
  /// Any other name is ignored.
  void set(std::string_view name, std::string_view text);

  std::u16string decimal_separator = u".";
  std::u16string grouping_separator = u",";
  std::u16string exponent_separator = u"e";
  std::u16string infinity = u"Infinity";
  std::u16string minus_sign = u"-";
  std::u16string not_a_number = u"NaN";
  std::u16string percent = u"%";
  std::u16string per_mille = u"\u2030";
  std::u16string zero_digit = u"0";
  std::u16string digit = u"#";
  std::u16string pattern_separator = u";";
};

/// What one sub-picture asks for.
struct NumberLayout {
  std::u16string prefix;
  std::u16string suffix;
  double scale = 1;  ///< 100 for a percentage, 1000 for per mille.
  std::int64_t min_integer_digits = 0;
  std::int64_t min_fraction_digits = 0;
  std::int64_t max_fraction_digits = 0;
  std::int64_t mantissa_digits = 0;  ///< Before the point, when there is an exponent.
  std::int64_t exponent_digits = 0;  ///< Zero if there is no exponent.
  bool has_decimal_separator = false;
  std::size_t grouping_interval = 0;         ///< Zero unless the grouping is regular.
  std::vector<std::size_t> integer_groups;   ///< Irregular positions, from left to right.
  std::vector<std::size_t> fraction_groups;  ///< Likewise.
};

/// Throws D3081 to D3093.
NumberLayout analyse_sub_picture(std::u16string_view picture, const DecimalSymbols& symbols);

class NumberPicture {
 public:
  /// Throws D3080 to D3093 for a malformed picture, and X1002 for an unusable symbol.
  explicit NumberPicture(std::string_view picture, DecimalSymbols symbols = {});

  std::string format(double value) const;

 private:
  char16_t digit_sign(char digit) const { return static_cast<char16_t>(symbols_.zero_digit[0] + (digit - '0')); }
  std::int64_t point_of(std::u16string_view text) const;
  void append_zeros(std::u16string& text, std::int64_t count) const;
  void write_digits(std::u16string& text, const Decimal& number, const NumberLayout& layout) const;
  void insert_groups(std::u16string& text, const NumberLayout& layout) const;
  void append_exponent(std::u16string& text, std::int64_t exponent, const NumberLayout& layout) const;

  DecimalSymbols symbols_;
  NumberLayout positive_;
  NumberLayout negative_;
};

}  // namespace jsonata::engine
