#include "functions/rounding.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "engine/value/number.hpp"

namespace jsonata::engine {
namespace {

/// The double nearest to the shortest text of `value`, times ten to the power `places`. The reference adds `places` to
/// the exponent of that text, so it is NaN unless the sum is whole. A tiny fraction is lost in the sum: 21 + 5e-324
/// is 21.
double move_point(double value, double places) {
  if (!std::isfinite(value)) return not_a_number;
  std::array<char, 48> text{};
  char* const limit = text.data() + text.size();
  char* const end = std::to_chars(text.data(), limit, value, std::chars_format::scientific).ptr;
  char* const exponent_text = std::find(text.data(), end, 'e') + 1;
  int exponent = 0;
  std::from_chars(exponent_text + (*exponent_text == '+' ? 1 : 0), end, exponent);
  const bool shows_exponent = exponent >= 21 || exponent < -6;
  const double sum = (shows_exponent ? exponent : 0) + places;
  if (!is_whole(sum) || std::abs(sum) >= 1e21) return not_a_number;
  // Beyond these, all is 0 or infinite.
  const int moved = static_cast<int>(std::clamp(sum, -1000.0, 1000.0)) + (shows_exponent ? 0 : exponent);
  return parse_double({text.data(), std::to_chars(exponent_text, limit, moved).ptr});
}

}  // namespace

// From 2^52 up doubles are one apart, so the addition itself rounds. Adding zero turns -0 into 0.
double round_half_even(double value) {
  const double magnitude = std::abs(value);
  return magnitude < 0x1p52 ? std::copysign(magnitude + 0x1p52 - 0x1p52, value) + 0.0 : value;
}

double round_through_text(double value, double places) {
  return move_point(round_half_even(move_point(value, places)), -places) + 0.0;
}

// Dividing an exact integer by an exact power of ten rounds once, as reading the quotient's text does.
std::optional<double> round_by_arithmetic(double value, double places) {
  static constexpr std::array<double, 16> powers_of_ten{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                        1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  if (places < 0 || places >= powers_of_ten.size() || !is_whole(places)) return {};
  const double scale = powers_of_ten[static_cast<std::size_t>(places)];
  const double scaled = value * scale;
  if (!(std::abs(scaled) < 1e14)) return {};
  // The product is within three roundings of what the text would give, which matters only next to a tie.
  const double nearest = round_half_even(scaled);
  if (0.5 - std::abs(scaled - nearest) > std::abs(scaled) * 0x1p-50) return nearest / scale;
  // The tie has at most 15 digits. If it reads as `value`, it is therefore its shortest text.
  const double tie = nearest + std::copysign(0.5, scaled - nearest);
  if (tie / scale == value) return round_half_even(tie) / scale;
  return {};
}

double round_to_places(double value, double places) {
  const std::optional<double> quick = round_by_arithmetic(value, places);
  return quick ? *quick : round_through_text(value, places);
}

}  // namespace jsonata::engine
