// The time zone of `$fromMillis` and `$now`: a fixed offset, or an IANA name.
#pragma once

#include <memory>
#include <string_view>

namespace jsonata::engine {

class ZoneRules;

/// The distance from UTC, as it is written. In the form HHMM the minutes may pass 59.
struct ZoneOffset {
  bool negative = false;
  int hours = 0;
  int minutes = 0;

  int total_minutes() const { return (negative ? -1 : 1) * (hours * 60 + minutes); }
};

class TimeZone {
 public:
  /// Takes `±HHMM`, `HHMM`, `±HH:MM`, `Z`, `UTC` or a name such as `Europe/Paris`. Anything else is X1002.
  explicit TimeZone(std::string_view name);

  /// The offset in force at a time, in whole minutes.
  ZoneOffset offset_at(double millis) const;

 private:
  ZoneOffset fixed_;
  std::shared_ptr<const ZoneRules> rules_;  ///< Null for a fixed offset.
};

}  // namespace jsonata::engine
