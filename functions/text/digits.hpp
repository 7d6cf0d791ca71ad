// Reading integers from text, as JavaScript does.
#pragma once

#include <string_view>

namespace jsonata::engine {

/// Removes the digits at the start of `text`, and gives them.
std::string_view take_digits(std::string_view& text, int base = 10);

/// The value of a run of valid digits in base 2, 8, 10 or 16, correctly rounded. Infinite if it is too large.
double value_of_digits(std::string_view digits, int base);

/// `text` without the white space at its start.
std::string_view skip_spaces(std::string_view text);

/// As `parseInt`: the integer, decimal or `0x`, at the start of `text`. NaN if there is none.
double leading_integer(std::string_view text);

}  // namespace jsonata::engine
