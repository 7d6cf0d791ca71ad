// Making arrays and sequences. An array may hold missing items; JSON shows them as null.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "engine/value/value.hpp"

namespace jsonata::engine {

using Items = std::span<const Value>;

class ArrayBuilder {
 public:
  ArrayBuilder() = default;
  [[gnu::always_inline]] explicit ArrayBuilder(std::size_t capacity) { start(capacity); }
  ArrayBuilder(ArrayBuilder&& other) noexcept
      : begin_(std::exchange(other.begin_, nullptr)),
        next_(std::exchange(other.next_, nullptr)),
        end_(std::exchange(other.end_, nullptr)) {}
  ArrayBuilder& operator=(ArrayBuilder&&) = delete;
  ~ArrayBuilder() {
    if (begin_ != nullptr) take(0);
  }

  /// Makes room for this many more.
  void reserve(std::size_t more) {
    if (more > static_cast<std::size_t>(end_ - next_)) grow(more);
  }
  /// The same, for a builder that has had no room yet.
  [[gnu::always_inline]] void start(std::size_t capacity) {
    assert(begin_ == nullptr);
    use(Heap::current().allocate_block(first_capacity(capacity) * sizeof(Value)), 0);
  }
  [[gnu::always_inline]] void push(Value item) {
    if (next_ == end_) grow(1);
    new (next_++) Value(std::move(item));
  }
  /// Where to make the items that there is room for; `commit` then says where they end.
  Value* spare_room() const { return next_; }
  void commit(Value* end) {
    assert(end >= next_ && end <= end_);
    next_ = end;
  }
  void push_all(Items items);
  /// An array's items, or any other value itself.
  void push_flattened(Value value) {
    if (!value.is_array()) return push(std::move(value));
    push_all(value.items());
  }

  std::size_t size() const { return static_cast<std::size_t>(next_ - begin_); }
  bool empty() const { return next_ == begin_; }
  std::span<Value> items() const { return {begin_, next_}; }

  /// A plain array. The builder is then empty.
  Value finish(Value::Flags flags = 0) {
    if (begin_ == nullptr) grow(0);
    return take(flags);
  }
  /// A sequence, not yet collapsed. Throws D2015 past the limit.
  Value finish_sequence() {
    if (begin_ == nullptr) return Value::empty_sequence();
    Heap::current().check_sequence(size());
    return take(Value::sequence);
  }

 private:
  /// One item is usually followed by more.
  static std::size_t first_capacity(std::size_t wanted) { return wanted == 1 ? 3 : wanted; }
  void use(Block& block, std::size_t count) {
    begin_ = static_cast<Value*>(block.payload());
    next_ = begin_ + count;
    end_ = begin_ + block.capacity() / sizeof(Value);
  }
  void grow(std::size_t more);
  Value take(Value::Flags flags) {
    const std::size_t count = size();
    Block::of(begin_).used = static_cast<std::uint32_t>(count);
    next_ = end_ = nullptr;
    return Value::pointing_to(Kind::Array, std::exchange(begin_, nullptr), count, flags | Value::counted);
  }

  Value* begin_ = nullptr;
  Value* next_ = nullptr;
  Value* end_ = nullptr;
};

/// An array of one item.
inline Value wrap_in_array(Value item, Value::Flags flags = 0) {
  ArrayBuilder array(1);
  array.push(std::move(item));
  return array.finish(flags);
}

inline constexpr double longest_range = 1e7;

/// A plain array of `count` numbers, `step` apart. Throws D2014 or D2015 past the limits.
Value make_range(double first, double step, double count);

/// `$append`: a plain array of the items of both, or one side itself if the other is missing. The left array is
/// extended where it lies if nothing follows it there, so repeated appending is linear. Throws D2015 past the limit.
Value append(Value left, const Value& right);

void collapse_short_sequence(Value& sequence);

/// What an expression gives for a value: a sequence of none is missing, and a sequence of one is its item.
[[gnu::always_inline]] inline void collapse_in_place(Value& value) {
  if (value.is_sequence() && value.size() <= 1) [[unlikely]] {
    collapse_short_sequence(value);
  }
}

}  // namespace jsonata::engine
