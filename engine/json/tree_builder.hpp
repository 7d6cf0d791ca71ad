// Gathers the items and members that the parser reads into arrays and objects in an arena.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "engine/value/arena.hpp"
#include "engine/value/object.hpp"
#include "engine/value/paged_text.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {

/// Borrowed values in a row, with none of the care that counted ones need.
class ValueStack {
 public:
  ValueStack() = default;
  ValueStack(const ValueStack&) = delete;
  ValueStack& operator=(const ValueStack&) = delete;
  ~ValueStack();

  [[gnu::always_inline]] void push(Value value) {
    if (size_ == capacity_) [[unlikely]] {
      grow();
    }
    new (values_ + size_++) Value(std::move(value));
  }
  std::size_t size() const { return size_; }
  std::span<const Value> from(std::size_t first) const { return {values_ + first, size_ - first}; }
  Value* end() { return values_ + size_; }
  Value pop() { return std::move(values_[--size_]); }
  void pop_to(std::size_t size) { size_ = size; }
  /// Copies the values from `first` on to `out`, and pops them.
  [[gnu::always_inline]] void move_out(std::size_t first, Value* out) {
    const std::span<Value> all(values_ + first, size_ - first);
    if (all.size_bytes() > free_pass) {
      copy_long_bytes(reinterpret_cast<char*>(out), {reinterpret_cast<const char*>(all.data()), all.size_bytes()});
    } else {
      for (const Value& value : all) new (out++) Value(Value::from_words(value.words().first, value.words().second));
    }
    size_ = first;
  }
  /// Pops everything, and gives back the memory if there is a lot.
  void clear() {
    size_ = 0;
    if (capacity_ > most_kept_values) release();
  }

 private:
  static constexpr std::size_t most_kept_values = threshold(16384, 64);
  void grow();
  void release();

  Value* values_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

class TreeBuilder {
 public:
  /// Starts a document. Shapes may go to an arena of their own, to serve the documents that follow; call
  /// `forget_shapes` when that arena changes or is cleared.
  void begin(Arena& value_arena, Arena& shape_arena) {
    arena = &value_arena;
    shapes_ = &shape_arena;
    clear();
  }
  void clear() {
    values.clear();
    keys.clear();
    if (unescaped.size() > 0) unescaped.clear();
  }
  void forget_shapes();
  std::uint64_t times_shapes_forgotten() const { return times_forgotten_; }

  /// Where `text` lies for as long as the document does.
  [[gnu::always_inline, gnu::flatten]] const char* lasting(std::string_view text) const {
    if (!copies_text) return text.data();
    if (text.empty()) return "";
    auto* const copy = static_cast<char*>(arena->allocate(text.size()));
    copy_bytes(copy, text);
    return copy;
  }

  /// The shape of the last object in a like place. The parser tries its keys first.
  const Shape*& guess_for(std::uintptr_t place) { return guesses_[place * 0x9E3779B97F4A7C15 >> (64 - table_bits)]; }

  /// These take the values, and keys, from the given positions on.
  [[gnu::always_inline]] Value finish_array(std::size_t first) {
    const std::size_t size = values.size() - first;
    // An empty array still needs an address of its own.
    auto* items = static_cast<Value*>(arena->allocate(size == 0 ? 1 : size * sizeof(Value)));
    values.move_out(first, items);
    return Value::pointing_to(Kind::Array, items, size, 0);
  }
  [[gnu::always_inline, gnu::flatten]] Value finish_object(const Shape& shape, std::size_t first) {
    Object& object = Object::create(*arena, shape);
    values.move_out(first, object.slots());
    return Value::pointing_to(Kind::Object, &object, 0, 0);
  }
  /// Sets `guess` if the shape is one to keep.
  Value finish_object(std::size_t first_key, std::size_t first, const Shape*& guess);

  Arena* arena = nullptr;
  bool copies_text = false;  ///< The document must outlast its text.
  ValueStack values;
  ValueStack keys;
  PagedText unescaped;                                ///< Room for decoding one string.
  std::array<const char*, max_nesting + 1> opened{};  ///< The latest opening bracket at each depth.

 private:
  static constexpr unsigned table_bits = 9;
  Value finish_irregular_object(const Shape& shape, std::span<const Value> read_keys, std::size_t first);

  Arena* shapes_ = nullptr;
  std::uint64_t times_forgotten_ = 0;
  std::array<const Shape*, 1U << table_bits> guesses_{};
  std::array<const Shape*, 1U << table_bits> known_{};  ///< By a hash of the keys.
};

}  // namespace jsonata::engine
