// Writes a time by a date picture.
//
// Whatever does not depend on the time is settled when the picture is read: its faults, the names cut to width and
// put in their case, and the form of the zone. Writing is then one pass over the fields.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "functions/pictures/date_picture.hpp"
#include "functions/pictures/time_zone.hpp"

namespace jsonata::engine {

/// What is written when there is no picture.
inline constexpr std::string_view iso8601_picture = "[Y0001]-[M01]-[D01]T[H01]:[m01]:[s01].[f001][Z01:01t]";

class DateFormatter {
 public:
  /// Throws D3130 to D3135 or D3142, and X1004 for an unknown component that has a presentation.
  explicit DateFormatter(std::string_view picture);

  /// Throws X1002 if the time is out of range and part of it is to be written in digits.
  std::string format(double millis, ZoneOffset offset = {}) const;

 private:
  enum class Kind { Text, Number, Name, Fraction, Zone };

  struct Field {
    Kind kind = Kind::Text;
    char component = 0;
    bool utc_as_z = false;
    std::string text;  ///< Written first, whatever the kind.
    std::optional<IntegerPicture> number;
    std::optional<double> modulus;   ///< Cuts a year to its last digits.
    std::vector<std::string> names;  ///< By value. The first also serves a time that is out of range.
    std::optional<FractionLayout> fraction;
  };

  static void prepare(Field& field, DatePart& part);
  static void append_number(std::string& out, const Field& field, double value);

  std::vector<Field> fields_;
  bool may_join_surrogates_ = false;
};

}  // namespace jsonata::engine
