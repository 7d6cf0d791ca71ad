// Finds positions in a long string that is not ASCII, starting from the latest one that was asked for.
//
// Such a string must be read to count its characters. An evaluation keeps its length and one position, so that a loop
// which walks along it is linear. Precondition: none, since strings never change.
#pragma once

#include <cstddef>

#include "engine/eval/calls/builtin.hpp"

namespace jsonata::engine {

/// As `length_of`.
std::size_t remembered_length(Evaluation& run, String text);

/// The byte offset of the code point at `index`, or the text's size if there is none.
std::size_t remembered_offset(Evaluation& run, String text, std::size_t index);

}  // namespace jsonata::engine
