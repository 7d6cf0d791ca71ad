#include "functions/pictures/iso8601.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>

#include "engine/value/budget.hpp"
#include "engine/value/characters.hpp"
#include "functions/pictures/calendar.hpp"

namespace jsonata::engine {
namespace {

constexpr double no_date = std::numeric_limits<double>::quiet_NaN();

bool is_month(int number) { return number >= 1 && number <= 12; }
bool is_day(int number) { return number >= 1 && number <= 31; }

/// V8 reads at most nine digits of a number, not counting leading zeros.
int number_in(std::string_view digits) {
  int value = 0;
  for (const char digit : digits) {
    if (value >= 100'000'000) break;
    value = value * 10 + (digit - '0');
  }
  return value;
}

/// A timestamp cut into its parts. Each is empty if it is absent, and starts with its sign or separator if not.
struct Parts {
  std::string_view date;
  std::string_view time;
  std::string_view fraction;
  std::string_view zone;
};

/// Whether `text` starts with `shape`, in which a digit stands for any digit up to itself.
bool fits(std::string_view text, std::string_view shape) {
  if (text.size() < shape.size()) return false;
  for (std::size_t index = 0; index < shape.size(); ++index) {
    const char limit = shape[index];
    if (is_digit(limit) ? text[index] < '0' || text[index] > limit : text[index] != limit) return false;
  }
  return true;
}

bool is_zone(std::string_view text) {
  if (text.size() <= 1) return text.empty() || text[0] == 'Z';
  const std::string_view offset = text.substr(1);
  return (text[0] == '+' || text[0] == '-') &&
         ((offset.size() == 5 && fits(offset, "29:59")) || (offset.size() == 4 && fits(offset, "2959")));
}

std::optional<Parts> split(std::string_view text) {
  if (!fits(text, "9999")) return std::nullopt;
  std::size_t date_size = 4;
  for (const std::string_view field : {"-19", "-39"}) {
    if (fits(text.substr(date_size), field) && !is_zone(text.substr(date_size))) date_size += field.size();
  }
  const auto take = [&](std::size_t size) {
    const std::string_view part = text.substr(0, size);
    text.remove_prefix(part.size());
    return part;
  };
  Parts parts;
  parts.date = take(date_size);
  if (fits(text, "T29:59:59")) parts.time = take(9);
  if (fits(text, ".9")) {
    parts.fraction =
        take(static_cast<std::size_t>(std::find_if_not(text.begin() + 1, text.end(), is_digit<char>) - text.begin()));
  }
  parts.zone = text;
  return is_zone(parts.zone) ? std::optional(parts) : std::nullopt;
}

/// A day past the end of its month carries into the next.
double time_of(int year, int month, int day, std::int64_t millis) {
  if (!is_month(month) || !is_day(day)) return no_date;
  return clip_time(static_cast<double>(first_day_of_month(year, month) + day - 1) * millis_per_day +
                   static_cast<double>(millis));
}

/// The month or the day of a date, which is 1 if it is left out.
int date_field(std::string_view date, std::size_t offset) {
  return date.size() > offset ? number_in(date.substr(offset, 2)) : 1;
}

double read_strictly(const Parts& parts) {
  std::int64_t millis = 0;
  if (!parts.time.empty()) {
    const int hour = number_in(parts.time.substr(1, 2));
    const int seconds = number_in(parts.time.substr(4, 2)) * 60 + number_in(parts.time.substr(7, 2));
    // Quirk: of a fraction with more than nine digits, V8 loses leading zeros.
    const std::string_view fraction = parts.fraction.substr(parts.fraction.empty() ? 0 : 1);
    int thousandths = number_in(fraction);
    if (hour > 24 || (hour == 24 && (seconds != 0 || thousandths != 0))) return no_date;
    for (std::size_t digits = fraction.size(); digits < 3; ++digits) thousandths *= 10;
    for (std::size_t digits = std::min<std::size_t>(fraction.size(), 9); digits > 3; --digits) thousandths /= 10;
    millis = (hour * 3600 + seconds) * 1000 + thousandths;
  }
  if (parts.zone.size() > 1) {
    const int hours = number_in(parts.zone.substr(1, 2));
    if (hours > 23) return no_date;
    const int minutes = hours * 60 + number_in(parts.zone.substr(parts.zone.size() - 2));
    millis -= (parts.zone[0] == '-' ? -minutes : minutes) * millis_per_minute;
  }
  return time_of(number_in(parts.date.substr(0, 4)), date_field(parts.date, 5), date_field(parts.date, 8), millis);
}

/// V8's guess at a timestamp that has no `T` and is no plain date: every number is a field of the date, except that
/// HH:MM is a time of day.
double guess(std::string_view text) {
  std::array<int, 3> fields = {number_in(text.substr(0, 4)), 1, 1};
  std::size_t count = 1;
  bool strict = true;     // The fields so far are a valid ISO date.
  bool may_go_on = true;  // A hyphen is expected here.
  std::int64_t millis = 0;
  for (text.remove_prefix(4); !text.empty() && text != "Z";) {
    const char separator = text[0];
    if (separator == '+' || (separator == '-' && !may_go_on)) return no_date;
    const std::string_view digits(text.begin() + 1, std::find_if_not(text.begin() + 1, text.end(), is_digit<char>));
    text.remove_prefix(1 + digits.size());
    const int number = number_in(digits);
    strict = strict && separator == '-' && digits.size() == 2 && (count == 1 ? is_month(number) : is_day(number));
    if (!strict && text.starts_with(':')) {
      const int minutes = number * 60 + number_in(text.substr(1));
      if (minutes > 24 * 60) return no_date;
      millis = minutes * millis_per_minute;
      break;
    }
    if (count == fields.size()) return no_date;
    fields[count++] = number;
    may_go_on = !strict || count < fields.size();
  }
  if (is_day(fields[0])) std::rotate(fields.begin(), fields.begin() + 2, fields.end());  // Month, day, year.
  const int century = fields[0] < 50 ? 2000 : fields[0] < 100 ? 1900 : 0;
  return time_of(century + fields[0], fields[1], fields[2], millis);
}

}  // namespace

double parse_iso8601(std::string_view text) {
  spend_bytes(text.size());
  const std::optional<Parts> parts = split(text);
  if (!parts) return no_date;
  const bool plain_date =
      parts->date.size() == text.size() && is_month(date_field(text, 5)) && is_day(date_field(text, 8));
  return plain_date || !parts->time.empty() ? read_strictly(*parts) : guess(text);
}

}  // namespace jsonata::engine
