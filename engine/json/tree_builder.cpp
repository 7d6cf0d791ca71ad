#include "engine/json/tree_builder.hpp"

#include <algorithm>
#include <vector>

#include "engine/value/pages.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// An object with more keys is a table rather than a record, and its shape is not expected again.
constexpr std::size_t most_record_keys = threshold(128, 4);

/// Weak but quick: a collision only costs a shape.
std::uint64_t fingerprint(std::span<const Value> keys) {
  std::uint64_t print = 1;
  for (const Value& key : keys) {
    const std::string_view text = key.text();
    const auto byte = [&](std::size_t offset) { return std::uint64_t{static_cast<unsigned char>(text[offset])}; };
    if (!text.empty()) print += text.size() << 24 | byte(0) << 16 | byte(text.size() / 2) << 8 | byte(text.size() - 1);
    print *= 0x9E3779B97F4A7C15;
  }
  return print;
}

}  // namespace

ValueStack::~ValueStack() { free_pages(values_, capacity_ * sizeof(Value)); }

void ValueStack::release() { free_pages(std::exchange(values_, nullptr), std::exchange(capacity_, 0) * sizeof(Value)); }

void ValueStack::grow() {
  const std::size_t capacity =
      std::max<std::size_t>(64, capacity_ < most_kept_values ? 4 * capacity_ : 2 * capacity_ + 32768);
  values_ = static_cast<Value*>(resize_pages(values_, capacity_ * sizeof(Value), capacity * sizeof(Value)));
  capacity_ = capacity;
}

void TreeBuilder::forget_shapes() {
  ++times_forgotten_;
  guesses_.fill(nullptr);
  known_.fill(nullptr);
}

Value TreeBuilder::finish_object(std::size_t first_key, std::size_t first, const Shape*& guess) {
  const std::span<const Value> read_keys = keys.from(first_key);
  keys.pop_to(first_key);
  const bool is_record = read_keys.size() <= most_record_keys;
  const Shape*& known = known_[is_record ? fingerprint(read_keys) >> (64 - table_bits) : 0];
  if (known != nullptr && has_keys(*known, read_keys)) return finish_object(*(guess = known), first);

  Arena& home = is_record ? *shapes_ : *arena;
  Shape& shape = Shape::create(home, read_keys.size());
  const bool outlives_text = copies_text || &home != arena;
  for (const Value& key : read_keys) {
    spend();
    if (shape.find(key.text()) != Shape::not_found) continue;
    shape.add(outlives_text ? Value::pointing_to(Kind::String, home.copy(key.text()).data(), key.size(), key.flags())
                            : key);
  }
  if (shape.size() != read_keys.size() || !shape.is_ordered()) return finish_irregular_object(shape, read_keys, first);
  if (is_record) guess = known = &shape;
  return finish_object(shape, first);
}

/// For repeated keys, whose last value wins, and integer-like keys out of their order.
Value TreeBuilder::finish_irregular_object(const Shape& shape, std::span<const Value> read_keys, std::size_t first) {
  std::vector<std::uint32_t> positions(shape.size());
  shape.sort_positions(positions);
  Shape& ordered = Shape::create(*arena, shape.size());
  for (const std::uint32_t position : positions) ordered.add(shape.keys()[position]);
  Object& object = Object::create(*arena, ordered);
  for (std::size_t index = 0; index < read_keys.size(); ++index) {
    spend();
    new (object.slots() + ordered.find(read_keys[index].text())) Value(values.from(first)[index]);
  }
  values.pop_to(first);
  return Value::pointing_to(Kind::Object, &object, 0, 0);
}

}  // namespace jsonata::engine
