#include "engine/eval/path.hpp"

#include <algorithm>

#include "engine/eval/tuple_step.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

/// Flattens what a step gives for each item. A sole result is held back: it is often the answer as it stands.
class StepResults {
 public:
  explicit StepResults(std::size_t expected) : expected_(expected) {}

  [[gnu::always_inline]] void add(Value result) {
    if (count_ >= 2 && !result.is_array()) return all_.push(std::move(result));
    add(Flow::of(std::move(result)));
  }

  void add(Flow result) {
    if (++count_ == 1) {
      first_ = std::move(result);
      return;
    }
    if (count_ == 2) {
      all_.reserve(expected_);
      flatten(std::move(first_));
    }
    flatten(std::move(result));
  }

  Flow finish(bool is_last) {
    if (count_ != 1) return {all_.finish_sequence(), false};
    Value& only = first_.value;
    // The last step keeps an array that is its only result.
    if (first_.is_item || (is_last && !only.is_sequence())) return std::move(first_);
    if (only.has(Value::constructed)) return {std::move(only), true};
    Heap::current().check_sequence(only.size());
    only.remove_flags(only.flags() & ~Value::counted);
    only.add_flags(Value::sequence);
    only.renew();
    return std::move(first_);
  }

 private:
  void flatten(Flow result) {
    if (result.is_item || result.value.has(Value::constructed)) return all_.push(std::move(result.value));
    all_.push_all(result.value.items());
    Heap::current().check_sequence(all_.size());
  }

  std::size_t expected_;
  std::size_t count_ = 0;
  Flow first_;
  ArrayBuilder all_;
};

[[gnu::always_inline]] inline Value evaluate_step(Frame& frame, const Step& step, const Value& item) {
  if (step.field.is_string() && !item.is_array()) {
    const Value* member = item.is_object() ? item.object().find(step.field.text()) : nullptr;
    if (member == nullptr) return {};
    if (!member->is_sequence()) return *member;
  }
  return step.node->evaluate(frame, item);
}

Flow map_step(Frame& frame, const Step& step, Items items, bool is_last) {
  StepResults results(step.stages.empty() ? std::min<std::size_t>(items.size(), 1 << 16) : 2);
  for (const Value& item : items) {
    spend();
    Value result = evaluate_step(frame, step, item);
    if (!step.stages.empty()) {
      results.add(apply_stages(frame, step.stages, Flow::of(std::move(result))));
    } else if (!result.is_missing()) {
      results.add(std::move(result));
    }
  }
  return results.finish(is_last);
}

/// A quirk: where a path starts with an array constructor, a predicate may leave something other than an array. The
/// next step then sees a string's characters, and nothing of any other value.
Flow items_of_constructed(Value value) {
  if (value.is_array()) return {std::move(value), false};
  ArrayBuilder characters;
  for (std::size_t offset = 0; value.is_string() && offset < value.size();) {
    spend();
    const std::size_t begin = offset;
    next_code_point(value.text(), offset);
    characters.push(slice(value, begin, offset));
  }
  return {characters.finish(), false};
}

class PathNode final : public Node {
 public:
  explicit PathNode(Path path) : path_(std::move(path)) {
    const auto is_plain_field = [](const Step& step) {
      return step.field.is_string() && step.stages.empty() && !step.has_tuples;
    };
    const Step& first = path_.steps[0];
    if (!path_.follows_fields) return;
    if (path_.is_absolute && first.stages.empty() && !first.has_tuples) start_.emplace(first.node);
    const auto fields = path_.steps.begin() + (start_ ? 1 : 0);
    fields_end_ =
        static_cast<std::size_t>(std::find_if_not(fields, path_.steps.end(), is_plain_field) - path_.steps.begin());
    is_only_fields_ =
        fields_end_ == path_.steps.size() && !path_.keep_singleton && !path_.keep_array && path_.grouping == nullptr;
  }

  Value evaluate(Frame& frame, const Value& context) const override {
    if (start_) return follow_fields(frame, start_->evaluate(frame, context), 1);
    return fields_end_ > 0 && context.is_object() ? follow_fields(frame, context, 0) : evaluate_in_full(frame, context);
  }

  Shortcut shortcut() const override {
    return is_only_fields_ && path_.steps.size() == 1 && !start_
               ? Shortcut{Shortcut::Kind::Field, 0, path_.steps[0].field}
               : Shortcut{};
  }

 private:
  /// Goes from object to object while the steps are plain names; `from` is what the step before `index` gave.
  [[gnu::always_inline]] Value follow_fields(Frame& frame, const Value& from, std::size_t index) const {
    const Value* value = &from;
    for (; index < fields_end_ && value->is_object(); ++index) {
      const Value* member = value->object().find(path_.steps[index].field.text());
      if (member == nullptr) return is_only_fields_ ? Value() : resume(frame, {}, index + 1);
      if (member->is_sequence()) break;
      value = member;
    }
    if (is_only_fields_ && index == fields_end_ && !value->is_sequence()) return *value;
    return resume(frame, *value, index);
  }

