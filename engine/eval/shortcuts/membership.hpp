// `item in list`, through a hash index of a list that it meets again and again.
//
// Precondition: none. Both sides are evaluated as usual, and only the search is replaced, if the item is a scalar.
//
//   Speeds up:  orders[customer in $ids]
//   Declines:   orders["sale" in tags], where each list is seen once
#pragma once

#include "engine/eval/nodes/operators.hpp"
#include "engine/eval/shortcuts/array_notes.hpp"

namespace jsonata::engine {

const Link* make_indexed_in(NodeStore& store, Site site, OperatorSite written, const Node* left, const Node* right);

}  // namespace jsonata::engine
