#include "engine/eval/calls/closure.hpp"

namespace jsonata::engine {
namespace {

class LambdaNode final : public Node {
 public:
  explicit LambdaNode(Lambda lambda) : lambda_(std::move(lambda)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    return make_function<Closure>(lambda_, *frame.scope, context);
  }

 private:
  Lambda lambda_;
};

}  // namespace

Value Closure::enter_on_heap(Frame& frame) const {
  const OpenScope opened(frame, lambda.layout);
  for (const Lambda::MovedParameter& parameter : lambda.moved) {
    Value argument = std::move(frame.slots[parameter.argument]);
    if (lambda.layout.by_name) {
      bind_name(*frame.scope, parameter.name, argument);
    } else {
      parameter.slot.in(frame) = std::move(argument);
    }
  }
  return lambda.body->evaluate(frame, context);
}

const Node* make_lambda(NodeStore& store, Lambda lambda) { return store.make<LambdaNode>(std::move(lambda)); }

}  // namespace jsonata::engine
