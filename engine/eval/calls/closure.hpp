// Lambdas, and the closures that they evaluate to.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/eval/calls/apply.hpp"
#include "engine/eval/scope.hpp"

namespace jsonata::engine {

struct Lambda {
  /// A parameter that does not stay in the slot that its argument arrives in.
  struct MovedParameter {
    std::uint32_t argument = 0;
    Slot slot{};
    Value name{};  ///< Instead of the slot, where scopes keep names.
  };

  std::uint32_t parameter_count = 0;
  std::uint32_t slot_count = 0;  ///< Of the whole frame, inner scopes included.
  ScopeLayout layout{};          ///< Its `local_count` is 0: the frame goes as a whole.
  std::vector<MovedParameter> moved{};
  std::optional<Contract> contract{};
  const Node* body = nullptr;
};

class Closure final : public Function {
 public:
  Closure(const Lambda& code, Value captured_scope, Value captured_context)
      : Function(FunctionKind::Closure, code.parameter_count),
        lambda(code),
        scope(std::move(captured_scope)),
        context(std::move(captured_context)) {}

  [[gnu::always_inline]] Value invoke(const Call& call, Arguments& arguments) const override {
    if (lambda.contract) lambda.contract->apply_to(arguments, call.context);
    return enter(call, arguments);
  }

  /// Runs the body with no regard to the signature. The result may be a `TailCall`.
  [[gnu::always_inline]] Value enter(const Call& call, Arguments& arguments) const {
    assert(lambda.slot_count >= lambda.parameter_count);
    const NestedCall nested(call.run);
    arguments.shrink(lambda.parameter_count);
    arguments.extend(lambda.slot_count);
    Frame frame{call.run, arguments.all().data(), &scope, call};
    return lambda.layout.is_on_heap() ? enter_on_heap(frame) : lambda.body->evaluate(frame, context);
  }

  const Lambda& lambda;
  const Value scope;
  const Value context;

 private:
  Value enter_on_heap(Frame& frame) const;
};

inline bool is_closure(const Value& value) {
  return value.is_function() && value.function().kind == FunctionKind::Closure;
}
inline const Closure& as_closure(const Value& value) { return static_cast<const Closure&>(value.function()); }

const Node* make_lambda(NodeStore& store, Lambda lambda);

/// Whether a lambda's result must go through `finish_call` before anyone sees it.
inline bool is_unfinished(const Value& result) {
  return result.kind() >= Kind::Array && (is_tail_call(result) || result.has(Value::returning));
}

/// Makes the tail calls that `result` leads to.
void finish_call(Value& result, const Call& call);

/// Blames an error that is leaving `callee` on its latest call.
void blame_callee(Error& error, Evaluation& run, const Value& callee);

/// `apply`, for a call that is written at `site`.
[[gnu::always_inline]] inline Value call_at(const CallSite& site, const Value& callee, const Call& call,
                                            Arguments& arguments) {
  const FunctionKind kind = callee.function().kind;
  const bool is_passed = callee.has(Value::passed);
  if (!is_passed && kind != FunctionKind::Regex && kind != FunctionKind::Continuation)
    record_call(call.run, callee, site);
  bool is_inside = kind == FunctionKind::Closure && !is_passed;
  try {
    // The usual callee is entered from here, which saves a level of calls and of handlers.
    Value result = is_inside ? as_closure(callee).invoke(call, arguments) : apply(callee, call, arguments);
    is_inside = false;
    if (is_unfinished(result)) {
      arguments.shrink(0);
      finish_call(result, call);
    }
    return result;
  } catch (Error& error) {
    if (is_inside) blame_callee(error, call.run, callee);
    blame_if_unplaced(error, site);
    throw;
  }
}

}  // namespace jsonata::engine
