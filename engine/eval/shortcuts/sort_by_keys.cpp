#include "engine/eval/shortcuts/sort_by_keys.hpp"

#include "engine/eval/paths/ordering.hpp"

namespace jsonata::engine {
namespace {

/// The plain sort spends at least one unit for each comparison, of which there are many for each item.
constexpr std::size_t work_for_each_key = 64;

class SortingByKeys final : public Sorting {
 public:
  SortingByKeys(Place place, std::vector<Term> terms, TupleScope scope, std::vector<Movable> keys)
      : Sorting(place, std::move(terms), scope), keys_(std::move(keys)) {}

  Value apply(Frame& frame, const Value& array) const override {
    if (array.size() <= 1) return array;
    Order order(array.size());
    for (std::size_t term = keys_.size(); term-- > 0;) {
      const auto keys = on_trial(frame.run, work_for_each_key * array.size(),
                                 [&](const Trial& trial) { return evaluate_all(trial, frame, keys_[term], array); });
      if (!keys || !Order::are_comparable(keys->items())) return Sorting::apply(frame, array);
      order.sort_by(keys->items(), terms_[term].descending);
    }
    Heap::current().taken.add(Optimisation::SortByKeys);
    return order.arrange(array.items());
  }

 private:
  Value evaluate_all(const Trial& trial, Frame& frame, const Movable& key, const Value& array) const {
    ArrayBuilder keys(array.size());
    for (const Value& item : array.items()) {
      keys.push(with_item(frame, scope_, item, array.has(Value::tuples),
                          [&](const Value& context) { return key.evaluate_early(trial, frame, context); }));
    }
    return keys.finish();
  }

  std::vector<Movable> keys_;
};

}  // namespace

const Sorting* make_sorting_by_keys(NodeStore& store, Place place, std::vector<Sorting::Term> terms, TupleScope scope,
                                    std::vector<Movable> keys) {
  return store.make<SortingByKeys>(place, std::move(terms), scope, std::move(keys));
}

}  // namespace jsonata::engine
