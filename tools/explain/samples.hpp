// Looking at a value that is on its way through an evaluation, at a cost that does not depend on its size.
#pragma once

#include <cstdint>
#include <string>

#include "engine/value/value.hpp"

namespace jsonata::tools {

/// What a value will be once it is handed on: a sequence of one is its item, and a sequence of none is missing.
const engine::Value& settled(const engine::Value& value);

/// An array's items; otherwise 1, or 0 for a missing value.
std::uint64_t count_values(const engine::Value& value);

/// One line of JSON, cut short. Of a tuple it shows the variable `focus`, or else the context.
std::string sample_of(const engine::Value& value, std::string_view focus = {});

}  // namespace jsonata::tools
