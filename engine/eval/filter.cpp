#include "engine/eval/filter.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "engine/eval/grouping.hpp"
#include "engine/value/number.hpp"

namespace jsonata::engine {
namespace {

/// The items that a filter keeps. The first costs no allocation.
class Kept {
 public:
  void add(const Value& item) {
    spend();
    if (++count_ == 1) {
      first_ = item;
      return;
    }
    if (count_ == 2) all_.push(std::move(first_));
    all_.push(item);
  }

  Flow finish(bool as_tuples) {
    Flow flow = count_ == 1 ? Flow{std::move(first_), true} : Flow{all_.finish_sequence(), false};
    if (!as_tuples) return flow;
    Value tuples = std::move(flow).build();
    tuples.add_flags(Value::tuples);
    return {std::move(tuples), false};
  }

 private:
  std::size_t count_ = 0;
  Value first_;
  ArrayBuilder all_;
};

/// Rounded down; a negative one counts from the end.
double resolve_index(double index, std::size_t size) {
  const double whole = is_whole(index) ? index : std::floor(index);
  return whole < 0 ? whole + static_cast<double>(size) : whole;
}

const Value* item_at(double index, Items items) {
  const double position = resolve_index(index, items.size());
  return position >= 0 && position < static_cast<double>(items.size()) ? &items[static_cast<std::size_t>(position)]
                                                                       : nullptr;
}

/// Whether a predicate's answer is a number or an array of nothing else.
bool is_index_list(const Value& answer) { return are_usable_numbers(answer.as_items()); }

Flow select_index(double index, Items items, bool are_tuples) {
  Kept kept;
  if (const Value* item = item_at(index, items); item != nullptr && !item->is_missing()) {
    if (!are_tuples) return Flow::of(*item);
    kept.add(*item);
  }
  return kept.finish(are_tuples);
}

Flow select_by_condition(Frame& frame, const Stage& stage, const Flow& input, bool are_tuples) {
  const Items items = input.items();
  Kept kept;
  const auto consider = [&](const Value& item) {
    if (with_item(frame, stage.scope, item, are_tuples,
                  [&](const Value& context) { return stage.predicate->holds(frame, context); })) {
      kept.add(item);
    }
  };
  if (stage.join != nullptr && !are_tuples && items.size() >= fewest_indexed_items) {
    if (const auto positions = stage.join->candidates(frame, {}, input.value)) {
      for (const std::uint32_t position : *positions) consider(items[position]);
      return kept.finish(false);
    }
  }
  for (const Value& item : items) consider(item);
  return kept.finish(are_tuples);
}

/// A predicate that may give, for each item, a number, an array of numbers or anything else.
Flow select_by_value(Frame& frame, const Stage& stage, Items items, bool are_tuples, bool is_followed) {
  Kept kept;
  std::optional<double> sole_index;
  bool is_one_index = true;
  for (std::size_t position = 0; position < items.size(); ++position) {
    const Value answer = with_item(frame, stage.scope, items[position], are_tuples,
                                   [&](const Value& context) { return stage.predicate->evaluate(frame, context); });
    is_one_index = is_one_index && is_usable_number(answer);
    if (!is_index_list(answer)) {
      if (is_truthy(answer)) kept.add(items[position]);
      continue;
    }
    for (const Value& index : answer.as_items()) {
      spend();
      const double resolved = resolve_index(index.as_number(), items.size());
      is_one_index = is_one_index && sole_index.value_or(resolved) == resolved;
      sole_index = resolved;
      if (resolved == static_cast<double>(position)) kept.add(items[position]);
    }
  }
  Flow result = kept.finish(are_tuples);
  // The same number for every item is like a literal index: the next predicate goes into the array that it picked.
  return is_followed && is_one_index && result.is_item ? Flow::of(std::move(result.value)) : std::move(result);
}

/// The same as `select_by_value`, for a predicate that need be asked only once.
Flow select_uniformly(Frame& frame, const Stage& stage, Items items, bool is_followed) {
  Kept kept;
  const Value answer = stage.predicate->evaluate(frame, items[0]);
  if (!is_index_list(answer)) {
    for (const Value& item : is_truthy(answer) ? items : Items()) kept.add(item);
    return kept.finish(false);
  }
  Scratch<std::size_t> positions;
  for (const Value& index : answer.as_items()) {
    spend();
    const Value* item = item_at(index.as_number(), items);
    if (item == nullptr) continue;
    if (!answer.is_array()) return is_followed ? Flow::of(*item) : Flow{*item, true};
    positions.push_back(static_cast<std::size_t>(item - items.data()));
  }
  std::sort(positions.begin(), positions.end(), spending(std::less()));
  for (const std::size_t position : positions) kept.add(items[position]);
  return kept.finish(false);
}

void bind_positions(const Value& name, Items tuples) {
  for (std::size_t position = 0; position < tuples.size(); ++position) {
    Object& tuple = Object::edit(tuples[position]);
    tuple.set(name, Value::count(position));
    if (position > 0) tuple.share_shape(tuples[position - 1].object());
  }
}

class Filtered final : public Node {
 public:
  Filtered(const Node* inner, std::vector<Stage> predicates, const Grouping* grouping, bool keep_array)
      : inner_(inner), predicates_(std::move(predicates)), grouping_(grouping), keep_array_(keep_array) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Flow flow = Flow::of(inner_->evaluate_raw(frame, context));
    // `[]` alone does not make an array of what is no sequence.
    const bool keep_array = keep_array_ && !(flow.is_item && predicates_.empty());
    return finish_flow(frame, apply_stages(frame, predicates_, std::move(flow)), grouping_, keep_array);
  }

 private:
  const Node* inner_;
  std::vector<Stage> predicates_;
  const Grouping* grouping_;
  bool keep_array_;
};

}  // namespace

Flow apply_stages(Frame& frame, std::span<const Stage> stages, Flow input) {
  for (std::size_t index = 0; index < stages.size(); ++index) {
    const Stage& stage = stages[index];
    const bool are_tuples = !input.is_item && input.value.has(Value::tuples);
    spend();
    if (stage.predicate == nullptr) {
      bind_positions(stage.position_name, input.items());
    } else if (stage.index) {
      input = select_index(*stage.index, input.items(), are_tuples);
    } else if (stage.is_boolean) {
      input = select_by_condition(frame, stage, input, are_tuples);
    } else {
      const bool is_followed = index + 1 < stages.size() && stages[index + 1].predicate != nullptr;
      input = stage.is_uniform && !are_tuples && !input.items().empty()
                  ? select_uniformly(frame, stage, input.items(), is_followed)
                  : select_by_value(frame, stage, input.items(), are_tuples, is_followed);
    }
  }
  return input;
}

const Node* make_filtered(NodeStore& store, const Node* inner, std::vector<Stage> predicates, const Grouping* grouping,
                          bool keep_array) {
  return store.make<Filtered>(inner, std::move(predicates), grouping, keep_array);
}

Value finish_flow(Frame& frame, Flow flow, const Grouping* grouping, bool keep_array) {
  if (grouping != nullptr) return grouping->apply(frame, flow.items(), !flow.is_item && flow.value.has(Value::tuples));
  if (flow.is_item && !keep_array) return std::move(flow.value);
  Value result = std::move(flow).build();
  if (keep_array && result.is_sequence()) result.add_flags(Value::keep_singleton);
  collapse_in_place(result);
  return result;
}

}  // namespace jsonata::engine
