// Objects: a shape, and a value for each of its keys. No member is missing, except in a path's tuples and in scopes.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "engine/value/shape.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

/// The values follow in memory, unless they have outgrown that room.
///
/// A counted object puts its integer-like keys in order only when someone asks for `keys` or `values`, so that
/// adding them one by one stays linear. That moves its members: do not keep a pointer from `find` across other work.
class Object {
 public:
  /// An object whose values are yet to be written; all start missing.
  [[gnu::always_inline]] static Value create_counted(const Shape& shape, std::size_t capacity) {
    assert(capacity >= shape.size());
    Block& block = Heap::current().allocate_block(sizeof(Object) + capacity * sizeof(Value));
    shape.retain();
    auto* object = new (block.payload()) Object(shape);
    for (Value& value : std::span(object->values_, shape.size())) new (&value) Value();
    return Value::pointing_to(Kind::Object, object, 0, Value::counted);
  }
  /// The same members, with room for `more`.
  static Value copy_counted(const Object& original, std::size_t more);
  /// An object in an arena, where the values start uninitialised and `shape` must be borrowed and ordered.
  static Object& create(Arena& arena, const Shape& shape) {
    assert(!shape.is_counted() && shape.is_ordered());
    return *new (arena.allocate(sizeof(Object) + shape.size() * sizeof(Value))) Object(shape);
  }
  /// The same with room for `capacity` values, whose keys are given afterwards with `give_shape`.
  static Object& create_unshaped(Arena& arena, std::size_t capacity) {
    return *new (arena.allocate(sizeof(Object) + capacity * sizeof(Value))) Object();
  }
  void give_shape(const Shape& shape) {
    assert(!shape.is_counted() && shape.is_ordered());
    shape_ = &shape;
  }
  /// Write access to a counted object that the caller has just made, or owns alone.
  static Object& edit(const Value& object) {
    assert(object.has(Value::counted));
    return const_cast<Object&>(object.object());
  }

  std::size_t size() const { return shape_->size(); }
  /// `key` is text or a `FieldName`.
  template <typename Text>
  [[gnu::always_inline]] const Value* find(const Text& key) const {
    const std::size_t position = shape_->find(key);
    return position == Shape::not_found ? nullptr : values_ + position;
  }
  /// As `Shape::find_quickly`.
  [[gnu::always_inline]] std::size_t find_quickly(const FieldName& name) const { return shape_->find_quickly(name); }
  /// At a position that it gave.
  const Value& member_at(std::size_t position) const { return values_[position]; }

  const Shape& shape() const {
    if (!shape_->is_ordered()) [[unlikely]] {
      const_cast<Object*>(this)->put_in_order();
    }
    return *shape_;
  }
  std::span<const Value> keys() const { return shape().keys(); }
  std::span<const Value> values() const {
    const std::size_t count = shape().size();
    return {values_, count};
  }

  /// The values in the order of the shape that the object was created with.
  Value* slots() { return values_; }

  // For counted objects only. A shared shape is copied first.
  void set(const Value& key, Value value);
  void set_all(const Object& other);
  /// Drops the members whose slots are missing.
  void remove_missing();
  /// The same, where `kept` has the keys of the others.
  void remove_missing(const Shape& kept);
  /// Takes the shape of `other` if it has the same keys, to save memory.
  void share_shape(const Object& other);

  void release_contents();

  bool has_values_elsewhere() const { return values_ != reinterpret_cast<const Value*>(this + 1); }

 private:
  friend class HostObject;
  explicit Object(const Shape& shape) : shape_(&shape), values_(inline_values()) {}
  Object() : shape_(nullptr), values_(inline_values()) {}
  Value* inline_values() { return reinterpret_cast<Value*>(this + 1); }
  std::size_t capacity();
  void reserve(std::size_t count);
  void put_in_order();
  void replace_shape(const Shape& shape);

  const Shape* shape_;
  Value* values_;
};

class ObjectBuilder {
 public:
  explicit ObjectBuilder(std::size_t capacity = 4);

  /// A repeated key keeps its place and takes the new value. A missing value is left out.
  void set(const Value& key, Value value) {
    if (!value.is_missing()) Object::edit(object_).set(key, std::move(value));
  }
  const Object& object() const { return object_.object(); }
  Value finish() { return std::move(object_); }

 private:
  Value object_;
};

}  // namespace jsonata::engine
