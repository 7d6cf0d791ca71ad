#include "engine/eval/remembered.hpp"

#include "engine/eval/evaluation.hpp"

namespace jsonata::engine {
namespace {

class Remembered final : public Node {
 public:
  Remembered(Memory memory, const Node* walk) : memory_(memory), source_(memory.source), walk_(walk) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value source = source_.evaluate(frame, context);
    // Holding a built object would keep `$merge` from extending it, and a transform changes objects as it goes.
    const bool may_hold = source.is_array() || (source.is_object() && !source.has(Value::counted));
    if (!may_hold || frame.run.oldest_open_edition != 0 || (memory_.repeats_for_array && context.is_array()))
      return walk_->evaluate(frame, context);

    // A tail call empties the scopes that lead to these.
    Value& latest_source = memory_.latest_source.in(frame);
    Value& latest_result = memory_.latest_result.in(frame);
    if (latest_source.words() == source.words()) return latest_result;
    Value result = walk_->evaluate(frame, context);
    if (!result.is_function()) {  // A tail call that is still to be made.
      latest_source = std::move(source);
      latest_result = result;
    }
    return result;
  }

 private:
  Memory memory_;
  Operand source_;
  const Node* walk_;
};

}  // namespace

const Node* make_remembered(NodeStore& store, Memory memory, const Node* walk) {
  return store.make<Remembered>(memory, walk);
}

}  // namespace jsonata::engine
