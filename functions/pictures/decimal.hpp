// Numbers as decimal digits.
//
// Rounding to decimal places works on the shortest digits that identify a double, not on its binary value: 2.675 is
// a tie, although the nearest double lies just below it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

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

}  // namespace jsonata::engine
