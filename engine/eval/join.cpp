#include "engine/eval/join.hpp"

#include <span>
#include <utility>

namespace jsonata::engine {
namespace {

/// Nothing if it fails: the predicate will then fail in its own time, if it gets that far.
template <typename Evaluate>
std::optional<Value> unless_failing(Evaluate evaluate) {
  try {
    return evaluate();
  } catch (const Error& error) {
    if (is_limit(error)) throw;
    return {};
  }
}

bool is_being_transformed(const Evaluation& run, const Value& object) {
  return run.oldest_open_edition != 0 && object.has(Value::counted) &&
         object.block().edition >= run.oldest_open_edition;
}

/// Nothing if the way to the key is anything but a look-up in one object after another.
std::optional<Value> follow_names(const Evaluation& run, const Value& item, Items names) {
  const Value* key = &item;
  for (const Value& name : names) {
    if (!key->is_container()) return Value();
    if (key->is_array() || is_being_transformed(run, *key)) return {};
    key = key->object().find(name.text());
    if (key == nullptr) return Value();
  }
  if (key->is_sequence()) return {};
  return *key;
}

/// Starts the notes afresh if an input has changed. Only scalars will do: a function might not end on an item that the
/// predicate would never have given it.
bool has_same_inputs(Frame& frame, std::span<const Node* const> inputs, ArrayNotes& notes) {
  bool is_same = notes.inputs.size() == inputs.size();
  notes.inputs.resize(inputs.size());
  for (std::size_t index = 0; index < inputs.size(); ++index) {
    const Value input = inputs[index]->evaluate(frame, {});
    const bool is_scalar = input.kind() < Kind::Array;
    const Value earlier = std::exchange(notes.inputs[index], is_scalar ? input : Value());
    is_same =
        is_same && is_scalar && (input.is_string() ? identical(input, earlier) : input.words() == earlier.words());
  }
  if (!is_same) {
    notes.index = {};
    notes.visits = 0;
  }
  return is_same;
}

class Narrowed final : public Node {
 public:
  Narrowed(const Node* array, const Join* join, ScopeLayout layout, std::uint32_t slot_count)
      : array_(array), join_(join), layout_(layout), slot_count_(slot_count) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value array = array_.evaluate(frame, context);
    if (!array.is_array() || array.size() < fewest_indexed_items) return array;
    // The probe is a part of the lambda, so it needs a frame like the lambda's.
    Arguments slots;
    slots.extend(slot_count_);
    Frame inner{frame.run, slots.all().data(), frame.scope, frame.caller};
    const OpenScope scope(inner, layout_);
    const auto positions = join_->candidates(inner, context, array);
    if (!positions) return array;
    ArrayBuilder likely(positions->size());
    for (const std::uint32_t position : *positions) {
      spend();
      likely.push(array.items()[position]);
    }
    return likely.finish();
  }

 private:
  Operand array_;
  const Join* join_;
  ScopeLayout layout_;
  std::uint32_t slot_count_;
};

}  // namespace

std::optional<Scratch<std::uint32_t>> Join::candidates(Frame& frame, const Value& context, const Value& array) const {
  if (evaluates_items() && frame.run.oldest_open_edition != 0) return {};
  const std::optional<Value> wanted = unless_failing([&] { return probe->evaluate(frame, context); });
  const bool wants_any = wanted && wanted->is_array() && relation == Relation::KeyInProbe;
  const bool is_usable = wants_any || (wanted && wanted->kind() < Kind::Array);
  ArrayNotes* notes = is_usable ? notes_on(frame.run, this, array) : nullptr;
  if (notes == nullptr || !has_same_inputs(frame, inputs, *notes)) return {};
  const auto key_of = [&](const Value& item) {
    if (parameter) parameter->in(frame) = item;
    return unless_failing([&]() -> std::optional<Value> {
      for (const Node* guard : guards) guard->holds(frame, item);
      return key != nullptr ? key->evaluate(frame, item) : follow_names(frame.run, item, key_path);
    });
  };
  notes->index.cover(array.items(), key_of, relation == Relation::ProbeInKey);
  if (wants_any) return notes->index.candidates_for_any(array, wanted->items());
  return notes->index.candidates(array, *wanted);
}

const Node* make_narrowed(NodeStore& store, const Node* array, const Join* join, ScopeLayout layout,
                          std::uint32_t slot_count) {
  return store.make<Narrowed>(array, join, layout, slot_count);
}

}  // namespace jsonata::engine
