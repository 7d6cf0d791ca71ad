// Functions that call a function for each item of an array or member of an object.
#include "engine/eval/calls/builtin.hpp"
#include "engine/value/compare.hpp"
#include "functions/families.hpp"

namespace jsonata::engine {
namespace {

Value map(const Value& array, const Callback& function) {
  if (array.is_missing()) return {};
  ArrayBuilder results(array.size());
  for (std::size_t position = 0; position < array.size(); ++position) {
    Value result = function.visit(array.items()[position], Value::count(position), array);
    if (!result.is_missing()) results.push(std::move(result));
  }
  return results.finish_sequence();
}

Value filter(const Value& array, const Callback& predicate) {
  if (array.is_missing()) return {};
  ArrayBuilder kept;
  for (std::size_t position = 0; position < array.size(); ++position) {
    const Value& item = array.items()[position];
    if (is_truthy(predicate.visit(item, Value::count(position), array))) kept.push(item);
  }
  return kept.finish_sequence();
}

Value single(const Value& array, const std::optional<Callback>& predicate) {
  if (array.is_missing()) return {};
  const Value* found = nullptr;
  for (std::size_t position = 0; position < array.size(); ++position) {
    const Value& item = array.items()[position];
    if (predicate && !is_truthy(predicate->visit(item, Value::count(position), array))) continue;
    if (found != nullptr) fail("D3138", "$single expected one matching item, but found more");
    found = &item;
  }
  if (found == nullptr) fail("D3139", "$single expected one matching item, but found none");
  return *found;
}

Value reduce(const Value& array, const Callback& function, Value accumulator) {
  if (array.is_missing()) return {};
  if (function.arity() < 2) {
    fail("D3050", "the function given to $reduce must have at least two parameters, but has " +
                      std::to_string(function.arity()));
  }
  std::size_t position = 0;
  if (accumulator.is_missing() && array.size() > 0) accumulator = array.items()[position++];
  for (; position < array.size(); ++position) {
    Arguments arguments;
    arguments.push(std::move(accumulator));  // No reference stays behind, so the function may update it in place.
    arguments.push(array.items()[position]);
    if (function.arity() >= 3) arguments.push(Value::count(position));
    if (function.arity() >= 4) arguments.push(array);
    accumulator = function.call(arguments);
  }
  return accumulator;
}

Value each(const Value& object, const Callback& function) {
  if (object.is_missing()) return Value::empty_sequence();
  const Object& members = object.object();
  ArrayBuilder results(members.size());
  for (std::size_t position = 0; position < members.size(); ++position) {
    Value result = function.visit(members.values()[position], members.keys()[position], object);
    if (!result.is_missing()) results.push(std::move(result));
  }
  return results.finish_sequence();
}

Value sift(ObjectView object, const std::optional<Callback>& predicate) {
  if (object->size() == 0) return {};
  if (!predicate) fail("T0410", "$sift needs a function that says which members to keep");
  ObjectBuilder kept(object->size());
  for (std::size_t position = 0; position < object->size(); ++position) {
    const Value& key = object->keys()[position];
    const Value& member = object->values()[position];
    if (is_truthy(predicate->visit(member, key, object.value))) kept.set(key, member);
  }
  return kept.object().size() == 0 ? Value() : kept.finish();
}

}  // namespace

Family higher_order_functions() {
  static constexpr std::array rows{
      builtin<map>("map", "<af>", traits::maps_items),
      builtin<filter>("filter", "<af>", traits::filters_items),
      builtin<single>("single", "<af?>", traits::filters_items),
      builtin<reduce>("reduce", "<afj?:j>", traits::takes_over_arguments),
      builtin<each>("each", "<o-f:a>"),
      builtin<sift>("sift", "<o-f?:o>"),
  };
  return rows;
}

}  // namespace jsonata::engine
