// JSON text that turns up during an evaluation.
#pragma once

#include <string_view>

#include "engine/value/value.hpp"

namespace jsonata::engine {

/// One document, from a string of the engine, as a counted value. Throws X2001, or X2002 past the nesting limit.
Value parse_json(std::string_view text);

}  // namespace jsonata::engine
