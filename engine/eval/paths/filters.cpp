#include "engine/eval/paths/filters.hpp"

#include <cmath>

#include "engine/eval/paths/grouping.hpp"
#include "engine/value/number.hpp"

namespace jsonata::engine {
namespace {

double resolve_index(double index, std::size_t size) {
  const double whole = is_whole(index) ? index : std::floor(index);
  return whole < 0 ? whole + static_cast<double>(size) : whole;
}

class Index final : public Stage {
 public:
  explicit Index(double index) : index_(index) {}

  ItemList apply(Frame& /*frame*/, const ItemList& input) const override {
    ItemListBuilder kept;
    if (const Value* item = item_at(index_, input.items()); item != nullptr && !item->is_missing()) {
      if (!input.has_tuples()) return ItemList::of(*item);
      kept.add(*item);
    }
    return kept.finish(input.has_tuples());
  }

 private:
  double index_;
};

class Predicate final : public Stage {
 public:
  Predicate(const Node* test, TupleScope scope, bool is_followed)
      : test_(test), scope_(scope), is_followed_(is_followed) {}

  ItemList apply(Frame& frame, const ItemList& input) const override {
    const Items items = input.items();
    ItemListBuilder kept(items.size());
    std::optional<double> sole_index;
    bool is_one_index = true;
    for (std::size_t position = 0; position < items.size(); ++position) {
      const Value answer = with_item(frame, scope_, items[position], input.has_tuples(),
                                     [&](const Value& context) { return test_.evaluate(frame, context); });
      is_one_index = is_one_index && is_usable_number(answer);
      if (answer.is_boolean() || !are_usable_numbers(answer.as_items())) {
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
    ItemList result = kept.finish(input.has_tuples());
    // The same number for every item is like a literal index: the next predicate goes into the array that it picked.
    return is_followed_ && is_one_index && result.is_item ? ItemList::of(std::move(result.value)) : std::move(result);
  }

 private:
  Operand test_;
  TupleScope scope_;
  bool is_followed_;
};

class ConditionStage final : public Stage {
 public:
  ConditionStage(const Node* test, TupleScope scope) : test_(test), scope_(scope) {}

  ItemList apply(Frame& frame, const ItemList& input) const override {
    const bool are_tuples = input.has_tuples();
    const auto holds = [&](const Value& context) { return test_->holds(frame, context); };
    ItemListBuilder kept(input.items().size());
    for (const Value& item : input.items()) {
      if (with_item(frame, scope_, item, are_tuples, holds)) kept.add(item);
    }
    return kept.finish(are_tuples);
  }

 private:
  const Node* test_;
  TupleScope scope_;
};

class PositionBinding final : public Stage {
 public:
  explicit PositionBinding(Value name) : name_(std::move(name)) {}

  ItemList apply(Frame& /*frame*/, const ItemList& input) const override {
    const Items tuples = input.items();
    for (std::size_t position = 0; position < tuples.size(); ++position) {
      Object& tuple = Object::edit(tuples[position]);
      tuple.set(name_, Value::count(position));
      if (position > 0) tuple.share_shape(tuples[position - 1].object());
    }
    return input;
  }

 private:
  Value name_;
};

class Filtered final : public Node {
 public:
  Filtered(const Node* inner, Stages predicates, const Grouping* grouping, bool keep_array)
      : inner_(inner), predicates_(std::move(predicates)), grouping_(grouping), keep_array_(keep_array) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    ItemList list = ItemList::of(inner_->evaluate_raw(frame, context));
    // `[]` alone does not make an array of what is no sequence.
    const bool keep_array = keep_array_ && !(list.is_item && predicates_.empty());
    return finish_items(frame, apply_stages(frame, predicates_, std::move(list)), grouping_, keep_array);
  }

 private:
  const Node* inner_;
  Stages predicates_;
  const Grouping* grouping_;
  bool keep_array_;
};

}  // namespace

const Value* item_at(double index, Items items) {
  const double position = resolve_index(index, items.size());
  return position >= 0 && position < static_cast<double>(items.size()) ? &items[static_cast<std::size_t>(position)]
                                                                       : nullptr;
}

const Stage* make_index(NodeStore& store, double index) { return store.make<Index>(index); }
const Stage* make_predicate(NodeStore& store, const Node* test, TupleScope scope, bool is_followed) {
  return store.make<Predicate>(test, scope, is_followed);
}
const Stage* make_condition_stage(NodeStore& store, const Node* test, TupleScope scope) {
  return store.make<ConditionStage>(test, scope);
}
const Stage* make_position_binding(NodeStore& store, Value name) {
  return store.make<PositionBinding>(std::move(name));
}

const Node* make_filtered(NodeStore& store, const Node* inner, Stages predicates, const Grouping* grouping,
                          bool keep_array) {
  return store.make<Filtered>(inner, std::move(predicates), grouping, keep_array);
}

Value finish_items(Frame& frame, ItemList list, const Grouping* grouping, bool keep_array) {
  if (grouping != nullptr) return grouping->apply(frame, list.items(), list.has_tuples());
  if (list.is_item && !keep_array) return std::move(list.value);
  Value result = std::move(list).build();
  if (keep_array && result.is_sequence()) result.add_flags(Value::keep_singleton);
  collapse_in_place(result);
  return result;
}

}  // namespace jsonata::engine
