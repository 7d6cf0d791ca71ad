// Timestamps without a picture.
//
// The reference checks the shape YYYY[-MM][-DD][THH:MM:SS][.F][Z|±HH[:]MM] and hands the text to V8's `Date.parse`.
// That reads ISO 8601 strictly if there is a time or a bare valid date, and otherwise guesses as old browsers did.
// Both show in results, so both are here. A timestamp without a zone is in UTC.
#pragma once

#include <string_view>

namespace jsonata::engine {

/// Milliseconds since 1970, or NaN if the text has another shape or names no date.
double parse_iso8601(std::string_view text);

}  // namespace jsonata::engine
