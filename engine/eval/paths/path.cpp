#include "engine/eval/paths/path.hpp"

#include <algorithm>
#include <optional>

#include "engine/eval/paths/tuples.hpp"
#include "engine/value/function.hpp"
#include "engine/value/identity.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

/// The sequence that a step makes of its only result.
[[gnu::always_inline]] inline ItemList flatten_sole_result(ItemList result, bool is_last_step) {
  Value& array = result.value;
  // The last step keeps an array that is its only result.
  if (result.is_item || (is_last_step && !array.is_sequence())) return result;
  if (array.has(Value::constructed)) return {std::move(array), true};
  if (array.size() == 1) return {array.items()[0], true};
  Heap::current().check_sequence(array.size());
  array.remove_flags(array.flags() & ~Value::counted);
  array.add_flags(Value::sequence);
  // The reference copies the items. Only the last step's copy can be told from the original.
  if (is_last_step && array.size() > 0) array = as_new_container(std::move(array));
  return result;
}

/// Flattens what a step gives for each item. A sole result is held back: it is often the answer as it stands.
class StepResults {
 public:
  explicit StepResults(std::size_t expected) : expected_(expected) {}

  [[gnu::always_inline]] void add(Value result) {
    if (count_ >= 2 && !result.is_array()) return all_.push(std::move(result));
    add(ItemList::of(std::move(result)));
  }

  [[gnu::always_inline]] void add(ItemList result) {
    if (++count_ == 1) {
      first_ = std::move(result);
      return;
    }
    if (count_ == 2) {
      all_.start(expected_);
      flatten(std::move(first_));
    }
    flatten(std::move(result));
  }

  ItemList finish(bool is_last_step) {
    return count_ == 1 ? flatten_sole_result(std::move(first_), is_last_step) : ItemList{all_.finish_sequence(), false};
  }

 private:
  void flatten(ItemList result) {
    if (result.is_item || result.value.has(Value::constructed)) return all_.push(std::move(result.value));
    all_.push_all(result.value.items());
    Heap::current().check_sequence(all_.size());
  }

  std::size_t expected_;
  std::size_t count_ = 0;
  ItemList first_;
  ArrayBuilder all_;
};

[[gnu::always_inline]] inline ItemList map_step(Frame& frame, const Step& step, Items items, bool is_last) {
  if (items.size() == 1) {
    spend();
    Value result = step.node->evaluate(frame, items[0]);
    if (result.is_missing() && step.stages.empty()) return {Value::empty_sequence()};
    return flatten_sole_result(apply_stages(frame, step.stages, ItemList::of(std::move(result))), is_last);
  }
  StepResults results(step.stages.empty() ? std::min<std::size_t>(items.size(), 1 << 16) : 2);
  for (const Value& item : items) {
    spend();
    Value result = step.node->evaluate(frame, item);
    if (!step.stages.empty()) {
      results.add(apply_stages(frame, step.stages, ItemList::of(std::move(result))));
    } else if (!result.is_missing()) {
      results.add(std::move(result));
    }
  }
  return results.finish(is_last);
}

/// What JavaScript's `length` is for a function, if the reference makes it one of JavaScript's own.
std::optional<std::size_t> length_of_function(const Value& value) {
  if (!value.is_function()) return {};
  if (value.has(Value::passed) || value.function().kind == FunctionKind::Continuation) return 0;
  return value.function().kind == FunctionKind::Regex ? std::optional<std::size_t>(2) : std::nullopt;
}

/// A quirk: where a path starts with an array constructor, a predicate may leave something other than an array. The
/// next step then sees a string's characters, as many missing items as a function is long, and nothing of any other
/// value.
ItemList items_of_constructed(Value value) {
  if (value.is_array()) return {std::move(value), false};
  ArrayBuilder characters;
  for (std::size_t count = length_of_function(value).value_or(0); count > 0; --count) characters.push({});
  for (std::size_t offset = 0; value.is_string() && offset < value.size();) {
    spend();
    const std::size_t begin = offset;
    next_code_point(value.text(), offset);
    characters.push(slice(value, begin, offset));
  }
  return {characters.finish(), false};
}

}  // namespace

Path::Path(PathParts given) : parts(std::move(given)) {
  assert(!parts.steps.empty() && parts.steps[0].node);
  assert(std::all_of(parts.steps.begin(), parts.steps.end(),
                     [](const Step& step) { return step.node.has_value() == (step.sorting == nullptr); }));
  assert(std::is_partitioned(parts.steps.begin(), parts.steps.end(),
                             [](const Step& step) { return step.binder == nullptr; }));
}

