#include "engine/eval/shortcuts/remembered.hpp"

namespace jsonata::engine {
namespace {

class Remembered final : public Node {
 public:
  Remembered(LatestWalk latest, Movable walk) : latest_(latest), source_(latest.source), walk_(std::move(walk)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value source = source_.evaluate(frame, context);
    // A transform changes objects as it goes.
    if (!source.is_container() || !is_free_to_hold(source) || frame.run.is_transforming() ||
        (latest_.repeats_for_array && context.is_array())) {
      return walk_.evaluate_in_turn(frame, context);
    }
    Value& latest_source = latest_.latest_source.in(frame);
    Value& latest_result = latest_.latest_result.in(frame);
    if (latest_source.words() == source.words()) {
      Heap::current().taken.add(Optimisation::RememberWalks);
      return latest_result;
    }
    Value result = walk_.evaluate_in_turn(frame, context);
    // A function here is a tail call that is still to be made, not the answer.
    if (!result.is_function()) {
      latest_source = std::move(source);
      latest_result = result;
    }
    return result;
  }

 private:
  LatestWalk latest_;
  Operand source_;
  Movable walk_;
};

}  // namespace

const Node* make_remembered(NodeStore& store, LatestWalk latest, Movable walk) {
  return store.make<Remembered>(latest, std::move(walk));
}

}  // namespace jsonata::engine
