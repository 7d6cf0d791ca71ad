// `item in list`, through a hash index of a list that it meets again and again.
//
// Precondition: none. Both sides are evaluated as usual, and only the search is replaced, if the item is a scalar.
//
//   Speeds up:  orders[customer in $ids]
//   Declines:   orders["sale" in tags], where each list is seen once
#pragma once

#include <vector>

#include "engine/eval/nodes/operators.hpp"
#include "engine/eval/shortcuts/array_notes.hpp"

namespace jsonata::engine {

struct Membership {
  Searcher of_list;
  /// If the list is written `$all.name`: the variable, and the names. If the variable holds an array, the index is on
  /// that, so it follows an accumulator that grows, and the list is not made at all.
  const Node* variable = nullptr;
  std::vector<Value> names{};
  Searcher of_members{};
};

const Link* make_indexed_in(NodeStore& store, Membership membership, OperatorSite written, const Node* left,
                            const Node* right);

}  // namespace jsonata::engine
