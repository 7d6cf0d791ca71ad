// Calls, as they are written: `f(...)`, `x ~> f(...)` and `x ~> f`.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/eval/calls/apply.hpp"
#include "engine/eval/nodes/operators.hpp"
#include "engine/eval/scope.hpp"
#include "engine/value/identity.hpp"

namespace jsonata::engine {

struct CallParts {
  CallSite site;
  const Node* callee = nullptr;
  std::vector<Operand> arguments{};
  /// Where the callee is a field's name: gives the variable of that name, in case the `$` was forgotten.
  const Node* namesake = nullptr;
  std::string hint{};                 ///< For when the callee is no function.
  std::optional<Slot> callee_slot{};  ///< If the callee is a variable that is sure to be bound.
};

/// A function counts as passed, except in a tail call.
template <bool is_tail>
[[gnu::always_inline]] inline Value evaluate_argument(const Operand& operand, Frame& frame, const Value& context) {
  Value argument = operand.evaluate(frame, context);
  if (!is_tail && argument.is_function()) {
    argument.add_flags(Value::passed);
    make_function_new(argument);
  }
  return argument;
}

/// Gives what `invoke` does, as the call of a built-in that is written at `site`.
template <bool is_tail, typename Invoke>
[[gnu::always_inline]] inline Value call_builtin_at(const CallSite& site, const BuiltinFunction& builtin,
                                                    Evaluation& run, std::size_t argument_count, Invoke invoke) {
  if (run.records_calls) run.record_call(builtin, site);
  try {
    spend(1 + argument_count);
    return invoke();
  } catch (Error& error) {
    if (!error.origin) error.origin = site.place;
    blame(error, run.latest_site(builtin));
    if (!is_tail) blame_if_unplaced(error, site);
    throw;
  }
}

/// Gives what `call` does, as a tail call of a built-in, which needs no trip through the loop. Its result must still
/// get past the blocks and conditions around the call without collapsing, as it would from there.
template <typename MakeCall>
[[gnu::always_inline]] inline Value end_with_builtin(Evaluation& run, MakeCall call) {
  try {
    Value result = call();
    if (result.is_sequence() && result.size() <= 1) {
      result.remove_flags(Value::sequence);
      result.add_flags(Value::returning);
    }
    return result;
  } catch (Error&) {
    run.failed_in_tail_call = true;
    throw;
  }
}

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
