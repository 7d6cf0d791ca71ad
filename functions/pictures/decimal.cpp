#include "functions/pictures/decimal.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

#include "engine/value/budget.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {

Decimal::Decimal(double value) {
  if (value == 0) return;
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.data(), text.data() + text.size(), std::abs(value), std::chars_format::scientific).ptr;
  const char* cursor = text.data();
  for (; *cursor != 'e'; ++cursor) {
    if (*cursor != '.') digits_[static_cast<std::size_t>(count_++)] = *cursor;
  }
  const bool negative_exponent = cursor[1] == '-';
  std::int64_t exponent = 0;
  for (cursor += 2; cursor != end; ++cursor) exponent = exponent * 10 + (*cursor - '0');
  point_ = (negative_exponent ? -exponent : exponent) + 1;
}

void Decimal::round(std::int64_t places) {
  const std::int64_t kept = point_ + places;
  if (kept >= count_) return;
  const bool tie = digit(kept) == '5' && kept + 1 == count_;
  const bool up = tie ? (digit(kept - 1) - '0') % 2 == 1 : digit(kept) >= '5';
  count_ = std::max<std::int64_t>(kept, 0);
  while (count_ > 0 && digit(count_ - 1) == (up ? '9' : '0')) --count_;
  if (!up) return;
  if (count_ > 0) {
    ++digits_[static_cast<std::size_t>(count_ - 1)];
  } else {
    digits_[0] = '1';
    count_ = 1;
    ++point_;
  }
}

double value_of_digits(std::string_view digits, int base) {
  spend_bytes(digits.size());
  if (base == 10) {
    double value = 0;
    const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return result.ec == std::errc::result_out_of_range ? std::numeric_limits<double>::infinity() : value;
  }
  // Sixty bits are more than a double holds; the lowest records whether anything but zeros was left out.
  const int bits = std::countr_zero(static_cast<unsigned>(base));
  std::uint64_t leading = 0;
  int dropped = 0;
  for (const char digit : digits) {
    if (leading >> 60 == 0) {
      leading = leading << bits | static_cast<unsigned>(hex_digit_value(digit));
    } else {
      if (digit != '0') leading |= 1;
      dropped = std::min(dropped + bits, std::numeric_limits<double>::max_exponent);
    }
  }
  return std::ldexp(static_cast<double>(leading), dropped);
}

std::string_view skip_spaces(std::string_view text) {
  while (!text.empty()) {
    std::size_t size = 0;
    if (!is_picture_space(next_code_point(text, size))) break;
    text.remove_prefix(size);
    spend();
  }
  return text;
}

double leading_integer(std::string_view text) {
  text = skip_spaces(text);
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const int base = text.starts_with("0x") || text.starts_with("0X") ? 16 : 10;
  if (base == 16) text.remove_prefix(2);
  std::size_t count = 0;
  while (count < text.size() && hex_digit_value(text[count]) >= 0 && hex_digit_value(text[count]) < base) ++count;
  if (count == 0) return std::numeric_limits<double>::quiet_NaN();
  const double value = value_of_digits(text.substr(0, count), base);
  return negative ? -value : value;
}

}  // namespace jsonata::engine
