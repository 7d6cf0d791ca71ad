// The copy that `$clone` and the transform operator make: a value as JSON would carry it, with each function as an
// empty string. Throws D1001 for an infinite number, and X2002 past the nesting limit.
#pragma once

#include <optional>

#include "engine/value/array.hpp"

namespace jsonata::engine {

Value clone(const Value& value);

/// A copy whose objects may be changed: every container that it makes is counted.
///
/// Given `changed_path`, the names that lead to all that will be changed, containers of the input that lie elsewhere
/// are shared instead. Precondition for that: nothing will ask whether they are the same containers as the original's.
Value clone_for_changes(const Value& value, std::optional<Items> changed_path = {});

}  // namespace jsonata::engine
