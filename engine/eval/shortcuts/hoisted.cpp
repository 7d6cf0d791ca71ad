#include "engine/eval/shortcuts/hoisted.hpp"

#include <algorithm>

#include "engine/value/identity.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// Looking through a longer array that the evaluation did not build could cost more than keeping the result saves.
constexpr std::size_t most_older_parts = threshold(64, 3);

/// Sorts the containers and functions of a result into those that its evaluation made, and those that were there
/// before.
class Novelty {
 public:
  /// Make it before the evaluation.
  explicit Novelty(std::uint32_t generation) : generation_(generation), earlier_marks_(Heap::current().marks_given) {}

  bool is_new(const Value& value) const {
    return value.kind() >= Kind::Array && value.has(Value::counted) && value.block().generation >= generation_;
  }
  /// A mark makes a new value of older storage. So a marked value is surely old only if the evaluation gave no mark.
  bool is_old(const Value& value) const {
    return value.kind() < Kind::Array ||
           (!is_new(value) && (!value.is_marked() || Heap::current().marks_given == earlier_marks_));
  }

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
    if (!is_new(value) && parts.size() > most_older_parts) return false;
    if (!value.is_unique()) {
      if (!checked_parts_) checked_parts_.emplace();
      std::size_t& checked = (*checked_parts_)[value.storage()];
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
  std::uint64_t earlier_marks_;
  std::optional<ScratchMap<const void*, std::size_t>> checked_parts_;  ///< Sharing can be exponential.
};

class Hoisted final : public Node {
 public:
  Hoisted(Hoisting hoisting, Movable invariant) : hoisting_(std::move(hoisting)), invariant_(std::move(invariant)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    const Value& kept = hoisting_.kept.in(frame);
    if (!kept.is_assigned() || is_outdated(frame)) return evaluate_and_keep(frame, context);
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
  return store.make<Hoisted>(std::move(hoisting), std::move(invariant));
}

}  // namespace jsonata::engine