Value Path::evaluate(Frame& frame, const Value& context) const {
  ItemList input{context, !context.is_array() || parts.is_absolute};
  return parts.starts_constructed ? evaluate_constructed(frame, input) : run_steps(frame, 0, std::move(input));
}

ItemList Path::apply_step(Frame& frame, std::size_t index, const ItemList& input) const {
  const Step& step = parts.steps[index];
  assert(step.binder == nullptr);
  if (step.sorting == nullptr) return map_step(frame, step, input.items(), index + 1 == parts.steps.size());
  return apply_stages(frame, step.stages, input.is_item ? input : ItemList{step.sorting->apply(frame, input.value)});
}

/// As `continue_from`, but the first of the steps is taken even with no items.
Value Path::run_steps(Frame& frame, std::size_t index, ItemList input) const {
  do {
    if (parts.steps[index].binder != nullptr) return continue_with_tuples(frame, index, input);
    const Step& step = parts.steps[index];
    input = step.sorting == nullptr ? map_step(frame, step, input.items(), index + 1 == parts.steps.size())
                                    : apply_step(frame, index, input);
  } while (++index < parts.steps.size() && !input.items().empty());
  return finish(frame, std::move(input));
}

Value Path::continue_from(Frame& frame, std::size_t index, ItemList input) const {
  const bool has_ended = index == parts.steps.size() || input.items().empty();
  return has_ended ? finish(frame, std::move(input)) : run_steps(frame, index, std::move(input));
}

Value Path::continue_from_result(Frame& frame, std::size_t index, const Value& result) const {
  return continue_from(frame, index,
                       result.is_missing() ? ItemList{Value::empty_sequence()}
                                           : flatten_sole_result(ItemList::of(result), index == parts.steps.size()));
}

Value Path::continue_from_filtered(Frame& frame, std::size_t index, ItemList result) const {
  return continue_from(frame, index, flatten_sole_result(std::move(result), index == parts.steps.size()));
}

Value Path::evaluate_constructed(Frame& frame, const ItemList& input) const {
  const Step& first = parts.steps[0];
  Value constructed = first.node->evaluate(frame, ItemList(input).build());
  if (first.binder != nullptr) {
    return continue_with_tuples(
        frame, 1, first.binder->names.focus.is_string() ? input : items_of_constructed(std::move(constructed)));
  }
  return constructed.is_array() ? continue_from(frame, 1, {std::move(constructed), false})
                                : continue_from_bare_value(frame, std::move(constructed));
}

/// Where a predicate has left something other than an array of the constructor that the path starts with. A sort gives
/// such a value back as it is, and the path ends at one that is missing or whose length is 0.
Value Path::continue_from_bare_value(Frame& frame, Value value) const {
  const bool is_empty =
      value.is_missing() || (value.is_string() && value.size() == 0) || length_of_function(value) == 0U;
  for (std::size_t index = 1; !is_empty && index < parts.steps.size(); ++index) {
    const Step& step = parts.steps[index];
    if (step.sorting == nullptr || step.binder != nullptr) {
      return run_steps(frame, index, items_of_constructed(std::move(value)));
    }
    if (!step.stages.empty()) return run_steps(frame, index, ItemList::of(std::move(value)));
  }
  return finish_items(frame, ItemList::of(std::move(value)), parts.grouping, false);
}

Value Path::continue_with_tuples(Frame& frame, std::size_t index, const ItemList& input) const {
  Value tuples = run_tuple_steps(frame, std::span(parts.steps).subspan(index), input);
  if (parts.gives_tuples || parts.grouping != nullptr) return finish(frame, {std::move(tuples), false});
  ArrayBuilder contexts(tuples.size());
  for (const Value& tuple : tuples.items()) {
    spend();
    contexts.push(context_of_tuple(tuple));
  }
  return finish(frame, {contexts.finish_sequence(), false});
}

inline Value Path::finish(Frame& frame, ItemList list) const {
  if (list.is_item && !parts.keep_singleton && !parts.keep_array && parts.grouping == nullptr)
    return std::move(list.value);
  // `[]` wraps an array that a constructor step made, too.
  if (parts.keep_singleton && list.value.has(Value::constructed)) list.is_item = true;
  return finish_items(frame, std::move(list), parts.grouping, parts.keep_singleton || parts.keep_array);
}

}  // namespace jsonata::engine
