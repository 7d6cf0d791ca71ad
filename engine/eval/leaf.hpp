// Parts of an expression that only point at a value which is already there, such as `5`, `$line` or `$line.item.price`.
// They are most of all parts. A parent looks at such a value where it lies, with no call of a node and no copy.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "engine/value/object.hpp"

namespace jsonata::engine {

/// One to point at. It has no destructor to run at the end of the process.
inline const Value& missing_value() {
  alignas(Value) static constexpr std::array<std::byte, sizeof(Value)> zeros{};
  return *reinterpret_cast<const Value*>(zeros.data());
}

/// `.name` or `.name[2]`.
struct Hop {
  static constexpr std::int32_t no_index = std::numeric_limits<std::int32_t>::min();

  FieldName name;
  std::int32_t index = no_index;

  /// What it gives for an object. Null if that is a sequence or an array within an array, which a path has rules for.
  [[gnu::always_inline]] const Value* from(const Object& object) const {
    const Value* member = object.find(name);
    if (member == nullptr) return &missing_value();
    if (member->is_sequence()) return nullptr;
    if (index == no_index) return member;
    const std::span<const Value> items = member->as_items();
    const auto position = static_cast<std::size_t>(index >= 0 ? index : index + std::ssize(items));
    if (position >= items.size() || items[position].is_missing()) return &missing_value();
    return items[position].is_array() ? nullptr : &items[position];
  }
};

/// Where one or more hops lead. Null if they meet an array on the way.
const Value* follow_hops(const Value& from, const Hop* hop, const Hop* end);

struct Leaf {
  enum class Start : std::uint8_t { None, Constant, Local, Context, Root };

  Start start = Start::None;
  std::uint32_t slot = 0;
  const Value* constant = nullptr;
  const Hop* first_hop = nullptr;  ///< The node owns these, and the constant.
  const Hop* end_of_hops = nullptr;

  std::span<const Hop> hops() const { return {first_hop, end_of_hops}; }
};

}  // namespace jsonata::engine
