// Bytes, which JSONata has no type for, as an array of integers from 0 to 255.
#pragma once

#include <string_view>

#include "engine/value/array.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {

Value make_byte_array(std::string_view bytes);

/// Throws X1002 for an item that is no byte. `owner` names the array in the message.
void put_bytes(TextBuffer& out, Items items, std::string_view owner);

/// A string's text. Throws X1002 if it holds a lone surrogate, which UTF-8 has no bytes for.
std::string_view utf8_of(const Value& string, std::string_view owner);

}  // namespace jsonata::engine
