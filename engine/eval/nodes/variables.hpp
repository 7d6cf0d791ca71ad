// Reading and binding variables. Names are strings.
#pragma once

#include <vector>

#include "engine/eval/scope.hpp"

namespace jsonata::engine {

/// `$`
const Node* make_context(NodeStore& store);
/// `$$`
const Node* make_root(NodeStore& store);
/// A binding of the host, or else `otherwise`.
const Node* make_global(NodeStore& store, Value name, Value otherwise);

/// A variable that is sure to be bound.
const Node* make_variable(NodeStore& store, Slot slot);

/// A place where a name may turn out to be bound.
struct Candidate {
  Slot slot;
  bool is_tuple = false;  ///< The slot holds a tuple, which may have the name as a key.
};
/// The first candidate that is bound, or else `otherwise`.
const Node* make_lookup(NodeStore& store, Value name, std::vector<Candidate> candidates, const Node* otherwise);
/// The same where scopes keep names.
const Node* make_named_lookup(NodeStore& store, Value name, bool outermost_only, const Node* otherwise);

const Node* make_bind(NodeStore& store, Slot slot, const Node* value);
const Node* make_named_bind(NodeStore& store, Value name, const Node* value);

}  // namespace jsonata::engine
