#include "functions/pictures/date_parser.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

#include "engine/value/budget.hpp"
#include "engine/value/unicode.hpp"
#include "functions/pictures/calendar.hpp"
#include "functions/text/digits.hpp"

namespace jsonata::engine {
namespace {

using PieceKind = TimestampPiece::Kind;
using Numbering = IntegerPicture::Numbering;

/// Pieces times length. Past it, as in the reference, a timestamp does not match.
constexpr std::size_t max_match_size = 1'000'000;

void describe_zone(TimestampPiece& piece, const DatePart& part) {
  const IntegerPicture& pattern = *part.number;
  const std::size_t digits = pattern.mandatory_digits();
  piece.has_sign = true;
  if (part.component == 'z') piece.text = u"GMT";
  if (pattern.grouping_interval() != 0) {
    std::string separator;
    append_code_point(separator, pattern.separators()[0].character);
    piece.separator = fold_case(to_utf16(separator));
    if (part.before_digits) piece.width = pattern.grouping_interval();
  } else {
    piece.minutes = digits == 1 || digits == 2;
    if (part.before_digits && (digits == 2 || digits == 4)) piece.width = digits;
  }
}

void describe_number(TimestampPiece& piece, const DatePart& part) {
  const IntegerPicture& number = *part.number;
  number.check_supported();
  if (number.numbering() != Numbering::Digits) {
    piece.kind = number.numbering() == Numbering::Words   ? PieceKind::Words
                 : number.numbering() == Numbering::Roman ? PieceKind::Roman
                                                          : PieceKind::Letters;
    return;
  }
  piece.ordinal = number.is_ordinal();
  if (!part.before_digits) return;
  const bool negative_width = part.component == 'Y' && part.max_width.value_or(0) < 0;
  piece.width = negative_width ? std::numeric_limits<std::size_t>::max() : number.mandatory_digits();
}

TimestampPiece describe(const DatePart& part) {
  TimestampPiece piece;
  if (part.is_literal()) {
    piece.text = fold_case(to_utf16(part.text));
    return piece;
  }
  piece.kind = PieceKind::Digits;
  if (part.is_zone()) {
    describe_zone(piece, part);
  } else if (part.component == 'f') {
    if (part.before_digits && part.number && part.number->numbering() == Numbering::Digits) {
      const FractionLayout layout(part);
      if (layout.min_digits == layout.max_digits) piece.width = layout.min_digits;
    }
  } else if (part.number) {
    describe_number(piece, part);
  } else {
    if (part.component != 'P' && component_names(part.component).empty()) refuse_names(part.component);
    piece.kind = PieceKind::Letters;
  }
  return piece;
}

/// Minutes east of UTC.
double read_zone(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  const std::size_t sign = text.find_first_of("+-");
  const std::string_view offset = text.substr(sign + 1);
  std::string_view hours = offset;
  std::string_view minutes = "0";
  if (const std::size_t separator = offset.find_first_not_of(digits); separator != std::string_view::npos) {
    hours = offset.substr(0, separator);
    minutes = offset.substr(offset.find_first_of(digits, separator));
  } else if (offset.size() > 2) {
    hours = offset.substr(0, offset.size() - 2);
    minutes = offset.substr(hours.size());
  }
  return (text[sign] == '-' ? -1 : 1) * (value_of_digits(hours, 10) * 60 + value_of_digits(minutes, 10));
}

/// Quirk: the fraction is scaled in floating point and cut later, which can lose a millisecond.
double read_fraction(std::string_view text) {
  std::string digits(text.substr(0, 3));
  digits.resize(3, '0');
  return value_of_digits(digits, 10) / 1000 * 1000;
}

/// Quirk: a name matches in any case but has a value only in title case. Of names cut to the same text, the last wins.
std::optional<double> read_name(const DatePart& part, std::string_view text) {
  if (part.component == 'P') {
    if (text == "am" || text == "AM") return 0;
    return text == "pm" || text == "PM" ? std::optional(1.0) : std::nullopt;
  }
  if (part.max_width.value_or(0) < 0) return std::nullopt;
  const std::size_t width = part.max_width > 0 ? static_cast<std::size_t>(*part.max_width) : std::string_view::npos;
  const auto names = component_names(part.component);
  for (std::size_t number = names.size(); number > 0; --number) {
    if (names[number - 1].substr(0, width) == text) return static_cast<double>(number);
  }
  return std::nullopt;
}

std::optional<double> read_component(const DatePart& part, std::string_view text) {
  if (part.is_zone()) return read_zone(text);
  if (part.component == 'f') return read_fraction(text);
  return part.number ? part.number->parse(text) : read_name(part, text);
}

/// What a timestamp has said, by the letter of each component.
class Components {
 public:
  void set(char letter, std::optional<double> value) {
    known_ = value ? known_ | bit(letter) : known_ & ~bit(letter);
    values_[slot(letter)] = value.value_or(0);
  }

