#include "engine/eval/shortcuts/direct_calls.hpp"

#include <algorithm>
#include <array>

#include "engine/eval/calls/apply.hpp"

namespace jsonata::engine {
namespace {

constexpr std::size_t most_direct_parameters = 4;

/// What a parameter takes with no change.
class Gate {
 public:
  explicit Gate(const Parameter& parameter) {
    for (unsigned kind = 0; kind < types_by_kind.size(); ++kind) {
      const TypeSet type = types_by_kind[kind] & parameter.accepts;
      if ((type & (parameter.is_array ? types::array | types::missing : ~TypeSet{0})) != 0) kinds_ |= 1U << kind;
    }
    checks_items_ = parameter.is_array && parameter.has_item_type;
    if (checks_items_ && !parameter.item_type.empty()) item_type_ = type_of_symbol(parameter.item_type[0]);
  }

  [[gnu::always_inline]] bool admits(const Value& argument) const {
    if ((kinds_ >> static_cast<unsigned>(argument.kind()) & 1) == 0) return false;
    return !checks_items_ || argument.is_missing() || admits_all(argument.items());
  }

 private:
  bool admits_all(Items items) const {
    bool all_fit = true;
    for_each_part(items, [&](Items part) {
      for (const Value& item : part) all_fit &= type_of(item) == item_type_;
    });
    return all_fit;
  }

  unsigned kinds_ = 0;
  bool checks_items_ = false;
  TypeSet item_type_ = 0;
};

[[gnu::noinline]] Value invoke_with(const BuiltinFunction& builtin, const Call& call, std::span<Value> given) {
  Arguments arguments;
  for (Value& argument : given) arguments.push(std::move(argument));
  return builtin.invoke(call, arguments);
}

/// `count` arguments, for a function with `all` parameters.
template <std::size_t count, std::size_t all>
class DirectCall final : public Node {
 public:
  template <std::size_t... index>
  DirectCall(const BuiltinFunction& builtin, const CallParts& parts, bool is_tail,
             std::index_sequence<index...> /*indexes*/)
      : builtin_(builtin),
        operands_{parts.arguments[index]...},
        gates_{Gate(builtin.contract.signature().parameters[index])...},
        is_tail_(is_tail),
        site_(parts.site) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    if (is_tail_) return evaluate_raw(frame, context);
    Value result = call<false>(frame, context, std::make_index_sequence<count>());
    collapse_in_place(result);
    return result;
  }
  [[gnu::noinline]] Value evaluate_raw(Frame& frame, const Value& context) const override {
    constexpr auto indexes = std::make_index_sequence<count>();
    if (!is_tail_) return call<false>(frame, context, indexes);
    return end_with_builtin(frame.run, [&] { return call<true>(frame, context, indexes); });
  }

 private:
  template <bool is_tail, std::size_t... index>
  [[gnu::always_inline]] Value call(Frame& frame, const Value& context,
                                    std::index_sequence<index...> /*indexes*/) const {
    std::array<Value, all> arguments{evaluate_argument<is_tail>(operands_[index], frame, context)...};
    const Call call = is_tail ? frame.caller : frame.call_with(context);
    return call_builtin_at<is_tail>(
        site_, builtin_, call.run, count, [&]() __attribute__((always_inline)) {
          return (gates_[index].admits(arguments[index]) && ...)
                     ? builtin_.row.run(call, arguments)
                     : invoke_with(builtin_, call, {arguments.data(), count});
        });
  }

  const BuiltinFunction& builtin_;
  std::array<Operand, count> operands_;
  std::array<Gate, count> gates_;
  bool is_tail_;
  CallSite site_;
};

template <std::size_t count, std::size_t all>
const Node* make_sized_call(NodeStore& store, const BuiltinFunction& builtin, const CallParts& parts, bool is_tail) {
  if (parts.arguments.size() == count && builtin.contract.signature().parameters.size() == all) {
    return store.make<DirectCall<count, all>>(builtin, parts, is_tail, std::make_index_sequence<count>());
  }
  if constexpr (count < all) {
    return make_sized_call<count + 1, all>(store, builtin, parts, is_tail);
  } else if constexpr (all < most_direct_parameters) {
    return make_sized_call<1, all + 1>(store, builtin, parts, is_tail);
  } else {
    return nullptr;
  }
}

class PresenceTest final : public Node {
 public:
  explicit PresenceTest(const Operand& argument) : argument_(argument) {}

  Value evaluate(Frame& frame, const Value& context) const override { return Value::boolean(holds(frame, context)); }
  bool holds(Frame& frame, const Value& context) const override {
    const Value* there = argument_.peek(frame, context);
    return !(there != nullptr ? there->is_missing() : argument_.node().evaluate(frame, context).is_missing());
  }

 private:
  Operand argument_;
};

}  // namespace

const Node* make_direct_call(NodeStore& store, const BuiltinFunction& builtin, const CallParts& parts, bool is_tail) {
  if (!builtin.contract.takes_in_place(parts.arguments.size())) return nullptr;
  return make_sized_call<1, 1>(store, builtin, parts, is_tail);
}

const Node* make_presence_test(NodeStore& store, const Operand& argument) { return store.make<PresenceTest>(argument); }

}  // namespace jsonata::engine
