// A call of a built-in whose arguments stand where their parameters do goes straight to the C++ function. One test of
// each argument's kind takes the place of the signature, which is applied only if a test fails.
//
// Precondition: the callee is sure to be that built-in, and no predicate or grouping follows a tail call.
//
//   Speeds up:  $substring(placed, 0, 10)
//   Declines:   placed.$substring(2), whose first argument is the context
#pragma once

#include "engine/eval/calls/call_nodes.hpp"

namespace jsonata::engine {

/// Null if the signature does not take this many arguments in their places.
const Node* make_direct_call(NodeStore& store, const BuiltinFunction& builtin, const CallParts& parts, bool is_tail);

/// `$exists(argument)`, which cannot fail. Further precondition: it is no tail call, and `$exists` is only ever called
/// by its name, so no error is blamed on its latest call.
const Node* make_presence_test(NodeStore& store, const Operand& argument);

}  // namespace jsonata::engine