  Value resume(Frame& frame, const Value& result, std::size_t index) const {
    StepResults results(1);
    if (!result.is_missing()) results.add(Flow::of(result));
    return continue_from(frame, results.finish(index == path_.steps.size()), index);
  }

  Value evaluate_in_full(Frame& frame, const Value& context) const {
    Flow input{context, !context.is_array() || path_.is_absolute};
    if (!path_.starts_constructed) return continue_from(frame, std::move(input), 0);

    const Step& first = path_.steps[0];
    Value constructed = first.node->evaluate(frame, Flow(input).build());
    if (first.has_tuples) {
      return continue_with_tuples(
          frame, first.focus_name.is_string() ? input : items_of_constructed(std::move(constructed)), 1);
    }
    return constructed.is_array() ? continue_from(frame, {std::move(constructed), false}, 1)
                                  : continue_from_bare_value(frame, std::move(constructed));
  }

  /// Where a predicate has left something other than an array of the constructor that the path starts with. A sort
  /// gives such a value back as it is, and the path ends at one that is missing or an empty string.
  Value continue_from_bare_value(Frame& frame, Value value) const {
    const bool is_empty = value.is_missing() || (value.is_string() && value.size() == 0);
    for (std::size_t index = 1; !is_empty && index < path_.steps.size(); ++index) {
      const Step& step = path_.steps[index];
      if (step.sorting == nullptr || step.has_tuples) {
        return continue_from(frame, items_of_constructed(std::move(value)), index, true);
      }
      if (!step.stages.empty()) return continue_from(frame, Flow::of(std::move(value)), index);
    }
    return finish_flow(frame, Flow::of(std::move(value)), path_.grouping, false);
  }

  /// `flow` is the input of the step at `index`. The path ends early at a step that gives nothing.
  Value continue_from(Frame& frame, Flow flow, std::size_t index, bool must_go_on = false) const {
    for (must_go_on = must_go_on || index == 0; index < path_.steps.size(); ++index) {
      if (!std::exchange(must_go_on, false) && flow.items().empty()) break;
      const Step& step = path_.steps[index];
      if (step.has_tuples) return continue_with_tuples(frame, flow, index);
      if (Value gathered = step.gathers_until != 0 ? gather(frame, flow, index) : Value(); gathered.is_array()) {
        index = step.gathers_until;
        flow = apply_stages(frame, path_.steps[index].stages, {std::move(gathered), false});
      } else if (step.sorting == nullptr) {
        flow = map_step(frame, step, flow.items(), index + 1 == path_.steps.size());
      } else {
        if (!flow.is_item) flow.value = step.sorting->apply(frame, flow.value);
        flow = apply_stages(frame, step.stages, std::move(flow));
      }
    }
    return finish(frame, std::move(flow));
  }

  /// All that the stage at `gathers_until` would be applied to, in one array; or missing if that is not worth it.
  Value gather(Frame& frame, const Flow& input, std::size_t index) const {
    const Step& first = path_.steps[index];
    ArrayNotes* notes =
        input.is_item || frame.run.oldest_open_edition != 0 ? nullptr : notes_on(frame.run, &first, input.value);
    if (notes == nullptr || notes->array.size() != input.value.size()) return {};
    if (notes->gathered.is_array()) return notes->gathered;
    Flow flow = input;
    for (; index < first.gathers_until; ++index) flow = map_step(frame, path_.steps[index], flow.items(), false);
    ArrayBuilder all;
    for (const Value& item : flow.items()) {
      spend();
      if (Value selected = evaluate_step(frame, path_.steps[index], item); !selected.is_missing())
        all.push_flattened(std::move(selected));
    }
    return notes->gathered = all.finish();
  }

  Value continue_with_tuples(Frame& frame, const Flow& input, std::size_t index) const {
    Value tuples = run_tuple_steps(frame, std::span(path_.steps).subspan(index), input);
    if (path_.gives_tuples || path_.grouping != nullptr) return finish(frame, {std::move(tuples), false});
    ArrayBuilder contexts(tuples.size());
    for (const Value& tuple : tuples.items()) {
      spend();
      contexts.push(context_of_tuple(tuple));
    }
    return finish(frame, {contexts.finish_sequence(), false});
  }

  Value finish(Frame& frame, Flow flow) const {
    // `[]` wraps an array that a constructor step made, too.
    if (path_.keep_singleton && flow.value.has(Value::constructed)) flow.is_item = true;
    return finish_flow(frame, std::move(flow), path_.grouping, path_.keep_singleton || path_.keep_array);
  }

  Path path_;
  std::optional<Operand> start_;  ///< The variable that the path starts with, if fields are followed from it.
  std::size_t fields_end_ = 0;
  bool is_only_fields_ = false;
};

}  // namespace

const Node* make_path(NodeStore& store, Path path) { return store.make<PathNode>(std::move(path)); }

}  // namespace jsonata::engine
