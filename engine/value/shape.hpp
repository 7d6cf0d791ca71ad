// The keys of an object, apart from its values.
//
// Records repeat their keys, so objects with the same keys share one shape: the reader finds it again for each
// record, and a constructor with literal keys has its own from the compiler. That halves the size of a document, and
// the search for repeated keys and the hash index are paid for once. A shape is borrowed or counted, like a value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/value/bytes.hpp"
#include "engine/value/field_name.hpp"
#include "engine/value/threshold.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

/// The number that a key such as "7" stands for. As in JavaScript, such keys come first, ascending.
std::optional<std::uint32_t> integer_key(std::string_view key);

/// Followed in memory by a small hash table and by room for its keys. A *small* shape, with room for up to 64, uses
/// that table, and has the `KeyEnds` of each key next. A large one has a large table there instead.
class alignas(Value) Shape {
 public:
  static constexpr std::size_t not_found = ~std::size_t{0};
  static constexpr std::size_t unsure = not_found - 1;

  static const Shape& empty();
  /// With no keys yet. Those added to a shape in an arena must be borrowed.
  static Shape& create(Arena& arena, std::size_t capacity);
  static Shape& create_counted(std::size_t capacity);

  std::size_t size() const { return size_; }
  std::span<const Value> keys() const { return {at_offset<Value>(keys_offset_), size_}; }

  std::size_t find(std::string_view key) const {
    if (size_ > most_searched_keys) return find_by_hash(key);
    for (std::size_t position = 0; position < size_; ++position) {
      if (same_text(keys()[position].text(), key)) return position;
    }
    return not_found;
  }
  [[gnu::always_inline]] std::size_t find(const FieldName& name) const {
    const std::size_t position = find_quickly(name);
    return position != unsure ? position : find_surely(name);
  }
  /// Calls nothing. Gives `unsure` for a large shape, and for a long name.
  [[gnu::always_inline]] std::size_t find_quickly(const FieldName& name) const {
    for (std::uint32_t slot = name.quick_hash;; ++slot) {
      const std::size_t entry = small_table()[slot & small_mask_];
      if (entry == 0) [[unlikely]]
        return is_small() && name.is_short() ? not_found : unsure;
      if (ends()[entry - 1] == name.ends) [[likely]]
        return entry - 1;
    }
  }

  /// Adds a key that is not there yet, for which there is room, at the end.
  void add(Value key);
  bool is_full() const { return size_ == capacity_; }

  /// False when an integer-like key has been added out of its place.
  bool is_ordered() const { return is_ordered_; }
  /// Fills `positions`, which is as long as the keys, with theirs in JavaScript's order.
  void sort_positions(std::span<std::uint32_t> positions) const;

  /// The keys' positions in the order of their code points.
  std::vector<std::uint32_t> positions_by_code_point() const;

  bool is_counted() const { return is_counted_; }
  bool is_unique() const { return is_counted_ && Block::of(this).references == 1; }
  void retain() const {
    if (is_counted_) ++Block::of(this).references;
  }
  void release() const {
    if (is_counted_ && --Block::of(this).references == 0) destroy();
  }

 private:
  /// Up to here, comparing each key is quicker than hashing one that has not been prepared.
  static constexpr std::size_t most_searched_keys = threshold(5, 1);

  constexpr Shape() = default;
  Shape(std::size_t capacity, bool counted);
  static std::size_t bytes_for(std::size_t capacity);
  template <typename T>
  T* at_offset(std::size_t offset) const {
    return reinterpret_cast<T*>(reinterpret_cast<char*>(const_cast<Shape*>(this)) + offset);
  }
  bool is_small() const { return large_mask_ == 0; }
  // Both tables use open addressing. A slot holds a key's position plus one, or zero. A large shape has an empty small
  // one.
  std::uint8_t* small_table() const { return at_offset<std::uint8_t>(sizeof(Shape)); }
  std::uint32_t* large_table() const {
    return at_offset<std::uint32_t>(keys_offset_ + std::size_t{capacity_} * sizeof(Value));
  }
  KeyEnds* ends() const { return at_offset<KeyEnds>(ends_offset_); }
  std::size_t find_by_hash(std::string_view key) const;
  std::size_t find_surely(const FieldName& name) const;
  std::size_t find_in_small(std::string_view key) const;
  std::size_t find_in_large(std::string_view key, std::uint32_t hash) const;
  void destroy() const;

  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = 0;
  std::uint32_t large_mask_ = 0;
  std::uint32_t small_mask_ = 0;
  std::uint16_t keys_offset_ = 0;
  std::uint16_t ends_offset_ = 0;
  bool is_counted_ = false;
  bool is_ordered_ = true;
  bool has_name_ = false;  ///< Whether any key is not integer-like.
};

inline bool has_keys(const Shape& shape, std::span<const Value> keys) {
  if (shape.size() != keys.size()) return false;
  for (std::size_t position = 0; position < keys.size(); ++position) {
    if (!same_text(shape.keys()[position].text(), keys[position].text())) return false;
  }
  return true;
}

/// A shape that lasts as long as the program, for a function-local static. The keys are literals of C++.
const Shape& fixed_shape(std::initializer_list<std::string_view> keys);

}  // namespace jsonata::engine
