#include "engine/eval/shortcuts/gathering.hpp"

namespace jsonata::engine {
namespace {

class GatheringPath final : public Node {
 public:
  GatheringPath(const Path* path, Gathering gathering) : path_(path), gathering_(gathering) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value reached = path_->parts.steps[0].node->evaluate(frame, context);
    // One object at a time needs no gathering.
    std::size_t index = 1;
    for (; index < gathering_.joined_step && reached.is_object(); ++index) {
      reached = path_->parts.steps[index].node->evaluate(frame, reached);
    }
    if (!reached.is_array() || reached.has(Value::constructed | Value::tuples) || reached.size() == 0) {
      return path_->continue_from_result(frame, index, reached);
    }
    Heap::current().check_sequence(reached.size());
    ItemList input{std::move(reached), false};
    for (; index <= gathering_.joined_step && !input.items().empty(); ++index) {
      if (std::optional<ItemList> likely = find_likely(frame, index, input)) {
        Heap::current().taken.add(Optimisation::Gathering);
        return path_->continue_from(frame, gathering_.joined_step + 1, gathering_.plain_stage->apply(frame, *likely));
      }
      const bool was_noted = !input.is_item && is_worth_indexing(input.value);
      input = path_->apply_step(frame, index, input);
      // Later steps get a new array at every search, and notes on one of those would push out the notes on this one.
      if (was_noted) return path_->continue_from(frame, index + 1, std::move(input));
    }
    return path_->continue_from(frame, index, std::move(input));
  }

 private:
  /// Of all the items that the join's predicate would be tried on, from `input` on, those that may pass.
  std::optional<ItemList> find_likely(Frame& frame, std::size_t index, const ItemList& input) const {
    if (input.is_item || frame.run.is_transforming()) return {};
    ArrayNotes* notes = notes_on(frame.run, gathering_.site, input.value);
    if (notes == nullptr) return {};
    if (!notes->gathered.is_missing() && !was_gathered_from(*notes, input.value, index)) {
      notes->gathered = {};
      notes->start_afresh();
    }
    const auto positions = notes->try_search(frame.run, [&](const Trial& trial) {
      if (notes->gathered.is_missing()) {
        notes->inputs = {Value::count(input.value.size()), Value::count(index)};
        notes->gathered = gather(frame, index, input);
      }
      return gathering_.join->search(trial, frame, {}, notes->gathered, *notes);
    });
    if (!positions || !*positions) return {};
    return items_at(notes->gathered, **positions);
  }

  /// The same storage may come with more or fewer items, or at another step.
  static bool was_gathered_from(const ArrayNotes& notes, const Value& array, std::size_t index) {
    return identical(notes.inputs[0], Value::count(array.size())) && identical(notes.inputs[1], Value::count(index));
  }

  Value gather(Frame& frame, std::size_t index, ItemList input) const {
    for (; index < gathering_.joined_step; ++index) input = path_->apply_step(frame, index, input);
    ArrayBuilder all;
    for (const Value& item : input.items()) {
      spend();
      Value selected = path_->parts.steps[index].node->evaluate(frame, item);
      if (!selected.is_missing()) all.push_flattened(std::move(selected));
    }
    return all.finish();
  }

  const Path* path_;
  Gathering gathering_;
};

}  // namespace

const Node* make_gathering(NodeStore& store, const Path* path, Gathering gathering) {
  return store.make<GatheringPath>(path, gathering);
}

}  // namespace jsonata::engine
