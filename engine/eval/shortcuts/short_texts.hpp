// A chain of `&` gathers its text on the stack, and makes one string at the end.
//
// Precondition: every operator of the chain is `&`. From the first operand that does not fit, or that is neither a
// string, a small whole number nor missing, the plain operator does the rest.
//
//   Speeds up:  first & " " & last
//   Declines:   first & last = name
#pragma once

#include <vector>

#include "engine/eval/node.hpp"

namespace jsonata::engine {

struct JoinedText {
  Operand operand;
  Place place;  ///< Of the `&` before it.
};

const Node* make_short_texts(NodeStore& store, const Node* first, std::vector<JoinedText> others);

}  // namespace jsonata::engine
