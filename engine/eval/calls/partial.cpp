#include "engine/eval/calls/partial.hpp"

#include <algorithm>

#include "engine/eval/calls/closure.hpp"
#include "engine/value/describe.hpp"

namespace jsonata::engine {
namespace {

bool is_transform(const Closure& closure) { return closure.lambda.contract && closure.lambda.contract->is_strict(); }

/// How many of the written arguments a function takes: the others are dropped.
std::size_t usable_count(const Value& callee, std::size_t written) {
  const BuiltinFunction* builtin = as_builtin(callee);
  if (builtin == nullptr)
    return callee.has(Value::counted) ? std::min<std::size_t>(written, callee.function().arity) : written;
  const std::vector<Parameter>& parameters = builtin->contract.signature().parameters;
  return !parameters.empty() && parameters.back().repeats ? written : std::min(written, parameters.size());
}

class Partial final : public Function {
 public:
  Partial(Value callee, Value given, const std::vector<bool>& is_open, std::size_t open_count)
      : Function(FunctionKind::Partial, open_count),
        callee_(std::move(callee)),
        given_(std::move(given)),
        is_open_(is_open) {}

  Value invoke(const Call& call, Arguments& arguments) const override {
    arguments.extend(arity);
    Arguments all;
    for (std::size_t index = 0, next = 0; index < given_.size(); ++index) {
      all.push(is_open_[index] ? Value(std::move(arguments[next++])) : Value(given_.items()[index]));
    }
    // A lambda loses its signature, which a transform does not, and a built-in does not take the context.
    if (is_closure(callee_) && !is_transform(as_closure(callee_))) return as_closure(callee_).enter(call, all);
    if (const BuiltinFunction* builtin = as_builtin(callee_)) {
      const std::vector<Parameter>& parameters = builtin->contract.signature().parameters;
      all.extend(parameters.size());
      const Parameter* last = all.size() == parameters.size() && all.size() > 0 ? &parameters.back() : nullptr;
      if (last != nullptr && last->optional && all.all().back().is_missing() &&
          !all.all().back().has(Value::names_extension)) {
        all.shrink(all.size() - (last->takes_context ? 0 : 1));
      }
    }
    const NestedCall nested(call.run);
    if (callee_.function().kind == FunctionKind::Partial) return callee_.function().invoke(call, all);
    const Value no_context;
    return callee_.function().invoke({call.run, no_context, call.scope}, all);
  }

 private:
  Value callee_;
  Value given_;
  const std::vector<bool>& is_open_;
};

class PartialNode final : public Node {
 public:
  PartialNode(CallParts parts, std::vector<bool> is_open) : parts_(std::move(parts)), is_open_(std::move(is_open)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    ArrayBuilder written(is_open_.size());
    spend(is_open_.size());
    for (const Operand& argument : parts_.arguments) written.push(argument.evaluate(frame, context));
    Value callee = parts_.callee->evaluate(frame, context);
    if (callee.is_missing()) check_namesake(frame, parts_, "T1007");
    if (!reveal_extension(callee)) {
      Error error("T1008", "only a function can be partly applied, but this is " + describe(callee));
      error.token = parts_.site.token;
      throw std::move(error.at(parts_.site.place).with_hint(parts_.hint));
    }
    const std::size_t count = usable_count(callee, is_open_.size());
    ArrayBuilder given(count);
    given.push_all(written.items().first(count));
    const auto open = std::count(is_open_.begin(), is_open_.begin() + static_cast<std::ptrdiff_t>(count), true);
    return make_function<Partial>(std::move(callee), given.finish(), is_open_, static_cast<std::size_t>(open));
  }

 private:
  CallParts parts_;
  std::vector<bool> is_open_;
};

class Composition final : public Function {
 public:
  Composition(Value first, Value second)
      : Function(FunctionKind::Other, 1), first_(std::move(first)), second_(std::move(second)) {}

  Value invoke(const Call& call, Arguments& arguments) const override {
    // A quirk: the reference composes with a lambda of its own, and errors have the tokens and positions of that.
    struct Sites {
      CallSite first{{0, 0, 39}, "f"};
      CallSite second{{0, 0, 35}, "g"};
      std::string no_hint;
    };
    static const auto* const sites = new Sites;
    const NestedCall nested(call.run);
    arguments.extend(1);
    arguments.shrink(1);
    collapse_in_place(arguments[0]);
    if (arguments[0].is_function()) arguments[0].add_flags(Value::passed);
    try {
      Value between = call_at(sites->first, first_, {call.run, call.run.null, call.scope}, arguments);
      collapse_in_place(between);
      return make_function<TailCall>(second_, wrap_in_array(std::move(between)), sites->second, sites->no_hint);
    } catch (Error&) {
      call.run.failed_in_tail_call = true;
      throw;
    }
  }

 private:
  Value first_;
  Value second_;
};

}  // namespace

const Node* make_partial(NodeStore& store, CallParts parts, std::vector<bool> is_open) {
  return store.make<PartialNode>(std::move(parts), std::move(is_open));
}

Value compose(Value first, Value second) { return make_function<Composition>(std::move(first), std::move(second)); }

}  // namespace jsonata::engine
