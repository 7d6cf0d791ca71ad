// Functions on objects.
#include "engine/eval/calls/builtin.hpp"
#include "engine/eval/paths/selection.hpp"
#include "engine/value/clone.hpp"
#include "engine/value/stack.hpp"
#include "functions/families.hpp"

namespace jsonata::engine {
namespace {

void gather_keys(const Value& value, Object& seen, unsigned depth) {
  spend();
  if (value.is_object()) {
    for (const Value& key : value.object().keys()) seen.set(key, Value::null());
  } else if (value.is_array()) {
    check_nesting(depth);
    for (const Value& item : value.items()) gather_keys(item, seen, depth + 1);
  }
}

Value keys(const Value& value) {
  Value object = value;
  if (!value.is_object()) {
    object = ObjectBuilder().finish();
    gather_keys(value, Object::edit(object), 1);
  }
  ArrayBuilder names(object.object().size());
  names.push_all(object.object().keys());
  return names.finish_sequence();
}

Value lookup(const Value& value, String key) { return select_field(value, key.text()); }

Value spread_at(const Value& value, unsigned depth) {
  spend();
  if (!value.is_container()) return value;
  if (value.is_array()) {
    check_nesting(depth);
    Value all = Value::empty_sequence();
    for (const Value& item : value.items()) all = append(std::move(all), spread_at(item, depth + 1));
    return all;
  }
  const Object& object = value.object();
  ArrayBuilder pairs(object.size());
  for (std::size_t position = 0; position < object.size(); ++position) {
    ObjectBuilder pair(1);
    pair.set(object.keys()[position], object.values()[position]);
    pairs.push(pair.finish());
  }
  return pairs.finish_sequence();
}

Value spread(const Value& value) { return spread_at(value, 1); }

Value merge(const Value& array) {
  if (array.is_missing()) return {};
  if (array.size() == 0) return ObjectBuilder(0).finish();
  const Value& first = array.items()[0];
  Value merged = first;
  // Nobody else can see an object that only this array holds, so `$merge([$all, $more])` need not copy `$all`.
  Heap& heap = Heap::current();
  if (heap.allowed.has(Optimisation::UpdatesInPlace) && array.is_unique() && first.has(Value::counted) &&
      first.block().references == 2) {
    heap.taken.add(Optimisation::UpdatesInPlace);
  } else {
    merged = Object::copy_counted(first.object(), array.items().back().object().size());
  }
  for (const Value& object : array.items().subspan(1)) Object::edit(merged).set_all(object.object());
  return merged;
}

Value copy(const Value& value) { return value.is_missing() ? Value() : clone(value); }

}  // namespace

Family object_functions() {
  static constexpr std::array rows{
      builtin<keys>("keys", "<x-:a<s>>"),
      builtin<lookup>("lookup", "<x-s:x>", traits::selects_member),
      builtin<spread>("spread", "<x-:a<o>>"),
      builtin<merge>("merge", "<a<o>:o>", traits::updates_first_item | traits::takes_over_arguments),
      builtin<copy>("clone", "<(oa)-:o>", traits::clones),
  };
  return rows;
}

}  // namespace jsonata::engine
