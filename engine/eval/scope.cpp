#include "engine/eval/scope.hpp"

#include <algorithm>

#include "engine/eval/calls/closure.hpp"

namespace jsonata::engine {

void OpenScope::open_on_heap() {
  const std::size_t size = layout_.by_name ? 1 : layout_.captured_count;
  ArrayBuilder scope(1 + size);
  scope.push(*frame_.scope);
  for (std::size_t count = 0; count < size; ++count) scope.push({});
  scope_ = scope.finish();
  outer_ = std::exchange(frame_.scope, &scope_);
}

void OpenScope::close_on_heap() noexcept {
  frame_.scope = outer_;
  if (scope_.is_unique()) return;
  // A function that is bound in the scope it captures makes a cycle. If nothing else holds either, break it now
  // rather than at the end of the evaluation.
  std::span<Value> variables = slots_of(scope_);
  if (layout_.by_name && variables[0].is_object())
    variables = {Object::edit(variables[0]).slots(), variables[0].object().size()};
  const auto cycles = std::count_if(variables.begin(), variables.end(), [&](const Value& variable) {
    return is_closure(variable) && variable.is_unique() && as_closure(variable).scope.is_same(scope_);
  });
  if (scope_.block().references == 1 + cycles) std::fill(variables.begin(), variables.end(), Value());
}

void bind_name(const Value& scope, const Value& name, const Value& value) {
  Value& bindings = slots_of(scope)[0];
  if (bindings.is_missing()) bindings = ObjectBuilder().finish();
  Object::edit(bindings).set(name, value);
}

const Value* find_name(const Value& scope, std::string_view name) {
  for (const Value* next = &scope; next->is_array(); next = next->items().data()) {
    spend();
    const Value& bindings = next->items()[1];
    if (const Value* found = bindings.is_object() ? bindings.object().find(name) : nullptr) return found;
  }
  return nullptr;
}

const Value& outermost(const Value& scope) {
  const Value* next = &scope;
  while (next->items()[0].is_array()) next = next->items().data();
  return *next;
}

void OpenTuple::bind_names(const Value& scope, const Value& tuple) {
  if (!tuple.is_object()) return;
  const Object& bindings = tuple.object();
  for (std::size_t position = 0; position < bindings.size(); ++position) {
    bind_name(scope, bindings.keys()[position], bindings.values()[position]);
  }
}

}  // namespace jsonata::engine
