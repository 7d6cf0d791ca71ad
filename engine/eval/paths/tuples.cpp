#include "engine/eval/paths/tuples.hpp"

namespace jsonata::engine {
namespace {

Value tuple_of(const Value& context) {
  static const Shape& shape = fixed_shape({"@"});
  Value tuple = Object::create_counted(shape, 1);
  Object::edit(tuple).slots()[0] = context;
  return tuple;
}

/// Makes the tuples of one step. They nearly always have the same keys, so where each binding goes is worked out
/// from the first and then reused.
class TupleMaker {
 public:
  explicit TupleMaker(const Binder::Names& names) : names_(names) {}

  Value make(const Value& source, const Value& item, std::size_t position) {
    spend(1 + source.object().size());
    if (source_.is_missing() || &source_.object().shape() != &source.object().shape()) learn(source);
    const Shape& shape = model_.object().shape();
    Value tuple = Object::create_counted(shape, shape.size());
    Value* bindings = Object::edit(tuple).slots();
    const Items inherited = source.object().values();
    for (std::size_t index = 0; index < inherited.size(); ++index) bindings[inherited_at_[index]] = inherited[index];
    bindings[item_at_] = item;
    if (names_.position.is_string()) bindings[position_at_] = Value::count(position);
    if (names_.parent.is_string()) bindings[parent_at_] = inherited[context_at_];
    return tuple;
  }

 private:
  void learn(const Value& source) {
    source_ = source;
    model_ = Object::copy_counted(source.object(), 3);
    for (const Value* name : {&names_.focus, &names_.position, &names_.parent}) {
      if (name->is_string()) Object::edit(model_).set(*name, {});
    }
    const Shape& shape = model_.object().shape();
    inherited_at_.clear();
    for (const Value& name : source.object().keys()) inherited_at_.push_back(shape.find(name.text()));
    const auto place_of = [&](const Value& name) { return shape.find(name.is_string() ? name.text() : "@"); };
    context_at_ = source.object().shape().find("@");
    // `@$` names no variable, so the item becomes the context as usual.
    item_at_ = names_.focus.size() > 0 ? place_of(names_.focus) : shape.find("@");
    position_at_ = place_of(names_.position);
    parent_at_ = place_of(names_.parent);
  }

  const Binder::Names& names_;
  Value source_;
  Value model_;
  Scratch<std::size_t> inherited_at_;
  std::size_t context_at_ = 0;
  std::size_t item_at_ = 0;
  std::size_t position_at_ = 0;
  std::size_t parent_at_ = 0;
};

class TupleStep {
 public:
  TupleStep(Frame& frame, const Step& step) : frame_(frame), step_(step), maker_(step.binder->names) {}

  Value run(Items sources) {
    Scratch<Value> results;
    results.reserve(sources.size());
    for (const Value& source : sources) {
      results.push_back(with_item(frame_, step_.binder->scope, source, true,
                                  [&](const Value& context) { return step_.node->evaluate(frame_, context); }));
    }
    for (std::size_t index = 0; index < sources.size(); ++index)
      extend(sources[index], Value(std::move(results[index])));
    Value tuples = tuples_.finish_sequence();
    tuples.add_flags(Value::tuples);
    return tuples;
  }

 private:
  void extend(const Value& source, const Value& result) {
    spend();
    if (result.is_missing()) return;
    const Items items = result.has(Value::constructed) && step_.stages.empty() ? Items(&result, 1) : result.as_items();
    Heap::current().check_sequence(count_ += items.size());
    if (result.has(Value::tuples)) {
      for (const Value& inner : items) {
        spend();
        Value tuple = Object::copy_counted(source.object(), inner.object().size());
        Object::edit(tuple).set_all(inner.object());
        tuples_.push(std::move(tuple));
      }
    } else if (const auto positions = result.is_array() ? step_.binder->choose(frame_, source, result) : std::nullopt) {
      for (const std::uint32_t position : *positions) tuples_.push(maker_.make(source, items[position], position));
    } else {
      for (std::size_t position = 0; position < items.size(); ++position)
        tuples_.push(maker_.make(source, items[position], position));
    }
  }

  Frame& frame_;
  const Step& step_;
  TupleMaker maker_;
  ArrayBuilder tuples_;
  std::size_t count_ = 0;
};

/// A tuple for each item, with its position under `position_name` if that is a string.
Value start_tuples(Items items, const Value& position_name) {
  ArrayBuilder tuples(items.size());
  for (const Value& item : items) {
    spend();
    Value tuple = tuple_of(item);
    if (position_name.is_string()) {
      Object::edit(tuple).set(position_name, Value::count(tuples.size()));
      if (!tuples.empty()) Object::edit(tuple).share_shape(tuples.items().back().object());
    }
    tuples.push(std::move(tuple));
  }
  return tuples.finish(Value::sequence | Value::tuples);
}

}  // namespace

Value run_tuple_steps(Frame& frame, std::span<const Step> steps, const ItemList& input) {
  Value tuples;
  for (const Step& step : steps) {
    if (step.sorting == nullptr) {
      if (tuples.is_missing()) tuples = start_tuples(input.items(), {});
      tuples = TupleStep(frame, step).run(tuples.items());
    } else if (tuples.is_missing()) {
      tuples = start_tuples(step.sorting->apply(frame, ItemList(input).build()).items(), step.binder->names.position);
    } else {
      // A quirk: what follows a sort no longer knows that it has tuples, until the next step.
      tuples = step.sorting->apply(frame, tuples);
    }
    tuples = apply_stages(frame, step.stages, {std::move(tuples), false}).build();
  }
  return tuples.is_missing() ? start_tuples(input.items(), {}) : tuples;
}

}  // namespace jsonata::engine
