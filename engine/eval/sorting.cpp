#include "engine/eval/sorting.hpp"

#include <cmath>

#include "engine/eval/ordering.hpp"
#include "engine/value/describe.hpp"

namespace jsonata::engine {
namespace {

/// The keys of each term for each item, evaluated when first asked for.
class Keys {
 public:
  Keys(Frame& frame, const Sorting& sorting, const Value& array)
      : frame_(frame), sorting_(sorting), array_(array), keys_(sorting.terms.size()) {}

  const Value& get(std::size_t term, std::size_t position) {
    if (keys_[term].empty()) keys_[term].resize(array_.size());
    Value& key = keys_[term][position];
    if (!key.is_assigned()) key = as_assigned(evaluate(sorting_.terms[term].key, array_.items()[position]));
    return key;
  }

  Items get_all(std::size_t term) {
    for (std::size_t position = 0; position < array_.size(); ++position) get(term, position);
    return keys_[term];
  }

  void forget(std::size_t term) { keys_[term] = Scratch<Value>(); }

 private:
  Value evaluate(const Operand& key, const Value& item) {
    return with_item(frame_, sorting_.scope, item, array_.has(Value::tuples),
                     [&](const Value& context) { return key.evaluate(frame_, context); });
  }

  Frame& frame_;
  const Sorting& sorting_;
  const Value& array_;
  Scratch<Scratch<Value>> keys_;
};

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

/// Where every term's keys are in a total order, stable sorts from the last term to the first give the same result
/// as comparing term by term, and numbers need no comparisons at all.
bool sort_term_by_term(const Sorting& sorting, Keys& keys, Order& order) {
  for (std::size_t term = sorting.terms.size(); term-- > 0;) {
    const Items all = keys.get_all(term);
    if (!Order::are_comparable(all)) return false;
    order.sort_by(all, sorting.terms[term].descending);
    keys.forget(term);
  }
  return true;
}

}  // namespace

Value Sorting::apply(Frame& frame, const Value& array) const {
  if (array.size() <= 1) return array;
  Keys keys(frame, *this, array);
  if (Order order(array.size()); keys_cannot_fail && sort_term_by_term(*this, keys, order))
    return order.arrange(array.items());
  Order order(array.size());
  order.merge_sort([&](std::size_t left, std::size_t right) {
    int sign = 0;
    for (std::size_t term = 0; sign == 0 && term < terms.size(); ++term) {
      spend();
      const Value& left_key = keys.get(term, left);
      sign = compare_keys(left_key, keys.get(term, right), terms[term].descending, place);
    }
    return sign > 0;
  });
  return order.arrange(array.items());
}

}  // namespace jsonata::engine
