#include "engine/eval/shortcuts/hoisted.hpp"

#include <algorithm>

#include "engine/eval/shortcuts/novelty.hpp"
#include "engine/value/identity.hpp"

namespace jsonata::engine {
namespace {

class Hoisted final : public Node {
 public:
  Hoisted(Hoisting hoisting, Movable invariant) : hoisting_(std::move(hoisting)), invariant_(invariant) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    const Value& kept = hoisting_.kept.in(frame);
    if (!kept.is_assigned() || is_outdated(frame)) return evaluate_and_keep(frame, context);
    Heap::current().taken.add(Optimisation::Hoist);
    return hoisting_.is_new && hoisting_.is_new->in(frame).truth() ? as_new_container(kept) : kept;
  }

 private:
  Value evaluate_and_keep(Frame& frame, const Value& context) const {
    Novelty novelty(hoisting_.exposure != Exposure::Nothing);
    Value result = invariant_.evaluate_in_turn(frame, context);
    if (!has_settled_inputs(frame)) return result;
    const bool may_be_compared = hoisting_.exposure != Exposure::Nothing && result.kind() >= Kind::Array;
    if (may_be_compared && !(novelty.can_tell() && may_stand_for_another(result, novelty))) return result;
    if (hoisting_.is_new) hoisting_.is_new->in(frame) = Value::boolean(novelty.is_new(result));
    if (hoisting_.changes) {
      hoisting_.changes->in(frame) = may_be_outdated(frame) ? Value::count(frame.run.changes) : Value();
    }
    hoisting_.kept.in(frame) = as_assigned(result);
    return result;
  }

  /// A closure that is made within a transform may be called again once that has changed the objects in its scope.
  bool may_be_outdated(Frame& frame) const {
    return frame.run.is_transforming() &&
           hoisting_.kept.scope_in(frame).block().generation >= frame.run.changing_generation;
  }
  bool is_outdated(Frame& frame) const {
    if (!hoisting_.changes) return false;
    const Value& changes = hoisting_.changes->in(frame);
    return changes.is_double() && changes.as_double() != static_cast<double>(frame.run.changes);
  }

  bool has_settled_inputs(Frame& frame) const {
    return std::all_of(hoisting_.needs.begin(), hoisting_.needs.end(),
                       [&](const Slot& slot) { return slot.in(frame).is_assigned(); });
  }

  bool may_stand_for_another(const Value& result, Novelty& novelty) const {
    if (novelty.is_old(result)) return true;
    if (result.is_function() || result.has(Value::tuples)) return false;  // A path changes its tuples.
    if (!hoisting_.compares_identity) return novelty.equals_a_second(result);
    return novelty.is_new(result) && novelty.has_only_old_parts(result);
  }

  Hoisting hoisting_;
  Movable invariant_;
};

}  // namespace

const Node* make_hoisted(NodeStore& store, Hoisting hoisting, Movable invariant) {
  return store.make<Hoisted>(std::move(hoisting), invariant);
}

}  // namespace jsonata::engine
