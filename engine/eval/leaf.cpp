#include "engine/eval/leaf.hpp"

namespace jsonata::engine {

namespace {

[[gnu::noinline]] const Value* follow_any_hops(const Value& from, const Hop* first, const Hop* end) {
  const Value* value = &from;
  for (const Hop& hop : std::span(first, end)) {
    if (!value->is_object()) return value->is_array() ? nullptr : &missing_value();
    value = hop.from(value->object());
    if (value == nullptr) break;
  }
  return value;
}

}  // namespace

// The usual hops need no call, and so this saves no registers.
const Value* follow_hops(const Value& from, const Hop* hop, const Hop* end) {
  const Value* value = &from;
  do {
    if (!value->is_object() || hop->index != Hop::no_index) return follow_any_hops(*value, hop, end);
    const std::size_t position = value->object().find_quickly(hop->name);
    if (position == Shape::not_found) return &missing_value();
    if (position == Shape::unsure) return follow_any_hops(*value, hop, end);
    value = &value->object().member_at(position);
  } while (++hop != end);
  return value->is_sequence() ? nullptr : value;
}

}  // namespace jsonata::engine
