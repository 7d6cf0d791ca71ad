#include "functions/pictures/number_picture.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "engine/value/heap.hpp"
#include "engine/value/text_buffer.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {
namespace {

struct Option {
  std::string_view name;
  std::u16string DecimalSymbols::*symbol;
};

constexpr Option symbol_options[] = {
    {"decimal-separator", &DecimalSymbols::decimal_separator},
    {"grouping-separator", &DecimalSymbols::grouping_separator},
    {"exponent-separator", &DecimalSymbols::exponent_separator},
    {"infinity", &DecimalSymbols::infinity},
    {"minus-sign", &DecimalSymbols::minus_sign},
    {"NaN", &DecimalSymbols::not_a_number},
    {"percent", &DecimalSymbols::percent},
    {"per-mille", &DecimalSymbols::per_mille},
    {"zero-digit", &DecimalSymbols::zero_digit},
    {"digit", &DecimalSymbols::digit},
    {"pattern-separator", &DecimalSymbols::pattern_separator},
};

/// A symbol is searched for in the picture, or written once a digit, so its length multiplies the work.
constexpr std::size_t max_symbol_size = 100;

void check_symbols(const DecimalSymbols& symbols) {
  if (symbols.zero_digit.empty()) fail("X1002", "the option \"zero-digit\" must be a character, but is empty");
  for (const Option& option : symbol_options) {
    if ((symbols.*option.symbol).size() > max_symbol_size) {
      fail("X1002", "the option \"" + std::string(option.name) + "\" is longer than 100 characters");
    }
  }
}

/// An offset that is not negative, kept within the text.
std::size_t cut_at(std::u16string_view text, std::int64_t offset) {
  return std::min(static_cast<std::size_t>(offset), text.size());
}

/// A symbol may be many characters, so the text can be many times as long as the picture.
void make_room(std::u16string& text, std::size_t more) {
  const std::size_t size = text.size() + more;
  if (size <= text.capacity()) return;
  check_string_size(size);
  Heap::current().check_room(2 * size * sizeof(char16_t));
  text.reserve(size);
}

}  // namespace

bool DecimalSymbols::is_option(std::string_view name) {
  return std::any_of(std::begin(symbol_options), std::end(symbol_options),
                     [&](const Option& option) { return option.name == name; });
}

void DecimalSymbols::set(std::string_view name, std::string_view text) {
  for (const Option& option : symbol_options) {
    if (option.name == name) this->*option.symbol = to_utf16(text);
  }
}

NumberPicture::NumberPicture(std::string_view picture, DecimalSymbols symbols) : symbols_(std::move(symbols)) {
  check_symbols(symbols_);
  const std::u16string units = to_utf16(picture);
  const std::u16string_view text = units;
  const std::u16string& separator = symbols_.pattern_separator;
  // An empty separator stands between any two units.
  const auto find_separator = [&](std::u16string_view rest) {
    return !separator.empty() ? rest.find(separator) : rest.size() > 1 ? 1 : std::u16string_view::npos;
  };
  const std::size_t split = find_separator(text);
  if (split == std::u16string_view::npos) {
    positive_ = negative_ = analyse_sub_picture(text, symbols_);
    negative_.prefix.insert(0, symbols_.minus_sign);
    return;
  }
  const std::u16string_view second = text.substr(split + separator.size());
  if (find_separator(second) != std::u16string_view::npos) {
    fail("D3080", "a picture may have one part for positive and one for negative numbers, but this one has more");
  }
  positive_ = analyse_sub_picture(text.substr(0, split), symbols_);
  negative_ = analyse_sub_picture(second, symbols_);
}

std::string NumberPicture::format(double value) const {
  if (std::isnan(value)) return from_utf16(symbols_.not_a_number);
  const NumberLayout& layout = value >= 0 ? positive_ : negative_;
  value *= layout.scale;
  if (std::isinf(value)) return from_utf16(layout.prefix + symbols_.infinity + layout.suffix);

  Decimal number(value);
  const bool scientific = layout.exponent_digits != 0 && !number.is_zero();
  std::int64_t exponent = scientific ? number.point() - layout.mantissa_digits : 0;
  number.shift(-exponent);
  number.round(layout.max_fraction_digits);
  if (scientific && number.point() > layout.mantissa_digits) {  // 9.99 became 10.0
    number.shift(-1);
    ++exponent;
  }

  std::u16string text;
  text.reserve(48);
  write_digits(text, number, layout);
  insert_groups(text, layout);
  // Quirk: without a separator in the picture, the last unit goes even if it is a digit.
  if (!text.empty() && (!layout.has_decimal_separator || point_of(text) == std::ssize(text) - 1)) text.pop_back();
  if (layout.exponent_digits != 0) append_exponent(text, exponent, layout);
  if (!layout.prefix.empty()) text.insert(0, layout.prefix);
  if (!layout.suffix.empty()) text += layout.suffix;
  return from_utf16(text);
}

