#include "engine/eval/shortcuts/uniform_predicates.hpp"

#include <algorithm>
#include <functional>

#include "engine/value/identity.hpp"
#include "engine/value/number.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// What a predicate keeps that gives `answer` for every item.
ItemList select_by(const Value& answer, Items items, bool is_followed) {
  ItemListBuilder kept;
  if (!are_usable_numbers(answer.as_items())) {
    for (const Value& item : is_truthy(answer) ? items : Items()) kept.add(item);
    return kept.finish();
  }
  Scratch<std::size_t> positions;
  for (const Value& index : answer.as_items()) {
    spend();
    const Value* item = item_at(index.as_number(), items);
    if (item == nullptr) continue;
    if (!answer.is_array()) return is_followed ? ItemList::of(*item) : ItemList{*item, true};
    positions.push_back(static_cast<std::size_t>(item - items.data()));
  }
  std::sort(positions.begin(), positions.end(), spending(std::less()));
  for (const std::size_t position : positions) kept.add(items[position]);
  return kept.finish();
}

class UniformPredicate final : public Stage {
 public:
  UniformPredicate(Movable test, bool is_followed, const Stage* plain)
      : test_(test), is_followed_(is_followed), plain_(plain) {}

  ItemList apply(Frame& frame, const ItemList& input) const override {
    const Items items = input.items();
    if (items.empty() || input.has_tuples()) return plain_->apply(frame, input);
    return select_by(test_.evaluate_in_turn(frame, items[0]), items, is_followed_);
  }

 private:
  Movable test_;
  bool is_followed_;
  const Stage* plain_;
};

class Slice final : public Stage {
 public:
  Slice(OperatorSite range, Movable first, Movable last, const Stage* plain)
      : range_(std::move(range)), first_(first), last_(last), plain_(plain) {}

  ItemList apply(Frame& frame, const ItemList& input) const override {
    const Items items = input.items();
    if (items.empty() || input.has_tuples()) return plain_->apply(frame, input);
    Value first = first_.evaluate_in_turn(frame, items[0]);
    const Value last = last_.evaluate_in_turn(frame, items[0]);
    if (const Items part = long_part(items, first, last); !part.empty()) {
      if (2 * part.size() >= items.size() && may_point_into(frame.run, input.value)) return {make_slice(part)};
      ArrayBuilder copy;
      copy.push_all(part);
      return {copy.finish_sequence()};
    }
    ArrayBuilder positions;
    if (Value range = operate(range_, first, last); !range.is_missing()) positions.push_flattened(std::move(range));
    return select_by(positions.finish(), items, false);
  }

 private:
  static constexpr std::size_t shortest_long_part = threshold(16, 2);
  /// A counted array that is pointed into is kept until the evaluation ends. The first may be of any length.
  static constexpr std::size_t most_pinned_items = threshold(1 << 16, 8);

  /// Empty unless the range is one of many items, counted from the front, and can cause no error.
  static Items long_part(Items items, const Value& first, const Value& last) {
    if (!first.is_double() || !last.is_double() || !is_whole(first.as_double()) || !is_whole(last.as_double()))
      return {};
    const double count = last.as_double() - first.as_double() + 1;
    const double present = std::min(count, static_cast<double>(items.size()) - first.as_double());
    const double most = std::min(longest_range, static_cast<double>(Heap::current().max_sequence));
    if (first.as_double() < 0 || !(present >= shortest_long_part) || count > most) return {};
    return items.subspan(static_cast<std::size_t>(first.as_double()), static_cast<std::size_t>(present));
  }

  /// A counted array can pass for a borrowed one if it is never freed and has only what JSON has, none of it counted.
  static bool may_point_into(Evaluation& run, const Value& array) {
    if (!array.has(Value::counted)) return true;
    const auto is_borrowed_data = [](const Value& item) {
      return !item.has(Value::counted) && !item.is_missing() && !item.is_function() && !is_nan(item) &&
             (!item.is_array() || item.flags() == 0);
    };
    if (run.pinned_items + array.size() > std::max(most_pinned_items, array.size()) ||
        !std::all_of(array.items().begin(), array.items().end(), spending(is_borrowed_data))) {
      return false;
    }
    run.pinned_items += array.size();
    ++array.block().references;
    return true;
  }

  OperatorSite range_;
  Movable first_;
  Movable last_;
  const Stage* plain_;
};

}  // namespace

const Stage* make_slicing(NodeStore& store, OperatorSite range, Movable first, Movable last, const Stage* plain) {
  return store.make<Slice>(std::move(range), first, last, plain);
}

const Stage* make_uniform_predicate(NodeStore& store, Movable test, bool is_followed, const Stage* plain) {
  return store.make<UniformPredicate>(test, is_followed, plain);
}

}  // namespace jsonata::engine
