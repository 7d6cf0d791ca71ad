// The keys of a value, as a tree that the page completes names from.
#pragma once

#include <jsonata/jsonata.hpp>

namespace jsonata::playground {

/// An array with the `name`, a `sample` and the own `keys` of each key. Like a path, it sees through arrays, so
/// `[{"a": 1}, {"a": 2, "b": 3}]` has the keys `a` and `b`. Its size is bounded: of a large value it has the keys
/// that are nearest to the top, and those of the first items of each array.
Value outline_keys(const Value& value);

}  // namespace jsonata::playground