/// The offset of the decimal separator, or -1 if it collided with another symbol and was lost.
std::int64_t NumberPicture::point_of(std::u16string_view text) const {
  return static_cast<std::int64_t>(text.find(symbols_.decimal_separator));
}

void NumberPicture::append_zeros(std::u16string& text, std::int64_t count) const {
  if (count > 0) make_room(text, static_cast<std::size_t>(count) * symbols_.zero_digit.size());
  for (; count > 0; --count) {
    spend(1 + symbols_.zero_digit.size() / 8);
    text += symbols_.zero_digit;
  }
}

/// Writes the digits around a decimal separator, with as many zeros at either end as the layout demands.
void NumberPicture::write_digits(std::u16string& text, const Decimal& number, const NumberLayout& layout) const {
  const std::int64_t point = number.is_zero() ? 0 : number.point();
  for (std::int64_t index = std::min<std::int64_t>(0, point - 1); index < point; ++index) {
    text += digit_sign(number.digit(index));
  }
  if (layout.max_fraction_digits > 0) text += u'.';
  for (std::int64_t place = 0; place < layout.max_fraction_digits; ++place) {
    text += digit_sign(number.digit(point + place));
  }
  // Quirk: if the digits include a full stop, the first of those is taken for the point.
  text.replace(std::min(text.find(u'.'), text.size()), 1, symbols_.decimal_separator);
  if (symbols_.zero_digit.size() == 1) {
    text.erase(0, text.find_first_not_of(symbols_.zero_digit[0]));
    text.erase(text.find_last_not_of(symbols_.zero_digit[0]) + 1);
  }

  const std::int64_t integer_digits = point_of(text);
  append_zeros(text, layout.min_fraction_digits - (std::ssize(text) - integer_digits - 1));
  if (integer_digits < layout.min_integer_digits) {
    const std::int64_t size = std::ssize(text);
    append_zeros(text, layout.min_integer_digits - integer_digits);
    std::rotate(text.begin(), text.begin() + size, text.end());
  }
}

void NumberPicture::insert_groups(std::u16string& text, const NumberLayout& layout) const {
  const std::u16string& separator = symbols_.grouping_separator;
  std::int64_t point = point_of(text);
  const auto interval = static_cast<std::int64_t>(layout.grouping_interval);
  if (interval > 0 && point > interval) {
    // Make room for all separators, then move each group to its place, the last one first.
    const std::int64_t room = (point - 1) / interval * std::ssize(separator);
    make_room(text, static_cast<std::size_t>(room));
    text.insert(static_cast<std::size_t>(point), static_cast<std::size_t>(room), u' ');
    auto source = text.begin() + point;
    for (auto target = source + room; target != source; source -= interval) {
      spend(1 + separator.size() / 8);
      target = std::copy_backward(source - interval, source, target);
      target = std::copy_backward(separator.begin(), separator.end(), target);
    }
  }
  for (const std::size_t position : layout.integer_groups) {
    const std::int64_t offset = point - static_cast<std::int64_t>(position);
    if (offset <= 0) continue;
    make_room(text, separator.size());
    text.insert(cut_at(text, offset), separator);
    ++point;
    spend_bytes(text.size());
  }
  if (layout.fraction_groups.empty()) return;
  point = point_of(text);
  for (const std::size_t position : layout.fraction_groups) {
    make_room(text, separator.size());
    text.insert(cut_at(text, point + 1 + static_cast<std::int64_t>(position)), separator);
    spend_bytes(text.size());
  }
}

void NumberPicture::append_exponent(std::u16string& text, std::int64_t exponent, const NumberLayout& layout) const {
  text += symbols_.exponent_separator;
  if (exponent < 0) text += symbols_.minus_sign;
  const std::string digits = std::to_string(std::abs(exponent));
  append_zeros(text, layout.exponent_digits - std::ssize(digits));
  for (const char digit : digits) text += digit_sign(digit);
}

}  // namespace jsonata::engine
