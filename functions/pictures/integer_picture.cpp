#include "functions/pictures/integer_picture.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"
#include "functions/pictures/decimal.hpp"
#include "functions/pictures/grouping.hpp"
#include "functions/text/digits.hpp"

namespace jsonata::engine {
namespace {

using Numbering = IntegerPicture::Numbering;

struct NamedNumbering {
  std::string_view token;
  Numbering numbering;
  LetterCase letter_case;
};

constexpr NamedNumbering named_numberings[] = {
    {"a", Numbering::Letters, LetterCase::Lower}, {"A", Numbering::Letters, LetterCase::Upper},
    {"i", Numbering::Roman, LetterCase::Lower},   {"I", Numbering::Roman, LetterCase::Upper},
    {"w", Numbering::Words, LetterCase::Lower},   {"W", Numbering::Words, LetterCase::Upper},
    {"Ww", Numbering::Words, LetterCase::Title},
};

/// The zero of each family of decimal digits in the Basic Multilingual Plane, ascending.
constexpr char32_t zero_digits[] = {0x0030, 0x0660, 0x06F0, 0x07C0, 0x0966, 0x09E6, 0x0A66, 0x0AE6, 0x0B66, 0x0BE6,
                                    0x0C66, 0x0CE6, 0x0D66, 0x0DE6, 0x0E50, 0x0ED0, 0x0F20, 0x1040, 0x1090, 0x17E0,
                                    0x1810, 0x1946, 0x19D0, 0x1A80, 0x1A90, 0x1B50, 0x1BB0, 0x1C40, 0x1C50, 0xA620,
                                    0xA8D0, 0xA900, 0xA9D0, 0xA9F0, 0xAA50, 0xABF0, 0xFF10};

/// Larger numbers are written in digits, rather than as a run of Ms.
constexpr double max_roman = 1e7;

/// The zero of the family that `code` is a digit of, or 0.
char32_t zero_of(char32_t code) {
  const auto* after = std::upper_bound(std::begin(zero_digits), std::end(zero_digits), code);
  return after != std::begin(zero_digits) && code - after[-1] < 10 ? after[-1] : 0;
}

/// Room for the integer part of any double.
using DigitBuffer = std::array<char, 310>;

std::string_view integer_digits(double magnitude, DigitBuffer& buffer) {
  if (magnitude < 0x1p53) {
    return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), static_cast<std::uint64_t>(magnitude)).ptr};
  }
  const Decimal number(magnitude);
  for (std::int64_t index = 0; index < number.point(); ++index) {
    buffer[static_cast<std::size_t>(index)] = number.digit(index);
  }
  return {buffer.data(), static_cast<std::size_t>(number.point())};
}

/// Quirk: the suffix goes by the last two characters written, so other families of digits always get "th".
std::string_view ordinal_suffix(std::string_view written) {
  if (written.size() > 1 && written[written.size() - 2] == '1') return "th";
  return written.back() == '1' ? "st" : written.back() == '2' ? "nd" : written.back() == '3' ? "rd" : "th";
}

}  // namespace

IntegerPicture::IntegerPicture(std::string_view picture) {
  if (const std::size_t semicolon = picture.rfind(';'); semicolon != std::string_view::npos) {
    ordinal_ = picture.substr(semicolon + 1).starts_with('o');
    picture = picture.substr(0, semicolon);
  }
  for (const NamedNumbering& named : named_numberings) {
    if (named.token != picture) continue;
    numbering_ = named.numbering;
    case_ = named.letter_case;
    return;
  }
  read_digit_pattern(picture);
}

void IntegerPicture::read_digit_pattern(std::string_view pattern) {
  std::vector<Separator> separators;
  for (std::size_t offset = 0; offset < pattern.size();) {
    spend();
    const char32_t code = next_code_point(pattern, offset);
    if (const char32_t zero = zero_of(code); zero != 0) {
      if (mandatory_digits_++ > 0 && zero != zero_) fail("D3131", "the digits of a picture must be of one script");
      zero_ = zero;
    } else if (code == '#') {
      ++optional_digits_;
    } else {
      separators.push_back({mandatory_digits_ + optional_digits_, code});
    }
  }
  if (mandatory_digits_ == 0) return;

  numbering_ = Numbering::Digits;
  std::vector<std::size_t> positions;
  for (auto separator = separators.rbegin(); separator != separators.rend(); ++separator) {
    positions.push_back(mandatory_digits_ + optional_digits_ - separator->position);
    separators_.push_back({positions.back(), separator->character});
    if (separator_characters_.find(separator->character) == std::u32string::npos) {
      separator_characters_ += separator->character;
      check_irregular_count(separator_characters_.size());
    }
    spend();
  }
  std::sort(separator_characters_.begin(), separator_characters_.end());
  if (separator_characters_.size() == 1) grouping_interval_ = regular_interval(positions);
  if (grouping_interval_ == 0) check_irregular_count(separators_.size());
}