  double to_time(double now) {
    if (is_only("Xxw", "YMWdD") || is_only("XW", "YMxwdD")) {
      fail("D3136", "a date cannot be read from week numbers; the picture needs a month and day, or a day of the year");
    }
    const bool day_of_year = !is_only("YMD", "XxWwd") && is_only("Yd", "XMxWwD");
    const bool twelve_hours = !is_only("Hmsf", "Ph") && is_only("Phmsf", "H");
    fill_in(std::string(day_of_year ? "YD" : "YMD") + (twelve_hours ? "Phmsf" : "Hmsf"), now);

    double month = get('M') > 0 ? get('M') : 1;
    double day = get('D');
    if (day_of_year) {
      // Quirk: a day past the end of the year wraps round, and the year stays.
      const DateTime date(make_time(get('Y'), 1) + (get('d') - 1) * millis_per_day);
      month = date.component('M');
      day = date.component('D');
    }
    const double hour = twelve_hours ? (get('h') == 12 ? 0 : get('h')) + get('P') * 12 : get('H');
    const double offset = is_truthy('Z') ? get('Z') : get('z');
    return make_time(get('Y'), month, day, hour, get('m'), get('s'), get('f')) - offset * 60 * 1000;
  }

 private:
  static std::size_t slot(char letter) { return static_cast<std::size_t>(letter - 'A'); }
  static std::uint64_t bit(char letter) { return std::uint64_t{1} << slot(letter); }
  double get(char letter) const { return values_[slot(letter)]; }

  /// Quirk: in choosing the kind of date and of time, a component that is zero counts as absent.
  bool is_truthy(char letter) const { return get(letter) != 0 && !std::isnan(get(letter)); }
  bool is_only(std::string_view some_of, std::string_view none_of) const {
    const auto truthy = [&](char letter) { return is_truthy(letter); };
    return std::any_of(some_of.begin(), some_of.end(), truthy) && std::none_of(none_of.begin(), none_of.end(), truthy);
  }

  /// `needed` goes from the largest unit to the smallest. Those that are known must follow one another.
  void fill_in(std::string_view needed, double now) {
    bool started = false;
    char skipped = 0;
    for (const char letter : needed) {
      if ((known_ & bit(letter)) != 0) {
        if (skipped != 0) {
          fail("D3136",
               std::string("the timestamp gives [") + letter + "] but not [" + skipped + "], which it needs too");
        }
        started = true;
      } else if (started) {
        if (skipped == 0) skipped = letter;
        set(letter, letter == 'M' || letter == 'D' ? 1 : 0);
      } else {
        set(letter, letter == 'P' ? 0 : DateTime(now).component(letter));  // Quirk: the present is never after noon.
      }
    }
  }

  std::array<double, 'z' - 'A' + 1> values_{};
  std::uint64_t known_ = 0;
};

}  // namespace

DateParser::DateParser(std::string_view picture) : parts_(read_date_picture(picture)) {
  for (const DatePart& part : parts_) min_size_ += part.is_literal() ? to_utf16(part.text).size() : 1;
  try {
    pieces_.reserve(parts_.size());
    for (const DatePart& part : parts_) {
      spend(20);
      pieces_.push_back(describe(part));
    }
  } catch (const Error& error) {
    if (!error.code.starts_with("D313")) throw;
    fault_ = error;
  }
}

std::optional<double> DateParser::parse(std::string_view timestamp, double now) const {
  spend_bytes(timestamp.size());
  if (timestamp.size() > 3 * max_match_size) return std::nullopt;
  const std::u16string units = to_utf16(timestamp);
  if (units.size() < min_size_ || parts_.size() * (units.size() + 1) > max_match_size) return std::nullopt;
  if (fault_) throw Error(*fault_);
  if (std::all_of(parts_.begin(), parts_.end(), [](const DatePart& part) { return part.is_literal(); })) {
    return std::nullopt;
  }
  const std::vector<std::size_t> ends = match_timestamp(pieces_, fold_case(units));
  if (ends.empty()) return std::nullopt;

  Components components;
  const bool ascii = units.size() == timestamp.size();
  for (std::size_t index = 0; index < parts_.size(); ++index) {
    const DatePart& part = parts_[index];
    if (part.is_literal()) continue;
    const std::size_t begin = index == 0 ? 0 : ends[index - 1];
    const std::size_t size = ends[index] - begin;
    components.set(part.component, ascii ? read_component(part, timestamp.substr(begin, size))
                                         : read_component(part, from_utf16(units.substr(begin, size))));
  }
  return components.to_time(now);
}

}  // namespace jsonata::engine
