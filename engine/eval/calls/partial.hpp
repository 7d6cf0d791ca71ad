// Functions made of other functions: partial application and composition.
#pragma once

#include <vector>

#include "engine/eval/calls/call_nodes.hpp"

namespace jsonata::engine {

/// `is_open` says which arguments are `?`; what `parts` has for those is not used.
const Node* make_partial(NodeStore& store, CallParts parts, std::vector<bool> is_open);

/// `first ~> second`
Value compose(Value first, Value second);

}  // namespace jsonata::engine
