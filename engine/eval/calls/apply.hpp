// Calling a function value.
//
// A lambda that ends in a call does not make it: it gives back a `TailCall`, which `apply` makes in a loop, so tail
// calls need no stack. Two quirks of the reference follow from how it does the same, and are kept:
//
// - A tail call gets the context of the call that began the loop, not that of the lambda it stands in.
// - A function that has been an argument of a call (`Value::passed`) gets null for its context. An argument of a tail
//   call does not count as passed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "engine/eval/calls/arguments.hpp"
#include "engine/eval/evaluation.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/function.hpp"
#include "engine/value/stack.hpp"

namespace jsonata::engine {

/// Calls `callee`, which is a function that the caller keeps alive, and any tail calls that it leads to.
Value apply(const Value& callee, const Call& call, Arguments& arguments);

/// Notes that `site` is calling `callee`. An error that leaves a function takes the position of its latest call.
inline void record_call(Evaluation& run, const Value& callee, const CallSite& site) {
  if (!run.records_calls) return;
  if (callee.has(Value::counted)) {
    callee.function().latest_site = &site;
  } else if (const BuiltinFunction* builtin = as_builtin(callee)) {
    run.record_call(*builtin, site);
  }
}

/// Gives `error` the position and, if it has none, the token of `site`.
void blame(Error& error, const CallSite* site);

/// Gives `error` the position and token of `site` only if it has none.
void blame_if_unplaced(Error& error, const CallSite& site);

/// Counts a call against the depth limit, the stack and the deadline for its own lifetime.
class NestedCall {
 public:
  [[gnu::always_inline]] explicit NestedCall(Evaluation& run) : run_(run) {
    if (checks_limits && (run.depth >= run.max_depth || stack_is_low(room_for_body))) fail_too_deep(run);
    spend();
    ++run.depth;
  }
  ~NestedCall() { --run_.depth; }
  NestedCall(const NestedCall&) = delete;
  NestedCall& operator=(const NestedCall&) = delete;

  /// Throws D1011.
  [[noreturn, gnu::cold]] static void fail_too_deep(const Evaluation& run);

 private:
  /// So that endless recursion is stopped here, and not taken for a deep value by whatever the last body walks.
  static constexpr std::uintptr_t room_for_body = 8192;

  Evaluation& run_;
};

/// Throws T1006.
[[noreturn, gnu::cold]] void fail_not_a_function(const Value& callee, const CallSite& site, const std::string& hint);

class TailCall final : public Function {
 public:
  /// `arguments` is an array. `hint` is for a callee that is no function.
  TailCall(Value called, Value argument_array, const CallSite& call_site, const std::string& hint_text)
      : Function(FunctionKind::TailCall, 0),
        callee(std::move(called)),
        arguments(std::move(argument_array)),
        site(call_site),
        hint(hint_text) {}

  /// Makes the call, should a predicate on the lambda's body have let this escape among other values.
  Value invoke(const Call& call, Arguments& ignored) const override;

  Value callee;
  Value arguments;
  const CallSite& site;
  const std::string& hint;
};

/// One that has escaped and then been an argument is a function like any other.
inline bool is_tail_call(const Value& value) {
  return value.is_function() && value.function().kind == FunctionKind::TailCall && !value.has(Value::passed);
}

/// A function argument of a built-in, ready to be called any number of times.
class Callback {
 public:
  Callback(const Call& call, const Value& function);

  const Value& value() const { return function_; }
  std::size_t arity() const { return function_.function().arity; }

  Value call(Arguments& arguments) const { return apply(function_, {call_.run, context_, call_.scope}, arguments); }

  /// Passes exactly these arguments.
  template <typename... Values>
  Value operator()(Values&&... values) const {
    Arguments arguments;
    (arguments.push(std::forward<Values>(values)), ...);
    return call(arguments);
  }

  /// Passes the item, then its position or key, then the whole, as far as the function has parameters.
  Value visit(const Value& item, const Value& position, const Value& whole) const {
    Arguments arguments;
    arguments.push(item);
    if (arity() >= 2) arguments.push(position);
    if (arity() >= 3) arguments.push(whole);
    return call(arguments);
  }

 private:
  const Call& call_;
  const Value& function_;
  const Value& context_;
};

}  // namespace jsonata::engine
