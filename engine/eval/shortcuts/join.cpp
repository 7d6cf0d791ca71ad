#include "engine/eval/shortcuts/join.hpp"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

namespace jsonata::engine {
namespace {

bool may_be_changed(const Evaluation& run, const Value& object) {
  return run.is_transforming() && object.has(Value::counted) && object.block().generation >= run.changing_generation;
}

/// Starts the notes afresh, with the inputs' present values, unless every one is as it was.
void note_inputs(Frame& frame, std::span<const Node* const> inputs, ArrayNotes& notes) {
  const auto is_as_it_was = [&](const Node* variable, const Value& earlier) {
    const Value input = variable->evaluate(frame, {});
    return input.is_string() ? identical(input, earlier) : input.words() == earlier.words();
  };
  if (std::equal(inputs.begin(), inputs.end(), notes.inputs.begin(), notes.inputs.end(), is_as_it_was)) return;
  notes.start_afresh();
  notes.inputs.clear();
  for (const Node* variable : inputs) {
    Value input = variable->evaluate(frame, {});
    if (!is_free_to_hold(input)) return;  // The next search then starts afresh too.
    notes.inputs.push_back(std::move(input));
  }
}

class JoinedStage final : public Stage {
 public:
  JoinedStage(const Join* join, const Stage* plain) : join_(join), plain_(plain) {}

  ItemList apply(Frame& frame, const ItemList& input) const override {
    const auto positions =
        input.is_item || input.has_tuples() ? std::nullopt : join_->candidates(frame, {}, input.value);
    return positions ? plain_->apply(frame, items_at(input.value, *positions)) : plain_->apply(frame, input);
  }

 private:
  const Join* join_;
  const Stage* plain_;
};

class JoinedBinder final : public Binder {
 public:
  JoinedBinder(Names bound_names, TupleScope step_scope, const Join* join, TupleScope stage_scope)
      : Binder(std::move(bound_names), step_scope), join_(join), stage_scope_(stage_scope) {}

  std::optional<Positions> choose(Frame& frame, const Value& source, const Value& array) const override {
    if (!is_worth_indexing(array)) return {};
    return with_item(frame, stage_scope_, source, true,
                     [&](const Value& context) { return join_->candidates(frame, context, array); });
  }

 private:
  const Join* join_;
  TupleScope stage_scope_;
};

class Narrowed final : public Node {
 public:
  Narrowed(const Node* array, const Join* join, ScopeLayout layout, std::uint32_t slot_count)
      : array_(array), join_(join), layout_(layout), slot_count_(slot_count) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value array = array_.evaluate(frame, context);
    if (!is_worth_indexing(array)) return array;
    // The probe is a part of the lambda, so it needs a frame like the lambda's.
    Arguments slots;
    slots.extend(slot_count_);
    Frame inner{frame.run, slots.all().data(), frame.scope, frame.caller};
    const OpenScope scope(inner, layout_);
    const auto positions = join_->candidates(inner, context, array);
    if (!positions) return array;
    ItemList likely = items_at(array, *positions);
    return likely.is_item ? wrap_in_array(std::move(likely.value)) : std::move(likely.value);
  }

 private:
  Operand array_;
  const Join* join_;
  ScopeLayout layout_;
  std::uint32_t slot_count_;
};

}  // namespace

std::optional<Positions> Join::candidates(Frame& frame, const Value& context, const Value& array) const {
  if (evaluates_items() && frame.run.is_transforming()) return {};
  std::optional<Positions> found = searcher.with_notes(frame.run, array, [&](ArrayNotes& notes) {
    note_inputs(frame, inputs, notes);
    auto tried =
        notes.try_search(frame.run, [&](const Trial& trial) { return search(trial, frame, context, array, notes); });
    return tried ? std::move(*tried) : std::nullopt;
  });
  if (alternative == nullptr) return found;
  // It is asked in any case, so that its searches are counted.
  const std::optional<Positions> others = alternative->candidates(frame, context, array);
  if (!found || !others) return {};
  Positions either;
  std::set_union(found->begin(), found->end(), others->begin(), others->end(), std::back_inserter(either));
  return either;
}

std::optional<Positions> Join::search(const Trial& trial, Frame& frame, const Value& context, const Value& array,
                                      ArrayNotes& notes) const {
  // Behind a gate that is shut no key is wanted, but a guard may still fail on some item.
  const bool is_open = std::all_of(gates.begin(), gates.end(),
                                   [&](const Movable& gate) { return gate.holds_early(trial, frame, context); });
  const Value wanted = is_open ? probe.evaluate_early(trial, frame, context) : Value();
  const bool wants_any = wanted.is_array() && relation == Relation::KeyInProbe;
  if (!wants_any && wanted.kind() >= Kind::Array) return {};

  const auto key_of = [&](const Value& item) -> std::optional<Value> {
    if (!evaluates_items()) return follow_names(frame.run, item, key_path);
    if (parameter) parameter->in(frame) = item;
    const auto found = trial.unless_failing([&]() -> std::optional<Value> {
      for (const Movable& guard : guards) {
        if (!guard.holds_early(trial, frame, item)) return Value();
      }
      return key ? key->evaluate_early(trial, frame, item) : follow_names(frame.run, item, key_path);
    });
    return found.value_or(std::nullopt);
  };
  const ArrayIndex& index = notes.index_of(trial, array.items(), key_of, relation == Relation::ProbeInKey);
  Heap::current().taken.add(Optimisation::Joins);
  if (wants_any) return index.candidates_for_any(array, wanted.items());
  return index.candidates(array, wanted);
}

std::optional<Value> follow_names(const Evaluation& run, const Value& item, Items names) {
  const Value* key = &item;
  for (const Value& name : names) {
    if (!key->is_container()) return Value();
    if (key->is_array() || may_be_changed(run, *key)) return {};
    key = key->object().find(name.text());
    if (key == nullptr) return Value();
  }
  if (key->is_sequence()) return {};
  return *key;
}

ItemList items_at(const Value& array, const Positions& positions) {
  if (positions.size() == 1) return {array.items()[positions[0]], true};
  ArrayBuilder items(positions.size());
  for (const std::uint32_t position : positions) {
    spend();
    items.push(array.items()[position]);
  }
  return {items.finish(), false};
}

const Stage* make_joined_stage(NodeStore& store, const Join* join, const Stage* plain) {
  return store.make<JoinedStage>(join, plain);
}

const Binder* make_joined_binder(NodeStore& store, Binder::Names names, TupleScope scope, const Join* join,
                                 TupleScope stage_scope) {
  return store.make<JoinedBinder>(std::move(names), scope, join, stage_scope);
}

const Node* make_narrowed(NodeStore& store, const Node* array, const Join* join, ScopeLayout layout,
                          std::uint32_t slot_count) {
  return store.make<Narrowed>(array, join, layout, slot_count);
}

}  // namespace jsonata::engine
