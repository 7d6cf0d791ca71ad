#include "engine/eval/shortcuts/in_place.hpp"

#include <algorithm>

#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// A shorter array is as quickly copied.
constexpr std::size_t fewest_extended = threshold(16, 1);

class AppendingArray final : public Node {
 public:
  AppendingArray(std::vector<ArrayItem> items, bool constructs)
      : items_(std::move(items)), flags_(constructs ? Value::constructed : 0) {
    assert(!items_.empty() && !items_[0].is_nested);
  }

  Value evaluate(Frame& frame, const Value& context) const override {
    Value first = items_[0].value.evaluate(frame, context);
    const std::span<const ArrayItem> others = std::span(items_).subspan(1);
    if (first.is_array()) Heap::current().check_sequence(first.size());
    ArrayBuilder array(items_.size());
    if (!first.is_array() || first.size() < fewest_extended) {
      if (!first.is_missing()) array.push_flattened(std::move(first));
      add_array_items(frame, context, others, array);
      return array.finish(flags_);
    }
    add_array_items(frame, context, others, array);
    Value all = append(std::move(first), array.finish());
    all.add_flags(flags_);
    return all;
  }

 private:
  std::vector<ArrayItem> items_;
  Value::Flags flags_;
};

class Releasing final : public Node {
 public:
  Releasing(const Node* argument, std::uint32_t slot, Value member)
      : argument_(argument), slot_(slot), member_(std::move(member)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value result = argument_->evaluate(frame, context);
    Value& variable = frame.slots[slot_];
    if (member_.is_missing()) {
      variable = Value();
    } else if (variable.is_object() && variable.is_unique()) {
      if (const Value* member = variable.object().find(member_.text())) const_cast<Value&>(*member) = Value::null();
    }
    return result;
  }

 private:
  const Node* argument_;
  std::uint32_t slot_;
  Value member_;
};

class Finishing final : public Node {
 public:
  Finishing(const Node* operand, FinishedFrame finished) : operand_(operand), finished_(finished) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value result = operand_.evaluate(frame, context);
    std::fill_n(frame.slots, finished_.slot_count, Value());
    const Value* scope = frame.scope;
    // Each is held by whoever opened it, and all but the innermost by the scope inside it too.
    for (std::uint32_t level = 0; level < finished_.scope_count && scope->block().references == (level == 0 ? 1 : 2);
         ++level) {
      const std::span<Value> variables = slots_of(*scope);
      std::fill(variables.begin(), variables.end(), Value());
      scope = scope->items().data();
    }
    return result;
  }

 private:
  Operand operand_;
  FinishedFrame finished_;
};

}  // namespace

const Node* make_appending_array(NodeStore& store, std::vector<ArrayItem> items, bool constructs) {
  return store.make<AppendingArray>(std::move(items), constructs);
}

const Node* make_releasing(NodeStore& store, const Node* argument, std::uint32_t slot, Value member) {
  return store.make<Releasing>(argument, slot, std::move(member));
}

const Node* make_finishing(NodeStore& store, const Node* operand, FinishedFrame finished) {
  return store.make<Finishing>(operand, finished);
}

}  // namespace jsonata::engine
