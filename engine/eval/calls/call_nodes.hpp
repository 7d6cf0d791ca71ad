// Calls, as they are written: `f(...)`, `x ~> f(...)` and `x ~> f`.
#pragma once

#include <string>
#include <vector>

#include "engine/eval/nodes/operators.hpp"
#include "engine/eval/scope.hpp"

namespace jsonata::engine {

struct CallParts {
  CallSite site;
  const Node* callee = nullptr;
  std::vector<Operand> arguments{};
  /// Where the callee is a field's name: gives the variable of that name, in case the `$` was forgotten.
  const Node* namesake = nullptr;
  std::string hint{};  ///< For when the callee is no function.
};

/// For a callee that is missing: throws `code` if there is a variable of its name.
void check_namesake(Frame& frame, const CallParts& parts, const char* code);

const Node* make_call(NodeStore& store, CallParts parts);

/// A call that ends a lambda's body. If `is_filtered`, a predicate or grouping is applied to it before it is made.
const Node* make_tail_call(NodeStore& store, CallParts parts, bool is_filtered);

/// `left ~> f(...)`
const Link* make_applied_call(NodeStore& store, const Node* left, CallParts parts, bool keep_array);
/// `left ~> right`, where that is not a call.
const Link* make_application(NodeStore& store, const Node* left, CallParts right, bool keep_array);

}  // namespace jsonata::engine
