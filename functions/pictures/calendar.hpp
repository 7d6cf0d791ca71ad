// The proleptic Gregorian calendar, on JavaScript's time line: milliseconds since 1970 in UTC, with no leap seconds,
// up to 100,000,000 days either way. A time outside that range is NaN.
#pragma once

#include <cstdint>

namespace jsonata::engine {

inline constexpr std::int64_t millis_per_minute = 60'000;
inline constexpr std::int64_t millis_per_day = 86'400'000;

/// Days since 1970 of the first of a month, which counts from 1.
std::int64_t first_day_of_month(std::int64_t year, int month);

/// `millis` without its fraction, or NaN if it is out of range.
double clip_time(double millis);

/// As JavaScript's `Date.UTC`, but months count from 1: fractions are dropped, a field that is too large carries into
/// the next, and the years 0 to 99 mean 1900 to 1999.
double make_time(double year, double month, double day = 1, double hour = 0, double minute = 0, double second = 0,
                 double millisecond = 0);

/// A time, taken apart.
class DateTime {
 public:
  explicit DateTime(double millis);

  bool is_valid() const { return valid_; }

  /// The component that a picture names by one of `YMDdFWwXxHhmsf`, or `P`: 0 before noon and 1 after. NaN if the time
  /// is not valid.
  double component(char letter) const;

 private:
  double week(int months_in_period) const;
  int week_period_offset(int months_in_period) const;

  bool valid_ = false;
  std::int64_t millis_ = 0;
  std::int64_t days_ = 0;
  int millis_of_day_ = 0;
  int year_ = 0;
  int month_ = 0;
  int day_ = 0;
};

}  // namespace jsonata::engine
