#include "engine/eval/nodes/control.hpp"

#include "engine/eval/calls/apply.hpp"
#include "engine/eval/calls/closure.hpp"

namespace jsonata::engine {
namespace {

class Constant final : public Node {
 public:
  explicit Constant(Value value) : value_(std::move(value)) {}

  Value evaluate(Frame& /*frame*/, const Value& /*context*/) const override { return value_; }
  Leaf leaf() const override { return {Leaf::Start::Constant, 0, &value_}; }

 private:
  Value value_;
};

class BlockNode final : public CollapsingNode<BlockNode> {
 public:
  BlockNode(ScopeLayout layout, std::vector<const Node*> expressions)
      : layout_(layout), last_(expressions.back()), earlier_(std::move(expressions)) {
    earlier_.pop_back();
  }

  Value produce(Frame& frame, const Value& context) const {
    const OpenScope scope(frame, layout_);
    if (!earlier_.empty()) spend(earlier_.size());
    for (const Node* expression : earlier_) expression->evaluate(frame, context);
    return last_.evaluate(frame, context);
  }

 private:
  ScopeLayout layout_;
  Operand last_;
  std::vector<const Node*> earlier_;
};

/// `c ? t : e`
class Choice final : public CollapsingNode<Choice> {
 public:
  Choice(const Node* condition, const Node* result, const Node* otherwise)
      : condition_(condition), result_(result), otherwise_(otherwise) {}

  Value produce(Frame& frame, const Value& context) const {
    return (condition_.holds(frame, context) ? result_ : otherwise_).evaluate(frame, context);
  }

 private:
  Operand condition_;
  Operand result_;
  Operand otherwise_;
};

class Condition final : public CollapsingNode<Condition> {
 public:
  Condition(std::vector<Branch> branches, const Node* otherwise)
      : branches_(std::move(branches)), otherwise_(otherwise) {}

  Value produce(Frame& frame, const Value& context) const {
    spend(branches_.size());
    for (std::size_t index = 0; index < branches_.size(); ++index) {
      const Branch& branch = branches_[index];
      if (branch.test == syntax::Branch::Test::Then) {
        if (branch.condition->holds(frame, context)) return nested(branch.result->evaluate(frame, context), index);
      } else if (Value value = branch.condition->evaluate(frame, context); passes(frame, context, branch, value)) {
        return nested(branch.result != nullptr ? branch.result->evaluate(frame, context) : std::move(value), index);
      }
    }
    return nested(otherwise_->evaluate(frame, context), branches_.size() - 1);
  }

 private:
  bool passes(Frame& frame, const Value& context, const Branch& branch, const Value& value) const {
    if (branch.test == syntax::Branch::Test::Truthy) return is_truthy(value);
    if (branch.exists == nullptr) return !value.is_missing();
    const Value exists = branch.exists->evaluate(frame, context);
    if (!exists.is_function()) fail_not_a_function(exists, exists_site_, "");
    Arguments arguments;
    arguments.push(value);
    return is_truthy(call_at(exists_site_, exists, frame.call_with(context), arguments));
  }

  /// Each later branch is the `else` of the one before, which collapses its result once more.
  static Value nested(Value result, std::size_t levels) {
    for (; levels > 0 && result.is_sequence() && result.size() <= 1; --levels) collapse_in_place(result);
    return result;
  }

  std::vector<Branch> branches_;
  const Node* otherwise_;
  CallSite exists_site_{{}, "exists"};  ///< The call that `??` stands for has no position.
};

class StackCheck final : public Node {
 public:
  explicit StackCheck(const Node* inner) : inner_(inner) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    if (stack_is_low()) {
      if (frame.run.depth > 1) NestedCall::fail_too_deep(frame.run);
      fail_nesting(0, "the expression");
    }
    spend(8);
    return inner_->evaluate(frame, context);
  }

 private:
  const Node* inner_;
};

}  // namespace

const Node* make_constant(NodeStore& store, Value value) { return store.make<Constant>(std::move(value)); }

const Node* make_block(NodeStore& store, ScopeLayout layout, std::vector<const Node*> expressions) {
  return expressions.empty() ? make_constant(store, {}) : store.make<BlockNode>(layout, std::move(expressions));
}

const Node* make_condition(NodeStore& store, std::vector<Branch> branches, const Node* otherwise) {
  if (otherwise == nullptr) otherwise = make_constant(store, {});
  if (branches.size() == 1 && branches[0].test == syntax::Branch::Test::Then) {
    return store.make<Choice>(branches[0].condition, branches[0].result, otherwise);
  }
  return store.make<Condition>(std::move(branches), otherwise);
}

const Node* make_stack_check(NodeStore& store, const Node* inner) { return store.make<StackCheck>(inner); }

}  // namespace jsonata::engine
