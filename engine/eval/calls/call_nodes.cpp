#include "engine/eval/calls/call_nodes.hpp"

#include "engine/eval/calls/closure.hpp"
#include "engine/eval/calls/partial.hpp"
#include "engine/value/describe.hpp"

namespace jsonata::engine {
namespace {

/// What all the forms of call share.
class Caller {
 public:
  explicit Caller(CallParts parts) : parts_(std::move(parts)), callee_(parts_.callee) {
    const Leaf callee = parts_.callee->leaf();
    if (callee.start == Leaf::Start::Constant) builtin_ = as_builtin(*callee.constant);
  }

  /// `arguments` may hold a first one already.
  [[gnu::always_inline]] Value call(Frame& frame, const Value& context, Arguments& arguments) const {
    if (builtin_ != nullptr) {
      evaluate_arguments<false>(frame, context, arguments);
      return call_builtin<false>(frame.call_with(context), arguments);
    }
    Value callee = parts_.callee_slot && parts_.callee_slot->in(frame).is_function() ? parts_.callee_slot->in(frame)
                                                                                     : callee_.evaluate(frame, context);
    if (callee.is_missing()) check_namesake(frame, parts_, "T1005");
    evaluate_arguments<false>(frame, context, arguments);
    if (!callee.is_function() && !reveal_extension(callee)) fail_not_a_function(callee, parts_.site, parts_.hint);
    return call_at(parts_.site, callee, frame.call_with(context), arguments);
  }

 protected:
  template <bool is_tail>
  [[gnu::always_inline]] void evaluate_arguments(Frame& frame, const Value& context, Arguments& arguments) const {
    for (const Operand& operand : parts_.arguments) {
      arguments.emplace([&] { return evaluate_argument<is_tail>(operand, frame, context); });
    }
  }

  template <bool is_tail>
  Value call_builtin(const Call& call, Arguments& arguments) const {
    return call_builtin_at<is_tail>(parts_.site, *builtin_, call.run, arguments.size(),
                                    [&] { return builtin_->invoke(call, arguments); });
  }

  CallParts parts_;
  Operand callee_;
  const BuiltinFunction* builtin_ = nullptr;
};

class CallNode final : public CollapsingNode<CallNode>, Caller {
 public:
  using Caller::Caller;

  [[gnu::always_inline]] Value produce(Frame& frame, const Value& context) const {
    Arguments arguments;
    return call(frame, context, arguments);
  }
};

class TailCallNode final : public Node, Caller {
 public:
  TailCallNode(CallParts parts, bool is_filtered) : Caller(std::move(parts)), is_filtered_(is_filtered) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    if (builtin_ != nullptr && !is_filtered_)
      return end_with_builtin(frame.run, [&] { return call_at_once(frame, context); });
    try {
      return defer(frame, context);
    } catch (Error&) {
      frame.run.failed_in_tail_call = !is_filtered_;
      throw;
    }
  }

 private:
  Value call_at_once(Frame& frame, const Value& context) const {
    Arguments arguments;
    evaluate_arguments<true>(frame, context, arguments);
    return call_builtin<true>(frame.caller, arguments);
  }

  Value defer(Frame& frame, const Value& context) const {
    Value callee = callee_.evaluate(frame, context);
    ArrayBuilder arguments(parts_.arguments.size());
    spend(parts_.arguments.size());
    for (const Operand& operand : parts_.arguments) arguments.push(operand.evaluate(frame, context));
    return make_function<TailCall>(std::move(callee), arguments.finish(), parts_.site, parts_.hint);
  }

  bool is_filtered_;
};

/// Either form of `~>`. `Derived` has `Value apply_to(Frame&, const Value& context, Value left) const`.
template <typename Derived>
class Application : public Link {
 public:
  Application(const Node* left, bool keep_array) : left_(left), keep_array_(keep_array) {}

  Value evaluate(Frame& frame, const Value& context) const final {
    return follow(frame, context, left_.evaluate(frame, context));
  }
  Value evaluate_raw(Frame& frame, const Value& context) const final {
    return static_cast<const Derived*>(this)->apply_to(frame, context, left_.evaluate(frame, context));
  }
  Value follow(Frame& frame, const Value& context, Value left) const final {
    Value result = static_cast<const Derived*>(this)->apply_to(frame, context, std::move(left));
    if (keep_array_ && result.is_sequence()) result.add_flags(Value::keep_singleton);
    collapse_in_place(result);
    return result;
  }

 private:
  Operand left_;
  bool keep_array_;
};

class AppliedCall final : public Application<AppliedCall>, Caller {
 public:
  AppliedCall(const Node* left, CallParts parts, bool keep_array)
      : Application(left, keep_array), Caller(std::move(parts)) {}

  Value apply_to(Frame& frame, const Value& context, Value left) const {
    Arguments arguments;
    arguments.push(std::move(left));
    return call(frame, context, arguments);
  }
};

class AppliedValue final : public Application<AppliedValue> {
 public:
  AppliedValue(const Node* left, CallParts right, bool keep_array)
      : Application(left, keep_array), right_(std::move(right)) {}

  Value apply_to(Frame& frame, const Value& context, Value left) const {
    Value function = right_.callee->evaluate(frame, context);
    if (!reveal_extension(function)) {
      throw Error("T2006", "the right side of `~>` must be a function, but is " + describe(function))
          .at(right_.site.place)
          .with_hint(right_.hint);
    }
    if (left.is_function()) return compose(std::move(left), std::move(function));
    Arguments arguments;
    arguments.push(std::move(left));
    try {
      return apply(function, frame.call_with(frame.run.null), arguments);
    } catch (Error& error) {
      if (!error.origin) error.origin = right_.site.place;
      throw;
    }
  }

 private:
  CallParts right_;
};

}  // namespace

void check_namesake(Frame& frame, const CallParts& parts, const char* code) {
  if (parts.namesake == nullptr) return;
  const Value namesake = parts.namesake->evaluate(frame, {});
  if (namesake.kind() < Kind::Array && !is_truthy(namesake)) return;
  Error error(code, "there is no function in the field " + quote_briefly(*parts.site.token));
  error.hint = "a function's name starts with a dollar sign: $" + *parts.site.token;
  throw std::move(error.at(parts.site.place, *parts.site.token));
}

const Node* make_call(NodeStore& store, CallParts parts) { return store.make<CallNode>(std::move(parts)); }
const Node* make_tail_call(NodeStore& store, CallParts parts, bool is_filtered) {
  return store.make<TailCallNode>(std::move(parts), is_filtered);
}
const Link* make_applied_call(NodeStore& store, const Node* left, CallParts parts, bool keep_array) {
  return store.make<AppliedCall>(left, std::move(parts), keep_array);
}
const Link* make_application(NodeStore& store, const Node* left, CallParts right, bool keep_array) {
  return store.make<AppliedValue>(left, std::move(right), keep_array);
}

}  // namespace jsonata::engine
