#include "engine/eval/shortcuts/uniform_predicates.hpp"

#include <algorithm>
#include <functional>

namespace jsonata::engine {
namespace {

class UniformPredicate final : public Stage {
 public:
  UniformPredicate(Movable test, bool is_followed, const Stage* plain)
      : test_(std::move(test)), is_followed_(is_followed), plain_(plain) {}

  ItemList apply(Frame& frame, const ItemList& input) const override {
    const Items items = input.items();
    if (items.empty() || input.has_tuples()) return plain_->apply(frame, input);
    ItemListBuilder kept;
    const Value answer = test_.evaluate_in_turn(frame, items[0]);
    if (!are_usable_numbers(answer.as_items())) {
      for (const Value& item : is_truthy(answer) ? items : Items()) kept.add(item);
      return kept.finish();
    }
    Scratch<std::size_t> positions;
    for (const Value& index : answer.as_items()) {
      spend();
      const Value* item = item_at(index.as_number(), items);
      if (item == nullptr) continue;
      if (!answer.is_array()) return is_followed_ ? ItemList::of(*item) : ItemList{*item, true};
      positions.push_back(static_cast<std::size_t>(item - items.data()));
    }
    std::sort(positions.begin(), positions.end(), spending(std::less()));
    for (const std::size_t position : positions) kept.add(items[position]);
    return kept.finish();
  }

 private:
  Movable test_;
  bool is_followed_;
  const Stage* plain_;
};

}  // namespace

const Stage* make_uniform_predicate(NodeStore& store, Movable test, bool is_followed, const Stage* plain) {
  return store.make<UniformPredicate>(std::move(test), is_followed, plain);
}

}  // namespace jsonata::engine
