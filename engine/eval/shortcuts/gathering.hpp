// A join on items that lie in many short arrays: those are gathered into one, once, which then gets the index.
//
// Precondition: the path starts with a variable, plain names lead to the step with the join, and that is the step's
// only stage. The join has a plain key and no guard. A predicate is also evaluated, on nothing, where an object lacks
// the last name. With such a join that gives false unless the probe or a gate fails, and then the plain path runs
// instead.
//
//   Speeds up:  skus.($sku := $; $$.orders.lines[sku = $sku])
//   Declines:   skus.($sku := $; $$.orders.lines[$lowercase(sku) = $sku])
#pragma once

#include <cstddef>

#include "engine/eval/paths/path.hpp"
#include "engine/eval/shortcuts/join.hpp"

namespace jsonata::engine {

struct Gathering {
  Site site;
  std::size_t joined_step;
  const Join* join;
  const Stage* plain_stage;  ///< The join's predicate, tried on every item that it is given.
};

const Node* make_gathering(NodeStore& store, const Path* path, Gathering gathering);

}  // namespace jsonata::engine
