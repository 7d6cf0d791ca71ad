#include "engine/value/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <optional>

namespace jsonata::engine {
namespace {

char* write_text(char* out, std::string_view text) { return std::copy(text.begin(), text.end(), out); }

/// A positive `number` in millionths, if that is exact and has at most 15 digits; else 0. Prices and measurements
/// mostly are. No other decimal of so few digits reads as the same double, so these digits are the shortest form.
std::uint64_t exact_millionths(double number) {
  if (!(number < 1e9)) return 0;
  const auto millionths = static_cast<std::int64_t>(number * 1e6 + 0.5);  // NOLINT(bugprone-incorrect-roundings)
  return static_cast<double>(millionths) / 1e6 == number ? static_cast<std::uint64_t>(millionths) : 0;
}

char* write_millionths(char* out, std::uint64_t millionths) {
  out = std::to_chars(out, out + 10, static_cast<std::uint32_t>(millionths / 1000000)).ptr;
  // The leading 1 keeps the fraction's zeros, and its place then takes the point.
  char* end = std::to_chars(out, out + 7, static_cast<std::uint32_t>(1000000 + millionths % 1000000)).ptr;
  *out = '.';
  while (end[-1] == '0') --end;
  return end;
}

char* write_shortest(char* out, double number) {
  char* const limit = out + max_number_size - 1;
  if (number >= 1e-6 && number < 0x1p53) return std::to_chars(out, limit, number, std::chars_format::fixed).ptr;
  char* end = std::to_chars(out, limit, number, std::chars_format::scientific).ptr;
  char* marker = std::find(out, end, 'e');
  if (number >= 1 && number < 1e21) {
    // The shortest digits padded with zeros, where `fixed` would give the exact ones.
    const int exponent = (marker[2] - '0') * 10 + (marker[3] - '0');
    std::fill(std::remove(out, marker, '.'), out + exponent + 1, '0');
    return out + exponent + 1;
  }
  if (marker[2] != '0') return end;
  marker[2] = marker[3];
  return end - 1;
}

/// For text that `from_chars` found out of range: whether that is because it is too large.
bool is_huge(std::string_view text) {
  const std::size_t marker = std::min(text.find_first_of("eE"), text.size());
  const std::size_t point = std::min(text.find('.'), marker);
  double exponent = 0;
  for (const char digit : text.substr(marker)) {
    if (digit >= '0' && digit <= '9') exponent = exponent * 10 + (digit - '0');
  }
  if (text.find('-', marker) != std::string_view::npos) exponent = -exponent;
  return exponent + static_cast<double>(point) > static_cast<double>(text.find_first_of("123456789"));
}

/// Up to 15 digits, and a power of ten that small, are exact as doubles. So their quotient is rounded only once.
std::optional<double> parse_short_decimal(std::string_view text) {
  if (text.empty() || text.size() > 15) return {};
  std::int64_t digits = 0;
  std::int64_t scale = 0;
  for (const char byte : text) {
    if (byte == '.') {
      scale = 1;
    } else if (byte >= '0' && byte <= '9') {
      digits = digits * 10 + (byte - '0');
      scale *= 10;
    } else {
      return {};
    }
  }
  return static_cast<double>(digits) / static_cast<double>(std::max<std::int64_t>(scale, 1));
}

}  // namespace

char* write_number(char* out, double number) {
  if (std::isnan(number)) return write_text(out, "NaN");
  if (number < 0) {
    *out++ = '-';
    number = -number;
  }
  if (number < 0x1p53 && is_whole(number)) {
    return std::to_chars(out, out + 20, static_cast<std::uint64_t>(static_cast<std::int64_t>(number))).ptr;
  }
  if (const std::uint64_t millionths = exact_millionths(number)) return write_millionths(out, millionths);
  return std::isinf(number) ? write_text(out, "Infinity") : write_shortest(out, number);
}

std::string number_to_text(double number) {
  std::array<char, max_number_size> text{};
  return {text.data(), write_number(text.data(), number)};
}

double round_for_display(double number) {
  if (is_whole(number) || exact_millionths(std::abs(number)) != 0) return number;
  // `to_chars` rounds an exact tie to even and JavaScript away from zero. A tie has 16 digits that end in 5 and no
  // more, and the neighbouring double rounds the right way.
  std::array<char, 64> text{};
  char* const limit = text.data() + text.size();
  std::to_chars(text.data(), limit, std::abs(number), std::chars_format::scientific, 40);
  if (text[16] == '5' && std::all_of(&text[17], &text[42], [](char digit) { return digit == '0'; })) {
    number = std::nextafter(number, 2 * number);
  }
  const char* end = std::to_chars(text.data(), limit, number, std::chars_format::scientific, 14).ptr;
  return parse_double({text.data(), end});
}

double parse_double(std::string_view text) {
  if (const std::optional<double> number = parse_short_decimal(text)) return *number;
  double number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc::result_out_of_range)
    return number;
  number = is_huge(text) ? std::numeric_limits<double>::infinity() : 0;
  return text[0] == '-' ? -number : number;
}

bool is_long_integer(std::string_view text) {
  constexpr std::string_view largest_exact = "9007199254740992";
  if (text.starts_with('-')) text.remove_prefix(1);
  if (text.size() < largest_exact.size()) return false;
  for (const char mark : {'.', 'e', 'E'}) {
    if (text.find(mark) != std::string_view::npos) return false;
  }
  return text.size() > largest_exact.size() || text > largest_exact;
}

}  // namespace jsonata::engine
