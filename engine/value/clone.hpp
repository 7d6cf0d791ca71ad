// The copy that `$clone` and the transform operator make: a value as JSON would carry it, with each function as an
// empty string. Throws D1001 for an infinite number, and X2002 past the nesting limit.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/value/array.hpp"

namespace jsonata::engine {

/// Every container that it makes is counted, and stamped with `edition`.
///
/// Given `way`, the names that lead to all that will be changed, containers of the input off that way are shared
/// instead. Precondition for that: nothing will ask whether they are the same containers as the original's.
Value clone(const Value& value, std::uint32_t edition = 0, std::optional<Items> way = {});

}  // namespace jsonata::engine
