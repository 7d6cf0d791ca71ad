#include "functions/pictures/date_formatter.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"
#include "functions/pictures/calendar.hpp"

namespace jsonata::engine {
namespace {

using Numbering = IntegerPicture::Numbering;

std::vector<std::string> written_names(const DatePart& part) {
  std::vector<std::string> names = {""};
  for (std::string_view name : component_names(part.component)) {
    if (part.max_width && *part.max_width < static_cast<double>(name.size())) {
      name = name.substr(0, static_cast<std::size_t>(std::max(*part.max_width, 0.0)));
    }
    apply_case(names.emplace_back(name), 0, *part.name_case);
  }
  if (names.size() == 1) refuse_names(part.component);
  return names;
}

/// A year keeps as many digits as its maximum width, or else as its pattern has, if that is two or more.
std::optional<double> year_modulus(const DatePart& part) {
  if (part.max_width) return *part.max_width == -1 ? std::nullopt : std::optional(std::pow(10.0, *part.max_width));
  const std::size_t signs = part.number->mandatory_digits() + part.number->optional_digits();
  if (part.number->numbering() != Numbering::Digits || signs < 2) return std::nullopt;
  return std::pow(10.0, static_cast<double>(signs));
}

void check_zone_pattern(const IntegerPicture& pattern) {
  if (pattern.grouping_interval() == 0 && (pattern.mandatory_digits() == 0 || pattern.mandatory_digits() > 4)) {
    fail("D3134", "the pattern of a time zone must have one to four digits");
  }
}

void append_fraction(std::string& out, const FractionLayout& layout, int millis) {
  const std::array<int, 3> digits = {millis / 100, millis / 10 % 10, millis % 10};
  std::size_t significant = digits.size();
  while (significant > 0 && digits[significant - 1] == 0) --significant;
  const std::size_t count = std::min(std::max(significant, layout.min_digits), layout.max_digits);
  spend(count);

  // Here separators count from the left. Quirk: those at one place are written in reverse.
  const IntegerPicture& pattern = layout.pattern;
  const std::size_t signs = pattern.mandatory_digits() + pattern.optional_digits();
  const auto& separators = pattern.separators();
  std::size_t unwritten = separators.size();
  for (std::size_t place = 0; place < count; ++place) {
    const std::size_t end = unwritten;
    while (unwritten > 0 && signs - separators[unwritten - 1].position == place) --unwritten;
    for (std::size_t index = unwritten; index < end; ++index) append_code_point(out, separators[index].character);
    append_code_point(out, pattern.zero() + static_cast<char32_t>(place < digits.size() ? digits[place] : 0));
  }
}

void append_offset(std::string& out, const IntegerPicture& pattern, ZoneOffset offset) {
  out += offset.negative ? '-' : '+';
  if (pattern.grouping_interval() != 0 || pattern.mandatory_digits() > 2) {
    pattern.format(out, offset.hours * 100 + offset.minutes);
    return;
  }
  pattern.format(out, offset.hours);
  if (offset.minutes == 0) return;
  out += {':', static_cast<char>('0' + offset.minutes / 10), static_cast<char>('0' + offset.minutes % 10)};
}

}  // namespace

DateFormatter::DateFormatter(std::string_view picture) : may_join_surrogates_(picture.find('\xED') != picture.npos) {
  char unknown = 0;  // Reported last: the reference has no error for it, but has for the other faults.
  std::vector<DatePart> parts = read_date_picture(picture);
  fields_.reserve(parts.size());
  for (DatePart& part : parts) {
    spend(20);
    if (fields_.empty() || fields_.back().kind != Kind::Text) fields_.emplace_back();
    Field& field = fields_.back();
    if (part.is_literal()) {
      field.text += part.text;
    } else if (part.component == 'C' || part.component == 'E') {
      field.text += "ISO";
    } else if (std::string_view("YMDdFWwXxHhPmsfZz").find(part.component) != std::string_view::npos) {
      prepare(field, part);
    } else {
      unknown = part.component;
    }
  }
  if (unknown != 0) fail("X1004", std::string("a date has no component [") + unknown + ']');
}

void DateFormatter::prepare(Field& field, DatePart& part) {
  field.component = part.component;
  if (part.is_zone()) {
    check_zone_pattern(*part.number);
    field.kind = Kind::Zone;
    field.utc_as_z = part.modifier == 't';
  } else if (part.component == 'P') {
    field.kind = Kind::Name;
    field.names = {"am", "pm"};
    if (part.name_case == LetterCase::Upper) field.names = {"AM", "PM"};
  } else if (part.name_case) {
    field.kind = Kind::Name;
    field.names = written_names(part);
  } else if (part.component == 'f' && part.number->numbering() == Numbering::Digits) {
    field.kind = Kind::Fraction;
    field.fraction.emplace(part);
  } else {
    part.number->check_supported();
    field.kind = Kind::Number;
    if (part.component == 'Y') field.modulus = year_modulus(part);
  }
  field.number = std::move(part.number);
}

void DateFormatter::append_number(std::string& out, const Field& field, double value) {
  const Numbering numbering = field.number->numbering();
  if (std::isnan(value) && numbering == Numbering::Digits) {
    fail("X1002", "a time must be within 100,000,000 days of 1970");
  }
  if (field.modulus && !(std::abs(value) < *field.modulus)) {
    value = std::fmod(value, *field.modulus);
    // A malformed maximum width leaves NaN, and a negative one a fraction.
    if (std::isnan(value) ? numbering == Numbering::Digits
                          : numbering == Numbering::Words && value != std::trunc(value)) {
      fail("X1004", "the maximum width of a year must be a number of digits");
    }
  }
  field.number->format(out, value);
}

std::string DateFormatter::format(double millis, ZoneOffset offset) const {
  const DateTime time(millis + static_cast<double>(offset.total_minutes() * millis_per_minute));
  std::string out;
  spend(fields_.size());
  for (const Field& field : fields_) {
    out += field.text;
    if (field.kind == Kind::Text) continue;
    const double value = time.component(field.component);
    if (field.kind == Kind::Name) {
      out += field.names[time.is_valid() ? static_cast<std::size_t>(value) : 0];
    } else if (field.kind == Kind::Fraction && time.is_valid()) {
      append_fraction(out, *field.fraction, static_cast<int>(value));
    } else if (field.kind != Kind::Zone) {
      append_number(out, field, value);
    } else if (field.utc_as_z && offset.total_minutes() == 0) {
      out += 'Z';
    } else {
      if (field.component == 'z') out += "GMT";
      append_offset(out, *field.number, offset);
    }
  }
  if (may_join_surrogates_) return from_utf16(to_utf16(out));
  return out;
}

}  // namespace jsonata::engine
