// Numbers to and from text, as JavaScript has them.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>

namespace jsonata::engine {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Enough for any text that `write_number` writes.
inline constexpr std::size_t max_number_size = 32;

/// The shortest text that reads back as `number`, laid out as `Number.prototype.toString` does; also "NaN" and
/// "Infinity". Gives the end of what it wrote.
char* write_number(char* out, double number);
std::string number_to_text(double number);

/// What `$string` and `&` show of a finite number: a fraction is rounded to 15 significant digits.
double round_for_display(double number);

/// The nearest double to a decimal number in JSON's syntax (leading zeros allowed): infinite if it is too large.
double parse_double(std::string_view text);

/// Whether a JSON number is an integer beyond 2^53, whose digits a double might lose.
bool is_long_integer(std::string_view text);

inline bool is_whole(double number) {
  // Every double from 2^52 up is whole; the cast is much quicker than `std::trunc` on baseline x86-64.
  return std::abs(number) < 0x1p52 ? number == static_cast<double>(static_cast<std::int64_t>(number))
                                   : std::isfinite(number);
}

}  // namespace jsonata::engine
