// A JSONata value, in two words.
//
// The first word is a number, a truth value or a pointer. The second says which, and holds the size of a string or
// array and a few flags. What a value points to is either *borrowed* or *counted*:
//
// - Borrowed storage lies in an arena or in the input's text. It outlives the evaluation and is never written, so
//   any number of threads may read it, and copying such a value is copying two words.
// - Counted storage lies in the current `Heap`, behind a `Block`, and is freed with its last reference. Such a value
//   must not outlive its evaluation; `freeze` copies it out.
//
// Because the size is in the value and not in the storage, a string or array can be extended where it lies without
// its other holders noticing. Because an array's flags are in the value, the same items can be seen as a sequence
// or as a plain array without a copy.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <utility>

#include "engine/value/heap.hpp"

namespace jsonata::engine {

class Function;
class Object;

enum class Kind : std::uint8_t {
  Missing,
  Null,
  Boolean,
  Number,
  LongInteger,  ///< An integer beyond 2^53, kept as its sign and digits.
  String,
  Array,
  Object,
  Function,
};

class Value {
 public:
  using Flags = std::uint64_t;
  static constexpr Flags counted = 1U << 8;
  // Strings. An unset flag means "not known".
  static constexpr Flags ascii = 1U << 9;
  static constexpr Flags plain = 1U << 10;  ///< JSON needs no escape for any of its characters.
  // Arrays.
  static constexpr Flags sequence = 1U << 11;        ///< Collapses to its item, or to nothing.
  static constexpr Flags keep_singleton = 1U << 12;  ///< A sequence that `[]` stops from collapsing to its item.
  static constexpr Flags constructed = 1U << 13;     ///< Made by a constructor step: a path does not flatten it.
  static constexpr Flags whole_input = 1U << 14;     ///< The sequence that makes one item of an input array.
  static constexpr Flags tuples = 1U << 15;          ///< A sequence of a path's tuples; never collapses.
  static constexpr Flags returning = 1U << 16;       ///< A short sequence on its way out of a lambda, not to collapse.
  // Functions.
  static constexpr Flags passed = 1U << 17;  ///< It was an argument of a call; see `eval/calls/apply.hpp`.
  // Missing.
  static constexpr Flags assigned = 1U << 18;         ///< In a variable's slot: bound to nothing, rather than unbound.
  static constexpr Flags names_extension = 1U << 19;  ///< Points to an extension function; see `reveal_extension`.

  /// The highest marks; see `identity.hpp`. A function has no size, so its mark takes those bits too.
  static constexpr std::uint64_t last_container_mark = (std::uint64_t{1} << 12) - 1;
  static constexpr std::uint64_t last_function_mark = (std::uint64_t{1} << 44) - 1;

  /// Missing.
  constexpr Value() = default;
  Value(const Value& other) : payload_(other.payload_), meta_(other.meta_) {
    if (has(counted)) ++live_block().references;
  }
  Value(Value&& other) noexcept : payload_(other.payload_), meta_(std::exchange(other.meta_, 0)) {}
  // These take hold of the new value first: it may be a part of the old one.
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment)
  Value& operator=(const Value& other) { return *this = Value(other); }
  Value& operator=(Value&& other) noexcept {
    const std::uint64_t payload = other.payload_;
    const std::uint64_t meta = std::exchange(other.meta_, 0);
    const Value old(std::exchange(payload_, payload), std::exchange(meta_, meta));
    return *this;
  }
  [[gnu::always_inline]] ~Value() {
    if (has(counted) && --live_block().references == 0) destroy(block(), kind());
  }

  static Value null() { return {0, meta(Kind::Null)}; }
  static Value boolean(bool truth) { return {truth ? 1U : 0U, meta(Kind::Boolean)}; }
  static Value number(double number) { return {std::bit_cast<std::uint64_t>(number), meta(Kind::Number)}; }
  static Value count(std::size_t count) { return number(static_cast<double>(count)); }
  static Value assigned_missing() { return {0, assigned}; }

  /// A value that points to existing storage. With `counted` in `flags`, it takes over one reference.
  static Value pointing_to(Kind kind, const void* storage, std::size_t size, Flags flags) {
    assert(size >> 32 == 0 && (flags & ~flags_of(kind)) == 0);
    return {reinterpret_cast<std::uintptr_t>(storage), meta(kind) | flags | std::uint64_t{size} << 32};
  }
  static Value empty_sequence() { return {0, meta(Kind::Array) | sequence}; }

  Kind kind() const { return static_cast<Kind>(meta_ & 0xFF); }
  bool is_missing() const { return kind() == Kind::Missing; }
  bool is_null() const { return kind() == Kind::Null; }
  bool is_boolean() const { return kind() == Kind::Boolean; }
  bool is_double() const { return kind() == Kind::Number; }
  bool is_number() const { return is_double() || kind() == Kind::LongInteger; }
  bool is_string() const { return kind() == Kind::String; }
  bool is_array() const { return kind() == Kind::Array; }
  bool is_object() const { return kind() == Kind::Object; }
  bool is_container() const { return is_array() || is_object(); }
  bool is_function() const { return kind() == Kind::Function; }
  bool is_sequence() const { return has(sequence); }
  /// False only for a value that was never given one, or has been moved from.
  bool is_assigned() const { return meta_ != 0; }

