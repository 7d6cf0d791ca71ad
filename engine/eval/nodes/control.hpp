// Constants, blocks and conditions.
#pragma once

#include <vector>

#include "engine/eval/scope.hpp"
#include "engine/syntax/tree.hpp"

namespace jsonata::engine {

const Node* make_constant(NodeStore& store, Value value);

const Node* make_block(NodeStore& store, ScopeLayout layout, std::vector<const Node*> expressions);

struct Branch {
  syntax::Branch::Test test{};
  const Node* condition = nullptr;
  const Node* result = nullptr;  ///< Null if it is the value of the condition.
  const Node* exists = nullptr;  ///< For `??`: gives `$exists`, if its call could be told from a plain test.
};
/// `otherwise` may be null.
const Node* make_condition(NodeStore& store, std::vector<Branch> branches, const Node* otherwise);

/// Looks at the stack before going on. The compiler puts one every few levels of a deep tree.
const Node* make_stack_check(NodeStore& store, const Node* inner);

}  // namespace jsonata::engine
