// Reads a time by a date picture.
//
// The timestamp is cut into the picture's pieces, each piece gives a component, and the components that are left out
// are filled in: those larger than any given from the present time, those smaller with their least value.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/value/error.hpp"
#include "functions/pictures/date_picture.hpp"
#include "functions/pictures/timestamp_pattern.hpp"

namespace jsonata::engine {

class DateParser {
 public:
  /// Throws D3131, D3132, D3135 or D3142.
  explicit DateParser(std::string_view picture);

  /// Milliseconds since 1970; nothing if the timestamp does not fit the picture; NaN if it fits but names no time.
  /// Throws D3130 or D3133 for a marker that cannot be read, and D3136 if the components do not make a date.
  std::optional<double> parse(std::string_view timestamp, double now) const;

 private:
  std::vector<DatePart> parts_;
  std::vector<TimestampPiece> pieces_;  ///< One for each part.
  std::size_t min_size_ = 0;            ///< Of a timestamp, in UTF-16 units.
  std::optional<Error> fault_;          ///< The reference reports it only for a timestamp that is long enough.
};

}  // namespace jsonata::engine