void IntegerPicture::check_supported() const {
  if (numbering_ == Numbering::Unsupported) {
    fail("D3130", "the picture of an integer must have a digit such as 0, or be one of w, W, Ww, i, I, a and A");
  }
}

void IntegerPicture::format(std::string& out, double value) const {
  check_supported();
  if (!std::isfinite(value)) {
    if (std::isnan(value) && numbering_ != Numbering::Digits) return;
    fail("X1002", "only a finite number can be written as an integer");
  }
  if (value < 0) out += '-';
  const double magnitude = std::abs(value);
  const std::size_t begin = out.size();
  if (numbering_ == Numbering::Digits || (numbering_ == Numbering::Roman && magnitude > max_roman)) {
    append_digits(out, magnitude);
    if (ordinal_ && numbering_ == Numbering::Digits) out += ordinal_suffix(std::string_view(out).substr(begin));
  } else if (numbering_ == Numbering::Letters) {
    append_letters(out, magnitude, case_ == LetterCase::Upper ? 'A' : 'a');
  } else {
    if (numbering_ == Numbering::Roman) {
      append_roman(out, static_cast<unsigned>(magnitude));
    } else {
      append_words(out, magnitude, ordinal_);
    }
    apply_case(out, begin, case_);
  }
}

void IntegerPicture::append_digits(std::string& out, double magnitude) const {
  DigitBuffer buffer;
  const std::string_view digits = integer_digits(magnitude, buffer);
  const std::size_t begin = out.size();
  const std::size_t count = std::max(digits.size(), mandatory_digits_);
  spend(count);
  for (std::size_t left = count; left > 0; --left) {
    if (grouping_interval_ != 0 && left != count && left % grouping_interval_ == 0) {
      append_code_point(out, separators_[0].character);
    }
    const char digit = left > digits.size() ? '0' : digits[digits.size() - left];
    if (zero_ == '0') {
      out += digit;
    } else {
      append_code_point(out, zero_ + static_cast<char32_t>(digit - '0'));
    }
  }
  if (grouping_interval_ == 0 && !separators_.empty()) insert_irregular_separators(out, begin);
}

// Quirk: a separator beyond the first digit is still written, and keeps only as much of the text as it overshoots.
void IntegerPicture::insert_irregular_separators(std::string& out, std::size_t begin) const {
  std::u16string text = to_utf16(std::string_view(out).substr(begin));
  for (auto separator = separators_.rbegin(); separator != separators_.rend(); ++separator) {
    std::size_t offset = 0;
    if (separator->position <= text.size()) {
      offset = text.size() - separator->position;
    } else {
      text.erase(0, text.size() - std::min(text.size(), separator->position - text.size()));
    }
    std::string character;
    append_code_point(character, separator->character);
    text.insert(offset, to_utf16(character));
    spend_bytes(text.size());
  }
  out.resize(begin);
  out += from_utf16(text);
}

double IntegerPicture::parse(std::string_view text) const {
  check_supported();
  if (numbering_ == Numbering::Digits) return parse_digits(text);
  if (numbering_ == Numbering::Words) return value_of_words(text);
  if (numbering_ == Numbering::Letters) return value_of_letters(text, case_ == LetterCase::Upper ? 'A' : 'a');
  // A lower-case picture reads either case; an upper-case one only its own.
  std::string numeral(text);
  if (case_ == LetterCase::Lower) apply_case(numeral, 0, LetterCase::Upper);
  return value_of_roman(numeral);
}

double IntegerPicture::parse_digits(std::string_view text) const {
  std::string without_suffix;
  if (ordinal_) {
    const std::u16string units = to_utf16(text);
    without_suffix = from_utf16(std::u16string_view(units).substr(0, std::max<std::size_t>(units.size(), 2) - 2));
    text = without_suffix;
  }
  if (zero_ == '0' && separators_.empty()) return leading_integer(text);
  std::string plain;
  for (std::size_t offset = 0; offset < text.size();) {
    spend();
    const char32_t code = next_code_point(text, offset);
    if (std::binary_search(separator_characters_.begin(), separator_characters_.end(), code)) continue;
    append_code_point(plain, code - zero_ < 10 ? code - zero_ + '0' : code);
  }
  return leading_integer(plain);
}

}  // namespace jsonata::engine
