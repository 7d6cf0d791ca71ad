// Values in the words of an error message.
#pragma once

#include <string>
#include <string_view>

#include "engine/value/value.hpp"

namespace jsonata::engine {

/// Such as `the string "12"`, `an array of 3 items` or `missing`. Always short.
std::string describe(const Value& value);

/// In double quotes, with control characters escaped, and cut short if it is long.
std::string quote_briefly(std::string_view text);

}  // namespace jsonata::engine
