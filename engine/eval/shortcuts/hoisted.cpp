#include "engine/eval/shortcuts/hoisted.hpp"

#include <algorithm>

#include "engine/value/identity.hpp"
#include "engine/value/stack.hpp"

namespace jsonata::engine {
namespace {

/// Sorts the containers and functions of a result into those that its evaluation made, and those that were there
/// before.
class Novelty {
 public:
  explicit Novelty(std::uint32_t generation) : generation_(generation) {}

  bool is_new(const Value& value) const {
    return value.kind() >= Kind::Array && value.has(Value::counted) && value.block().generation >= generation_;
  }
  /// A marked value on older storage may be either.
  bool is_old(const Value& value) const { return value.kind() < Kind::Array || !(is_new(value) || value.is_marked()); }

  bool has_only_old_parts(const Value& container) const {
    const Items parts = parts_of(container);
    return std::all_of(parts.begin(), parts.end(), spending([&](const Value& part) { return is_old(part); }));
  }

  /// Whether `=` would find it equal to what a second evaluation gave: it has no new function, and no NaN in a new
  /// container.
  bool equals_a_second(const Value& value, unsigned depth = 1) {
    if (is_old(value)) return true;
    if (value.is_function() || is_too_deep(depth)) return false;
    const Items parts = parts_of(value);
    if (!value.is_unique()) {
      std::size_t& checked = checked_parts_[value.storage()];
      if (checked >= parts.size()) return true;
      checked = parts.size();
    }
    return std::all_of(parts.begin(), parts.end(),
                       spending([&](const Value& part) { return !is_nan(part) && equals_a_second(part, depth + 1); }));
  }

 private:
  static Items parts_of(const Value& container) {
    return container.is_array() ? container.items() : container.object().values();
  }

  std::uint32_t generation_;
  ScratchMap<const void*, std::size_t> checked_parts_;  ///< Sharing can be exponential.
};

class Hoisted final : public Node {
 public:
  Hoisted(Hoisting hoisting, Movable invariant) : hoisting_(std::move(hoisting)), invariant_(std::move(invariant)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    const Value& kept = hoisting_.kept.in(frame);
    if (!kept.is_assigned()) return evaluate_and_keep(frame, context);
    Heap::current().taken.add(Optimisation::Hoist);
    return hoisting_.is_new && hoisting_.is_new->in(frame).truth() ? as_new_container(kept) : kept;
  }

 private:
  Value evaluate_and_keep(Frame& frame, const Value& context) const {
    Heap& heap = Heap::current();
    const bool can_tell_new = hoisting_.exposure != Exposure::Nothing && heap.has_spare_generations();
    Novelty novelty(can_tell_new ? heap.begin_generation() : 0);
    Value result = invariant_.evaluate_in_turn(frame, context);
    if (!has_settled_inputs(frame)) return result;
    const bool may_be_compared = hoisting_.exposure != Exposure::Nothing && result.kind() >= Kind::Array;
    if (may_be_compared && !(can_tell_new && may_stand_for_another(result, novelty))) return result;
    if (hoisting_.is_new) hoisting_.is_new->in(frame) = Value::boolean(novelty.is_new(result));
    hoisting_.kept.in(frame) = as_assigned(result);
    return result;
  }

  bool has_settled_inputs(Frame& frame) const {
    // A closure that is made within a transform may be called again once that has changed the objects in its scope.
    if (frame.run.is_transforming() && hoisting_.kept.hops != Slot::in_frame &&
        hoisting_.kept.scope_in(frame).block().generation >= frame.run.changing_generation) {
      return false;
    }
    return std::all_of(hoisting_.needs.begin(), hoisting_.needs.end(),
                       [&](const Slot& slot) { return slot.in(frame).is_assigned(); });
  }

  bool may_stand_for_another(const Value& result, Novelty& novelty) const {
    if (novelty.is_old(result)) return true;
    if (result.is_function() || result.has(Value::tuples)) return false;  // A path changes its tuples.
    if (!hoisting_.compares_identity) return novelty.equals_a_second(result);
    return (novelty.is_new(result) || hoisting_.exposure == Exposure::Parts) && novelty.has_only_old_parts(result);
  }

  Hoisting hoisting_;
  Movable invariant_;
};

}  // namespace

const Node* make_hoisted(NodeStore& store, Hoisting hoisting, Movable invariant) {
  return store.make<Hoisted>(std::move(hoisting), std::move(invariant));
}

}  // namespace jsonata::engine
