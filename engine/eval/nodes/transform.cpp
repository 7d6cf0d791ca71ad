#include "engine/eval/nodes/transform.hpp"

#include <algorithm>

#include "engine/eval/calls/apply.hpp"
#include "engine/value/clone.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/host_object.hpp"

namespace jsonata::engine {
namespace {

/// Makes the copy that one run of a transform changes, and knows its containers from all others.
class Draft {
 public:
  explicit Draft(Evaluation& run) : run_(run), outer_generation_(run.changing_generation) {}
  ~Draft() { run_.changing_generation = outer_generation_; }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  Value copy(const Value& subject, std::optional<Items> changed_path = {}) {
    generation_ = Heap::current().begin_generation();
    if (!run_.is_transforming()) run_.changing_generation = generation_;
    Value result = clone_for_changes(subject, changed_path);
    Heap::current().begin_generation();
    return result;
  }

  bool owns(const Value& value) const { return value.has(Value::counted) && value.block().generation == generation_; }

 private:
  Evaluation& run_;
  std::uint32_t outer_generation_;
  std::uint32_t generation_ = 0;
};

/// A path has no position in the reference, so neither has an error that is blamed on one.
[[noreturn]] void fail_at(Error error, Place place, Place whole) {
  error.origin = place.end != 0 ? place : whole;
  if (place.position != 0) error.position = place.position;
  throw std::move(error);
}

/// A copy keeps an opaque object as it is, so a transform treats it as it does a string or a number.
bool is_changeable(const Value& match) { return match.is_object() && as_opaque(match) == nullptr; }

class TransformBody final : public Node {
 public:
  explicit TransformBody(Transform parts) : parts_(std::move(parts)) {}

  Value evaluate(Frame& own, const Value& context) const override {
    const Value subject = parts_.subject->evaluate_raw(own, context);
    if (subject.is_missing()) return {};
    Frame frame{own.run, own.slots, parts_.binds_outside ? own.scope->items().data() : own.scope, own.caller};
    Draft draft(frame.run);
    Value copy = copy_subject(frame, subject, draft);
    const Value located = parts_.location->evaluate(frame, copy);
    if (located.is_missing()) return copy;
    const Items matches = located.as_items();
    const auto is_outside = [&](const Value& match) {
      return match.kind() >= Kind::Array && !draft.owns(match) && as_opaque(match) == nullptr;
    };
    if (std::any_of(matches.begin(), matches.end(), spending(is_outside))) {
      throw Error("D1014", "a transform can only change what is inside the value that it is given").at(parts_.place);
    }
    const Value* previous = nullptr;
    for (const Value& match : matches) {
      spend();
      update(frame, match);
      if (parts_.deletions != nullptr) remove(frame, match);
      if (!is_changeable(match)) continue;
      if (previous != nullptr) Object::edit(match).share_shape(previous->object());
      previous = &match;
    }
    return copy;
  }

 private:
  Value copy_subject(Frame& frame, const Value& subject, Draft& draft) const {
    const Value cloner = parts_.cloner->evaluate(frame, {});
    if (!cloner.is_function()) {
      throw Error("T2013", "a transform copies with $clone, but that is now " + describe(cloner)).at(parts_.place);
    }
    if (const BuiltinFunction* builtin = as_builtin(cloner); builtin != nullptr && builtin->has(traits::clones)) {
      return draft.copy(subject, parts_.changed_path);
    }
    Arguments arguments;
    arguments.push(subject);
    const Value cloned = apply(cloner, frame.call_with(frame.run.null), arguments);
    Value copy = draft.copy(cloned);
    return cloned.is_missing() ? Value() : copy;
  }

  void update(Frame& frame, const Value& match) const {
    const Value changes = parts_.update->evaluate(frame, match);
    if (changes.is_missing()) return;
    if (!changes.is_object()) {
      fail_at({"T2011", "a transform's update must be an object, but is " + describe(changes)}, parts_.update_place,
              parts_.place);
    }
    ++frame.run.changes;
    if (is_changeable(match)) return Object::edit(match).set_all(changes.object());
    if (!match.is_array() && changes.object().size() > 0) {
      throw Error("X1002", "a transform can only update objects, but its location gives " + describe(match))
          .at(parts_.place);
    }
  }

  void remove(Frame& frame, const Value& match) const {
    const Value names = parts_.deletions->evaluate(frame, match);
    if (names.is_missing()) return;
    const Items all = names.as_items();
    if (!std::all_of(all.begin(), all.end(), spending([](const Value& name) { return name.is_string(); }))) {
      fail_at({"T2012", "what a transform deletes must be a string or an array of strings, but is " + describe(names)},
              parts_.deletions_place, parts_.place);
    }
    if (!is_changeable(match)) return;
    ++frame.run.changes;
    bool is_changed = false;
    for (const Value& name : all) {
      spend();
      if (const Value* member = match.object().find(name.text())) {
        const_cast<Value&>(*member) = Value();
        is_changed = true;
      }
    }
    if (is_changed) Object::edit(match).remove_missing();
  }

  Transform parts_;
};

}  // namespace

const Node* make_transform_body(NodeStore& store, Transform transform) {
  return store.make<TransformBody>(std::move(transform));
}

}  // namespace jsonata::engine
