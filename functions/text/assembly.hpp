// Builds strings by repeating and joining. The size is worked out first, so that a result past a limit is refused
// before any of it is written.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/eval/calls/builtin.hpp"

namespace jsonata::engine {

enum class Side : bool { Left, Right };

/// Adds the characters of `filler`, over and over, until the text is `width` long. The width is a whole number, and
/// the filler is not empty. Throws D2016 past the limit.
Value pad_to(String text, double width, Side side, String filler);

Value repeat_text(String text, std::size_t times);

/// An item that is no string is written as `stand_in`.
Value join_strings(Items items, std::string_view separator, std::string_view stand_in = {});

}  // namespace jsonata::engine
