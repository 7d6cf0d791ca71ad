#include "engine/eval/paths/sorting.hpp"

#include <cmath>

#include "engine/eval/paths/ordering.hpp"
#include "engine/value/describe.hpp"

namespace jsonata::engine {
namespace {

/// Missing keys come last in either direction.
int compare_keys(const Value& left, const Value& right, bool descending, Place place) {
  if (left.is_missing() || right.is_missing()) return (left.is_missing() ? 1 : 0) - (right.is_missing() ? 1 : 0);
  for (const Value* key : {&left, &right}) {
    if (key->is_string() || key->is_number()) continue;
    throw Error("T2008", "a sort key must be a number or a string, but is " + describe(*key)).at(place);
  }
  if (left.is_string() != right.is_string()) {
    throw Error("T2007", "sort keys must be of one type, but there are " + describe(left) + " and " + describe(right))
        .at(place);
  }
  const bool has_nan = left.is_number() && (std::isnan(left.as_number()) || std::isnan(right.as_number()));
  const int order = has_nan ? 1 : compare(left, right);
  return descending ? -order : order;
}

}  // namespace

Value Sorting::apply(Frame& frame, const Value& array) const {
  if (array.size() <= 1) return array;
  // Each key is evaluated when it is first needed.
  Scratch<Scratch<Value>> keys(terms_.size());
  const auto key = [&](std::size_t term, std::size_t position) -> const Value& {
    if (keys[term].empty()) keys[term].resize(array.size());
    Value& kept = keys[term][position];
    if (!kept.is_assigned()) {
      kept = as_assigned(with_item(frame, scope_, array.items()[position], array.has(Value::tuples),
                                   [&](const Value& context) { return terms_[term].key.evaluate(frame, context); }));
    }
    return kept;
  };
  Order order(array.size());
  order.merge_sort([&](std::size_t left, std::size_t right) {
    int sign = 0;
    for (std::size_t term = 0; sign == 0 && term < terms_.size(); ++term) {
      spend();
      const Value& left_key = key(term, left);
      sign = compare_keys(left_key, key(term, right), terms_[term].descending, place_);
    }
    return sign > 0;
  });
  return order.arrange(array.items());
}

}  // namespace jsonata::engine
