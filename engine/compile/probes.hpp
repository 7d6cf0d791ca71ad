// How a tool watches an evaluation. The compiler hands it each piece that it has built, and uses what comes back, which
// is the same piece or one that wraps it. An expression that is compiled without probes has no trace of them.
#pragma once

#include <vector>

#include "engine/compile/parts.hpp"
#include "engine/eval/nodes/operators.hpp"
#include "engine/eval/paths/grouping.hpp"
#include "engine/eval/paths/tuples.hpp"

namespace jsonata::engine {

class Probes {
 public:
  virtual ~Probes() = default;

  virtual const Node* watch_program(NodeStore& store, const Node* root) = 0;
  virtual const Node* watch(NodeStore& store, const Syntax& node, const Node* built) = 0;
  /// For what a node gives before its predicates and grouping.
  virtual const Node* watch_bare(NodeStore& store, const Syntax& node, const Node* built) = 0;
  /// `parameters` give the values of the lambda's.
  virtual const Node* watch_body(NodeStore& store, const Syntax& lambda, const Node* built,
                                 std::vector<const Node*> parameters) = 0;
  /// `right` is the operator's right operand.
  virtual const Link* watch(NodeStore& store, const Syntax& right, const Link* built) = 0;
  virtual const Stage* watch(NodeStore& store, const Syntax& predicate, const Stage* built) = 0;
  virtual const Sorting* watch(NodeStore& store, const Syntax& sort, const Sorting* built) = 0;
  virtual const Grouping* watch(NodeStore& store, const Syntax& object, const Grouping* built) = 0;

  // A shortcut passes over parts that the tool may want to see, so the tool chooses when to take it.
  virtual const Node* either(NodeStore& store, const Node* plain, const Node* shortcut) = 0;
  virtual const Stage* either(NodeStore& store, const Stage* plain, const Stage* shortcut) = 0;
  virtual const Binder* either(NodeStore& store, const Binder* plain, const Binder* shortcut) = 0;
};

}  // namespace jsonata::engine
