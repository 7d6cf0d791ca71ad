// Functions on arrays.
#include <algorithm>

#include "engine/eval/calls/builtin.hpp"
#include "engine/eval/paths/ordering.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/hash_index.hpp"
#include "functions/families.hpp"

namespace jsonata::engine {
namespace {

Value count(const Value& array) { return Value::count(array.is_missing() ? 0 : array.size()); }

Value reverse(const Value& array) {
  if (array.size() <= 1) return array;
  ArrayBuilder reversed(array.size());
  std::for_each(array.items().rbegin(), array.items().rend(), [&](const Value& item) {
    spend();
    reversed.push(item);
  });
  return reversed.finish();
}

Value shuffle(const Call& call, const Value& array) {
  if (array.size() <= 1) return array;
  ArrayBuilder shuffled(array.size());
  for (const Value& item : array.items()) {
    spend();
    shuffled.push(item);
    std::swap(shuffled.items().back(), shuffled.items()[call.run.random().next_bits() % shuffled.size()]);
  }
  return shuffled.finish();
}

Value distinct(const Value& array) {
  if (!array.is_array() || array.size() <= 1) return array;
  ArrayBuilder kept;
  HashIndex seen;
  for (const Value& item : array.items()) {
    const std::uint64_t code = hash(item);
    if (seen.any_of(code, [&](std::size_t position) { return equal(kept.items()[position], item); })) continue;
    seen.add(code, kept.size());
    kept.push(item);
  }
  return array.is_sequence() ? kept.finish_sequence() : kept.finish();
}

Value zip(Rest arrays) {
  std::size_t length = ~std::size_t{0};
  for (const Value& array : arrays.arguments) length = std::min(length, array.is_missing() ? 0 : array.size());
  ArrayBuilder rows(length);
  for (std::size_t position = 0; position < length; ++position) {
    spend(arrays.arguments.size());
    ArrayBuilder row(arrays.arguments.size());
    for (const Value& array : arrays.arguments) row.push(array.items()[position]);
    rows.push(row.finish());
  }
  return rows.finish();
}

Value sort(const Value& array, const std::optional<Callback>& comparator) {
  if (array.size() <= 1) return array;
  const Items items = array.items();
  Order order(items.size());
  if (comparator) {
    order.merge_sort([&](std::size_t left, std::size_t right) {
      return is_true_in_javascript((*comparator)(items[left], items[right]));
    });
    return order.arrange(items);
  }
  if (!are_usable_numbers(items) &&
      !std::all_of(items.begin(), items.end(), spending([](const Value& item) { return item.is_string(); }))) {
    throw Error("D3070", "without a comparator, $sort needs an array of only numbers or only strings")
        .with_hint("give it one, as in $sort(items, function($a, $b) { $a.price > $b.price })");
  }
  order.sort_by(items, false);
  return order.arrange(items);
}

}  // namespace

Family array_functions() {
  static constexpr std::array rows{
      builtin<count>("count", "<a:n>", traits::aggregates | traits::ignores_members),
      builtin<append>("append", "<xx:a>", traits::takes_over_arguments),
      builtin<reverse>("reverse", "<a:a>"),
      builtin<shuffle>("shuffle", "<a:a>", traits::impure),
      builtin<distinct>("distinct", "<x:x>"),
      builtin<zip>("zip", "<a+>").with_arity(0),
      builtin<sort>("sort", "<af?:a>"),
  };
  return rows;
}

}  // namespace jsonata::engine
