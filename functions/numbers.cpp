// Functions on one number.
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "engine/eval/calls/builtin.hpp"
#include "engine/value/number.hpp"
#include "functions/families.hpp"
#include "functions/rounding.hpp"
#include "functions/text/arguments.hpp"
#include "functions/text/digits.hpp"

namespace jsonata::engine {
namespace {

/// Removes the first character of `text` if it is one of these two.
bool take_either(std::string_view& text, char one, char other) {
  if (!text.starts_with(one) && !text.starts_with(other)) return false;
  text.remove_prefix(1);
  return true;
}

/// JSON's syntax, but with leading zeros allowed.
bool is_decimal(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  if (take_digits(text).empty()) return false;
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    if (take_digits(text).empty()) return false;
  }
  if (!take_either(text, 'e', 'E')) return text.empty();
  take_either(text, '+', '-');
  return !take_digits(text).empty() && text.empty();
}

/// A number after `0x`, `0o` or `0b`.
std::optional<double> read_prefixed(std::string_view whole) {
  std::string_view text = skip_spaces(whole);
  const bool space_before = text.size() != whole.size();
  if (!text.starts_with('0')) return {};
  text.remove_prefix(1);
  const int base = take_either(text, 'x', 'X')   ? 16
                   : take_either(text, 'o', 'O') ? 8
                   : take_either(text, 'b', 'B') ? 2
                                                 : 0;
  const std::string_view digits = take_digits(text, base);
  if (digits.empty() || !skip_spaces(text).empty()) return {};
  // Quirk: white space may follow hex, precede binary, or surround octal. It may precede hex that ends like binary.
  if (base == 2 && !text.empty()) return {};
  if (base == 16 && space_before) {
    const std::size_t mark = digits.find_last_not_of("01");
    const bool ends_like_binary = text.empty() && mark > 0 && mark < digits.size() - 1 &&
                                  (digits[mark] == 'b' || digits[mark] == 'B') && digits[mark - 1] == '0';
    if (!ends_like_binary) return {};
  }
  return value_of_digits(digits, base);
}

Value number(const Value& value) {
  if (value.is_boolean()) return Value::number(value.truth() ? 1 : 0);
  if (!value.is_string()) return value;
  if (is_decimal(notation(value.text(), "the text of a number"))) {
    if (const double result = parse_double(value.text()); std::isfinite(result)) return Value::number(result);
  } else if (const std::optional<double> result = read_prefixed(value.text())) {
    return Value::number(*result);
  }
  fail("D3030", "$number needs text that is a number, but is given " + describe(value));
}

double abs(double value) { return std::abs(value); }
double floor(double value) { return std::floor(value); }
double ceil(double value) { return std::ceil(value); }

double round(double value, std::optional<double> places) {
  if (!places || *places == 0 || std::isnan(*places) || std::isnan(value)) return round_half_even(value);
  const double result = round_to_places(value, *places);
  if (std::isnan(result) && !is_whole(*places)) {
    fail("X1002", "argument 2 of $round must be a whole number, but is " + number_to_text(*places));
  }
  if (std::isnan(result)) {
    fail("X1002", "$round cannot hold " + number_to_text(value) + " to " + number_to_text(*places) + " places");
  }
  return result;
}

double power(double base, std::optional<double> given_exponent) {
  const double exponent = given_exponent.value_or(std::numeric_limits<double>::quiet_NaN());
  const double result = std::pow(base, exponent);
  // C defines 1 to any power, and -1 to an infinite one; JavaScript does not.
  if (!std::isfinite(result) || (std::abs(base) == 1 && !std::isfinite(exponent))) {
    fail("D3061", number_to_text(base) + " to the power " + (given_exponent ? number_to_text(exponent) : "missing") +
                      " is not a finite number");
  }
  return result;
}

double sqrt(double value) {
  if (value < 0) fail("D3060", "$sqrt needs a number that is not negative, but is given " + number_to_text(value));
  return std::sqrt(value);
}

double random(const Call& call) { return call.run.random().next_fraction(); }

std::string format_base(double value, std::optional<double> given_radix) {
  const double radix = round_half_even(given_radix.value_or(10));
  if (std::isnan(radix) || radix < 2 || radix > 36) {
    fail("D3100", "the radix of $formatBase must be from 2 to 36, but is " + number_to_text(radix));
  }
  if (std::isnan(value)) fail("X1002", "argument 1 of $formatBase is not a number");
  value = round_half_even(value);
  if (radix == 10 || std::isinf(value)) return number_to_text(value);

  // As V8 does, write zeros for the digits that lie beyond a double's precision.
  std::string text;
  double rest = std::abs(value);
  while (rest / radix >= 0x1p53) {
    text += '0';
    rest /= radix;
  }
  do {
    const double digit = std::fmod(rest, radix);
    text += "0123456789abcdefghijklmnopqrstuvwxyz"[static_cast<std::size_t>(digit)];
    rest = (rest - digit) / radix;
  } while (rest > 0);
  if (value < 0) text += '-';
  spend(text.size());
  std::reverse(text.begin(), text.end());
  return text;
}

}  // namespace

Family number_functions() {
  static constexpr std::array rows{
      builtin<number>("number", "<(nsb)-:n>"),
      builtin<abs>("abs", "<n-:n>"),
      builtin<floor>("floor", "<n-:n>"),
      builtin<ceil>("ceil", "<n-:n>"),
      builtin<round>("round", "<n-n?:n>"),
      builtin<power>("power", "<n-n:n>"),
      builtin<sqrt>("sqrt", "<n-:n>"),
      builtin<random>("random", "<:n>", traits::impure),
      builtin<format_base>("formatBase", "<n-n?:s>"),
  };
  return rows;
}

}  // namespace jsonata::engine
