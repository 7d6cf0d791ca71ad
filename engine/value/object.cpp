#include "engine/value/object.hpp"

#include <algorithm>
#include <cstring>
#include <memory>

#include "engine/value/budget.hpp"

namespace jsonata::engine {

Value Object::copy_counted(const Object& original, std::size_t more) {
  Value copy = create_counted(original.shape(), original.size() + more);
  Value* next = edit(copy).slots();
  for_each_part(original.values(),
                [&](std::span<const Value> part) { next = std::copy(part.begin(), part.end(), next); });
  return copy;
}

std::size_t Object::capacity() {
  const std::size_t bytes =
      values_ == inline_values() ? Block::of(this).capacity() - sizeof(Object) : Block::of(values_).capacity();
  return bytes / sizeof(Value);
}

/// Afterwards the shape is this object's alone, and it and the values have room for `count` members.
void Object::reserve(std::size_t count) {
  Heap& heap = Heap::current();
  if (count > capacity()) {
    Block& block = heap.allocate_block((count + count / 2) * sizeof(Value));
    std::memcpy(block.payload(), static_cast<void*>(values_), size() * sizeof(Value));
    if (values_ != inline_values()) heap.release_block(Block::of(values_));
    values_ = static_cast<Value*>(block.payload());
  }
  if (!shape_->is_unique() || shape_->is_full()) {
    Shape& grown = Shape::create_counted(capacity());
    for (const Value& key : shape_->keys()) grown.add(key);
    replace_shape(grown);
  }
}

void Object::replace_shape(const Shape& shape) { std::exchange(shape_, &shape)->release(); }

void Object::set(const Value& key, Value value) {
  spend();
  if (const std::size_t position = shape_->find(key.text()); position != Shape::not_found) {
    values_[position] = std::move(value);
    return;
  }
  reserve(size() + 1);
  new (values_ + size()) Value(std::move(value));
  const_cast<Shape*>(shape_)->add(key);
}

void Object::set_all(const Object& other) {
  spend();
  for (std::size_t position = 0; position < other.size(); ++position) {
    set(other.keys()[position], other.values()[position]);
  }
}

void Object::remove_missing() {
  Shape& kept = Shape::create_counted(size());
  for (std::size_t position = 0; position < size(); ++position) {
    if (!values_[position].is_missing()) kept.add(shape_->keys()[position]);
  }
  remove_missing(kept);
}

void Object::remove_missing(const Shape& kept) {
  Value* next = values_;
  for (Value& value : std::span(values_, size())) {
    if (!value.is_missing()) new (next++) Value(Value(std::move(value)));
  }
  assert(next == values_ + kept.size());
  replace_shape(kept);
}

void Object::share_shape(const Object& other) {
  if (shape_ == other.shape_) return;
  spend(size());
  if (!has_keys(*shape_, other.shape_->keys())) return;
  other.shape_->retain();
  replace_shape(*other.shape_);
}

void Object::put_in_order() {
  Scratch<std::uint32_t> positions(size());
  shape_->sort_positions(positions);
  Shape& ordered = Shape::create_counted(size());
  for (const std::uint32_t position : positions) ordered.add(shape_->keys()[position]);
  Scratch<Value> values;
  values.reserve(size());
  for (const std::uint32_t position : positions) values.push_back(values_[position]);
  std::swap_ranges(values.begin(), values.end(), values_);
  replace_shape(ordered);
}

void Object::release_contents() {
  release_values({values_, size()});
  if (values_ != inline_values()) Heap::current().release_block(Block::of(values_));
  shape_->release();
}

ObjectBuilder::ObjectBuilder(std::size_t capacity) : object_(Object::create_counted(Shape::empty(), capacity)) {}

}  // namespace jsonata::engine
