// Checks on the positions and counts that the string extensions take. `name` is the argument as a message calls it.
#pragma once

#include <cstddef>
#include <string>

#include "engine/value/number.hpp"
#include "functions/text/passes.hpp"

namespace jsonata::engine {

/// Throws X1002 unless the number is whole.
inline void check_whole(double number, const char* name) {
  if (!is_whole(number)) fail("X1002", std::string(name) + " must be a whole number, but is " + number_to_text(number));
}

/// The byte offset of a position. Throws X1002 as above, and X1001 unless it is from 0 to the length of the text.
inline std::size_t offset_of_position(String text, double position, const char* name) {
  check_whole(position, name);
  const bool may_fit = position >= 0 && position <= static_cast<double>(text.size());
  const std::size_t offset = may_fit ? advance(text, 0, static_cast<std::size_t>(position)) : not_found;
  if (offset == not_found) {
    fail("X1001", std::string(name) + " must be a position from 0 to " + std::to_string(length_of(text)) + ", but is " +
                      number_to_text(position));
  }
  return offset;
}

}  // namespace jsonata::engine
