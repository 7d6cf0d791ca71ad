#include "functions/pictures/calendar.hpp"

#include <cmath>
#include "engine/value/number.hpp"

namespace jsonata::engine {
namespace {

constexpr double day_length = millis_per_day;
constexpr double week_length = 7 * day_length;

// Counted from March, a year has its leap day last, and its months follow a pattern of 153 days in five. The
// calendar repeats every 400 years.
constexpr std::int64_t days_per_era = 146'097;
constexpr std::int64_t days_from_era_to_1970 = 719'468;

constexpr std::int64_t floor_divide(std::int64_t value, std::int64_t divisor) {
  return (value >= 0 ? value : value - divisor + 1) / divisor;
}

/// Monday is 1, Sunday 7.
int weekday(std::int64_t days) { return static_cast<int>(days + 3 - floor_divide(days + 3, 7) * 7) + 1; }

/// The Monday of the week that holds the month's first Thursday. `month` may be up to a year out of range.
double first_week_start(int year, int month) {
  // Carry here: `make_time` must see the year that is meant, to decide whether it has two digits.
  const int carry = month < 1 ? -1 : month > 12 ? 1 : 0;
  const double first = make_time(year + carry, month - 12 * carry);
  if (std::isnan(first)) return first;
  const int day = weekday(static_cast<std::int64_t>(first) / millis_per_day);
  return first + (day > 4 ? 8 - day : 1 - day) * day_length;
}

}  // namespace

std::int64_t first_day_of_month(std::int64_t year, int month) {
  if (month <= 2) --year;
  const std::int64_t era = floor_divide(year, 400);
  const std::int64_t year_of_era = year - era * 400;
  const int day_of_year = (153 * ((month + 9) % 12) + 2) / 5;
  return era * days_per_era + year_of_era * 365 + year_of_era / 4 - year_of_era / 100 + day_of_year -
         days_from_era_to_1970;
}

double clip_time(double millis) {
  return std::abs(millis) <= 1e8 * day_length ? static_cast<double>(static_cast<std::int64_t>(millis)) : not_a_number;
}

double make_time(double year, double month, double day, double hour, double minute, double second, double millisecond) {
  if (std::isnan(year + month) || std::abs(year) > 1e6 || std::abs(month - 1) > 1e7) return not_a_number;
  auto whole_year = static_cast<std::int64_t>(year);
  if (whole_year >= 0 && whole_year <= 99) whole_year += 1900;
  const auto months = static_cast<std::int64_t>(month - 1);
  const std::int64_t carry = floor_divide(months, 12);
  const std::int64_t first = first_day_of_month(whole_year + carry, static_cast<int>(months - carry * 12) + 1);
  const double time =
      std::trunc(hour) * 3'600'000 + std::trunc(minute) * 60'000 + std::trunc(second) * 1000 + std::trunc(millisecond);
  return clip_time((static_cast<double>(first - 1) + std::trunc(day)) * day_length + time);
}

DateTime::DateTime(double millis) : valid_(!std::isnan(clip_time(millis))) {
  if (!valid_) return;
  millis_ = static_cast<std::int64_t>(millis);
  days_ = floor_divide(millis_, millis_per_day);
  millis_of_day_ = static_cast<int>(millis_ - days_ * millis_per_day);

  const std::int64_t era = floor_divide(days_ + days_from_era_to_1970, days_per_era);
  const auto day_of_era = static_cast<int>(days_ + days_from_era_to_1970 - era * days_per_era);
  const int year_of_era = (day_of_era - day_of_era / 1460 + day_of_era / 36'524 - day_of_era / 146'096) / 365;
  const int day_of_year = day_of_era - (year_of_era * 365 + year_of_era / 4 - year_of_era / 100);
  const int months_since_march = (5 * day_of_year + 2) / 153;
  day_ = day_of_year - (153 * months_since_march + 2) / 5 + 1;
  month_ = (months_since_march + 2) % 12 + 1;
  year_ = static_cast<int>(era * 400) + year_of_era + (month_ <= 2 ? 1 : 0);
}

// Quirk: days and weeks are counted through `make_time`, so in the years 0 to 99 they are those of 1900 to 1999.
double DateTime::component(char letter) const {
  if (!valid_) return not_a_number;
  const int seconds = millis_of_day_ / 1000;
  const int minutes = seconds / 60;
  const int hour = minutes / 60;
  switch (letter) {
    case 'Y': return year_;
    case 'M': return month_;
    case 'D': return day_;
    case 'd': return (make_time(year_, month_, day_) - make_time(year_, 1)) / day_length + 1;
    case 'F': return weekday(days_);
    case 'W': return week(12);
    case 'w': return week(1);
    case 'X': return year_ + week_period_offset(12);
    case 'x': return (month_ + 11 + week_period_offset(1)) % 12 + 1;
    case 'H': return hour;
    case 'h': return (hour + 11) % 12 + 1;
    case 'P': return hour >= 12 ? 1 : 0;
    case 'm': return minutes % 60;
    case 's': return seconds % 60;
    case 'f': return millis_of_day_ % 1000;
    default: return not_a_number;
  }
}

/// The week of the year or of the month. Days at either end may belong to the period next to it.
double DateTime::week(int months_in_period) const {
  const int first_month = months_in_period == 12 ? 1 : month_;
  const double today = make_time(year_, month_, day_);
  const auto counted_from = [&](int month) { return (today - first_week_start(year_, month)) / week_length + 1; };
  const double number = counted_from(first_month);
  if (number < 1) return std::floor(counted_from(first_month - months_in_period));
  const double sure_weeks = months_in_period == 12 ? 52 : 4;
  return number > sure_weeks && counted_from(first_month + months_in_period) >= 1 ? 1 : std::floor(number);
}

/// Whether this week belongs to the year or month before (-1), to this one (0) or to the next (1).
int DateTime::week_period_offset(int months_in_period) const {
  const int first_month = months_in_period == 12 ? 1 : month_;
  const auto now = static_cast<double>(millis_);
  if (now < first_week_start(year_, first_month)) return -1;
  return now >= first_week_start(year_, first_month + months_in_period) ? 1 : 0;
}

}  // namespace jsonata::engine
