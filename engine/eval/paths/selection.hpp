// What a name, `*` and `**` select from a value. Sequences are given back without collapsing them.
#pragma once

#include <string_view>

#include "engine/eval/node.hpp"
#include "engine/value/stack.hpp"

namespace jsonata::engine {

/// The field of every object within an array, at any depth of arrays, as one flat sequence.
Value select_field_of_items(Items items, std::string_view name);

inline Value select_field(const Value& value, std::string_view name) {
  if (value.is_object()) {
    const Value* member = value.object().find(name);
    return member != nullptr ? *member : Value();
  }
  return value.is_array() ? select_field_of_items(value.items(), name) : Value();
}

Value select_children(const Value& value);

/// Calls `visit` for `value` and all within it, parents first. Arrays are passed through, and functions over.
template <typename Visit>
void visit_descendants(const Value& value, Visit& visit, unsigned depth = 1) {
  if (!value.is_array() && !value.is_function()) visit(value);
  if (!value.is_container()) return;
  check_nesting(depth);
  const Items children = value.is_array() ? value.items() : value.object().values();
  for (const Value& child : children) {
    spend();
    if (child.is_container()) {
      visit_descendants(child, visit, depth + 1);
    } else if (!child.is_function()) {
      visit(child);
    }
  }
}

Value select_descendants(const Value& value);

const Node* make_name(NodeStore& store, Value name);
const Node* make_wildcard(NodeStore& store);
const Node* make_descendants(NodeStore& store);

}  // namespace jsonata::engine