  bool has(Flags flags) const { return (meta_ & flags) != 0; }
  Flags flags() const { return meta_ & all_flags; }
  void add_flags(Flags flags) {
    assert((flags & ~flags_of(kind())) == 0 && (flags & ~meta_ & counted) == 0);
    meta_ |= flags;
  }
  void remove_flags(Flags flags) { meta_ &= ~flags; }

  // Each of these is for its own kind only.
  bool truth() const {
    assert(is_boolean());
    return payload_ != 0;
  }
  double as_double() const {
    assert(is_double());
    return std::bit_cast<double>(payload_);
  }
  /// A number of either kind, as the nearest double.
  double as_number() const { return is_double() ? as_double() : nearest_double(); }
  /// A string's bytes or a long integer's digits.
  std::string_view text() const {
    assert(is_string() || kind() == Kind::LongInteger);
    return {static_cast<const char*>(storage()), size()};
  }
  std::span<const Value> items() const {
    assert(is_array() && (!has(counted) || size() <= live_block().used));
    return {static_cast<const Value*>(storage()), size()};
  }
  const Object& object() const {
    assert(is_object());
    return *static_cast<const Object*>(storage());
  }
  const Function& function() const {
    assert(is_function() || has(names_extension));
    return *static_cast<const Function*>(storage());
  }
  /// A string's bytes or an array's items; 0 for any other data.
  std::size_t size() const {
    assert(!is_function());
    return meta_ >> 32;
  }

  /// An array's items, or any other value as the only item. Valid while this very `Value` is.
  std::span<const Value> as_items() const { return is_array() ? items() : std::span(this, 1); }

  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  const void* storage() const { return reinterpret_cast<const void*>(payload_); }
  Block& block() const {
    assert(has(counted));
    return Block::of(storage());
  }
  /// Whether this is the only reference to counted storage, which may then be changed.
  bool is_unique() const { return has(counted) && block().references == 1; }

  // For containers and functions; see `identity.hpp`.
  bool is_same(const Value& other) const {
    return payload_ == other.payload_ && (meta_ ^ other.meta_) >> mark_shift == 0;
  }
  bool is_marked() const { return (meta_ & mark_bits()) != 0; }
  void set_mark(std::uint64_t mark) {
    assert(is_container() || is_function());
    assert(mark <= mark_bits() >> mark_shift);
    meta_ = (meta_ & ~mark_bits()) | mark << mark_shift;
  }

  // The two words, for the public `Value`, which holds borrowed values only.
  std::pair<std::uint64_t, std::uint64_t> words() const { return {payload_, meta_}; }
  static Value from_words(std::uint64_t payload, std::uint64_t meta) { return {payload, meta}; }

  /// Gives up a counted value without releasing it: the heap is about to be reset anyway.
  void abandon() { meta_ = 0; }

 private:
  static constexpr Flags all_flags = 0xFFF00;
  static constexpr unsigned mark_shift = 20;

  /// The flags that a kind may have.
  static constexpr Flags flags_of(Kind kind) {
    switch (kind) {
      case Kind::Missing: return assigned | names_extension;
      case Kind::String: return counted | ascii | plain;
      case Kind::Array: return counted | sequence | keep_singleton | constructed | whole_input | tuples | returning;
      case Kind::Function: return counted | passed;
      case Kind::LongInteger:
      case Kind::Object: return counted;
      default: return 0;
    }
  }
  std::uint64_t mark_bits() const { return (is_function() ? last_function_mark : last_container_mark) << mark_shift; }
  Block& live_block() const {
    assert(block().references > 0);
    return block();
  }

  Value(std::uint64_t payload, std::uint64_t meta) : payload_(payload), meta_(meta) {}
  static constexpr std::uint64_t meta(Kind kind) { return static_cast<std::uint64_t>(kind); }
  double nearest_double() const;
  static void destroy(Block& block, Kind kind) noexcept;

  std::uint64_t payload_ = 0;
  std::uint64_t meta_ = 0;  ///< From the lowest bit: 8 of kind, 12 of flags, 12 of mark, 32 of size.
};

/// Destroys the contents of something that is being freed, unless the evaluation must stop first.
inline void release_values(std::span<const Value> values) noexcept {
  if (values.size_bytes() <= free_pass) return std::destroy(values.begin(), values.end());
  while (!values.empty()) {
    const std::span<const Value> part = values.first(std::min<std::size_t>(values.size(), 4096));
    if (!spend_on_freeing(part.size())) return;
    std::destroy(part.begin(), part.end());
    values = values.subspan(part.size());
  }
}

}  // namespace jsonata::engine
