// Where variables live.
//
// A block, a lambda's body and each tuple of a path open a scope. The compiler gives each variable a slot: in the
// frame, or, if a closure captures it, in an array on the heap whose first item is the enclosing such array. A slot
// is unassigned until its variable is bound, and until then the name means what it does further out.
//
// An expression that uses `$eval` must keep its names instead. Every scope is then an array of the enclosing scope
// and an object of bindings. That is also how the unoptimised tree works, so each way checks the other.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/eval/node.hpp"

namespace jsonata::engine {

struct Slot {
  static constexpr std::uint32_t in_frame = ~std::uint32_t{0};

  std::uint32_t index = 0;
  std::uint32_t hops = in_frame;  ///< How many scopes out from the innermost on the heap.

  Value& in(const Frame& frame) const {
    if (hops == in_frame) return frame.slots[index];
    const Items variables = scope_in(frame).items();
    assert(index > 0 && index < variables.size());
    return const_cast<Value&>(variables[index]);
  }

  /// For a slot on the heap.
  const Value& scope_in(const Frame& frame) const {
    const Value* scope = frame.scope;
    for (std::uint32_t hop = 0; hop < hops; ++hop) scope = scope->items().data();
    return *scope;
  }
};

struct ScopeLayout {
  std::uint32_t first_local = 0;
  std::uint32_t local_count = 0;
  std::uint32_t captured_count = 0;
  bool by_name = false;

  bool is_on_heap() const { return by_name || captured_count > 0; }
};

/// Keeps a scope open for its own lifetime.
class OpenScope {
 public:
  OpenScope(Frame& frame, const ScopeLayout& layout) : frame_(frame), layout_(layout) {
    if (layout.is_on_heap()) open_on_heap();
  }
  [[gnu::always_inline]] ~OpenScope() {
    for (std::uint32_t count = 0; count < layout_.local_count; ++count)
      frame_.slots[layout_.first_local + count] = Value();
    if (outer_ != nullptr) close_on_heap();
  }
  OpenScope(const OpenScope&) = delete;
  OpenScope& operator=(const OpenScope&) = delete;

 private:
  void open_on_heap();
  void close_on_heap() noexcept;

  Frame& frame_;
  const ScopeLayout& layout_;
  const Value* outer_ = nullptr;
  Value scope_;
};

/// The variables of a scope on the heap.
inline std::span<Value> slots_of(const Value& scope) {
  return {const_cast<Value*>(scope.items().data()) + 1, scope.size() - 1};
}

/// Makes a missing value tell that its slot is assigned.
inline Value as_assigned(const Value& value) { return value.is_assigned() ? value : Value::assigned_missing(); }

// For scopes that keep names.
void bind_name(const Value& scope, const Value& name, const Value& value);
const Value* find_name(const Value& scope, std::string_view name);
const Value& outermost(const Value& scope);

/// The scope in which a step, predicate, sort term or grouping sees the bindings of a tuple.
struct TupleScope {
  bool is_present = false;  ///< Slots count on it, so it is opened even if the items are not tuples.
  ScopeLayout layout;
  std::optional<Slot> tuple;  ///< Holds the tuple, if slots are in use and any variable is read from it.
};

/// A tuple is an object: "@" is its context, and the other keys are variables.
inline Value context_of_tuple(const Value& tuple) {
  const Value* context = tuple.is_object() ? tuple.object().find("@") : nullptr;
  return context != nullptr ? *context : Value();
}

class OpenTuple : OpenScope {
 public:
  OpenTuple(Frame& frame, const TupleScope& scope, const Value& tuple) : OpenScope(frame, scope.layout) {
    if (scope.tuple) scope.tuple->in(frame) = tuple;
    if (scope.layout.by_name) bind_names(*frame.scope, tuple);
  }

 private:
  static void bind_names(const Value& scope, const Value& tuple);
};

/// Gives `use(context)` for an item that may be a tuple, with the variables that it binds.
template <typename Use>
[[gnu::always_inline]] inline auto with_item(Frame& frame, const TupleScope& scope, const Value& item, bool is_tuple,
                                             Use use) {
  spend();
  if (!is_tuple && (!scope.is_present || scope.layout.by_name)) return use(item);
  const OpenTuple opened(frame, scope, is_tuple ? item : Value());
  return use(is_tuple ? context_of_tuple(item) : item);
}

}  // namespace jsonata::engine
