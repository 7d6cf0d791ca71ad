#include "engine/eval/calls/apply.hpp"

#include "engine/eval/calls/closure.hpp"
#include "engine/value/describe.hpp"

namespace jsonata::engine {
namespace {

[[gnu::always_inline]] inline Value invoke(const Value& callee, const Call& call, Arguments& arguments) {
  try {
    return is_closure(callee) ? as_closure(callee).invoke(call, arguments) : callee.function().invoke(call, arguments);
  } catch (Error& error) {
    blame_callee(error, call.run, callee);
    throw;
  }
}

/// Takes the arguments, so that a value which nothing else holds stays unique.
void take_arguments(const Value& tail_call, Arguments& arguments) {
  const Value& given = static_cast<const TailCall&>(tail_call.function()).arguments;
  for (const Value& argument : given.items()) {
    arguments.push(tail_call.is_unique() && given.is_unique() ? Value(std::move(const_cast<Value&>(argument)))
                                                              : Value(argument));
  }
}

}  // namespace

Value apply(const Value& callee, const Call& call, Arguments& arguments) {
  assert(callee.is_function());
  if (!is_closure(callee)) spend();  // A closure does, as a nested call.
  const Call inner{call.run, callee.has(Value::passed) ? call.run.null : call.context, call.scope};
  Value result = invoke(callee, inner, arguments);
  if (is_unfinished(result)) {
    arguments.shrink(0);
    finish_call(result, inner);
  }
  return result;
}

void finish_call(Value& result, const Call& call) {
  // From the first callee that has been passed, the rest of the loop is within that call.
  const CallSite* passed_at = nullptr;
  try {
    while (is_tail_call(result)) {
      const auto& tail = static_cast<const TailCall&>(result.function());
      Value callee = tail.callee;
      if (!reveal_extension(callee)) fail_not_a_function(callee, tail.site, tail.hint);
      if (!callee.has(Value::passed)) {
        record_call(call.run, callee, tail.site);
      } else if (passed_at == nullptr) {
        passed_at = &tail.site;
      }
      Arguments arguments;
      take_arguments(result, arguments);
      result = invoke(callee, {call.run, passed_at != nullptr ? call.run.null : call.context, call.scope}, arguments);
    }
  } catch (Error& error) {
    blame(error, passed_at);
    throw;
  }
  if (result.has(Value::returning)) {
    result.remove_flags(Value::returning);
    result.add_flags(Value::sequence);
  }
}

void blame_callee(Error& error, Evaluation& run, const Value& callee) {
  if (std::exchange(run.failed_in_tail_call, false)) return;
  const BuiltinFunction* builtin = as_builtin(callee);
  blame(error, builtin != nullptr ? run.latest_site(*builtin) : callee.function().latest_site);
}

void blame(Error& error, const CallSite* site) {
  if (site == nullptr) return;
  if (!error.token) error.token = site->token;
  if (site->place.position != 0) error.position = site->place.position;
  if (!error.origin && site->place.end != 0) error.origin = site->place;
}

void blame_if_unplaced(Error& error, const CallSite& site) {
  const auto position = error.position;
  if (error.token && error.token->empty()) error.token.reset();
  blame(error, &site);
  if (position.value_or(0) != 0) error.position = position;
}

void fail_not_a_function(const Value& callee, const CallSite& site, const std::string& hint) {
  const bool is_named = site.token && !site.token->empty() && *site.token != "(";
  Error error("T1006", is_named && callee.is_missing()
                           ? "there is no function named " + quote_briefly(*site.token)
                           : "only a function can be called, but this is " + describe(callee));
  error.hint = hint;
  blame(error, &site);
  throw std::move(error);
}

void NestedCall::fail_too_deep(const Evaluation& run) {
  throw Error("D1011", run.depth >= run.max_depth
                           ? "function calls are nested more than " + std::to_string(run.max_depth) + " deep"
                           : "function calls are nested too deeply for this thread's stack")
      .with_hint("check that the recursion ends; a call that is the last thing a function does needs no depth");
}

Value TailCall::invoke(const Call& /*call*/, Arguments& /*ignored*/) const {
  return make_function<TailCall>(callee, arguments, site, hint);
}

// A lambda that has not been passed keeps its own context when a built-in calls it.
Callback::Callback(const Call& call, const Value& function)
    : call_(call), function_(function), context_(is_closure(function) ? as_closure(function).context : call.run.null) {}

}  // namespace jsonata::engine
