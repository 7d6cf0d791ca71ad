#include "functions/text/digits.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "engine/value/budget.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/number.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {

std::string_view take_digits(std::string_view& text, int base) {
  std::size_t count = 0;
  while (count < text.size() && hex_digit_value(text[count]) >= 0 && hex_digit_value(text[count]) < base) ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

double value_of_digits(std::string_view digits, int base) {
  spend_bytes(digits.size());
  if (base == 10) return parse_double(digits);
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
    if (!is_javascript_space(next_code_point(text, size))) break;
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
  const std::string_view digits = take_digits(text, base);
  if (digits.empty()) return std::numeric_limits<double>::quiet_NaN();
  const double value = value_of_digits(digits, base);
  return negative ? -value : value;
}

}  // namespace jsonata::engine
