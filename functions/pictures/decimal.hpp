// Numbers as decimal digits.
//
// Rounding to decimal places works on the shortest digits that identify a double, not on its binary value: 2.675 is
// a tie, although the nearest double lies just below it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace jsonata::engine {

/// The magnitude of a finite number, as 0.DIGITS times ten to the power `point`.
class Decimal {
 public:
  explicit Decimal(double value);

  bool is_zero() const { return count_ == 0; }

  /// How many digits stand before the decimal point. Negative if zeros follow the point.
  std::int64_t point() const { return point_; }

  /// The digit at `index`, where 0 is the first significant one. Outside the significant digits it is '0'.
  char digit(std::int64_t index) const {
    return index >= 0 && index < count_ ? digits_[static_cast<std::size_t>(index)] : '0';
  }

  /// Multiplies by ten to the power `places`.
  void shift(std::int64_t places) { point_ += places; }

  /// Keeps `places` digits after the point. A tie goes to the even neighbour.
  void round(std::int64_t places);

 private:
  std::array<char, 20> digits_{};  ///< Neither the first nor the last is a zero.
  std::int64_t count_ = 0;
  std::int64_t point_ = 0;
};

/// The value of a run of valid digits in base 2, 8, 10 or 16, correctly rounded. Infinite if it is too large.
double value_of_digits(std::string_view digits, int base);

/// As JavaScript's `parseInt`: the integer, decimal or `0x`, at the start of `text`. NaN if there is none.
double leading_integer(std::string_view text);

/// White space as JavaScript's `\s` has it.
constexpr bool is_picture_space(char32_t code) {
  return code == ' ' || (code >= '\t' && code <= '\r') || code == 0xA0 || code == 0x1680 ||
         (code >= 0x2000 && code <= 0x200A) || code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F ||
         code == 0x3000 || code == 0xFEFF;
}

/// `text` without the white space at its start.
std::string_view skip_spaces(std::string_view text);

}  // namespace jsonata::engine
