// Checks on the positions, counts and notations that functions take. `name` is the argument as a message calls it.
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

/// The text of a picture, format, number or date. These are read in passes that no time limit can interrupt, into
/// memory that no limit counts, so this throws X1002 for one that is absurdly long.
inline std::string_view notation(std::string_view text, const char* name) {
  if (text.size() > 1'000'000) fail("X1002", std::string(name) + " may be 1,000,000 bytes long at most");
  spend_bytes(text.size());
  return text;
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
