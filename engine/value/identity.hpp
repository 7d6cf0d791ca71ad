// Telling two values apart that hold the same things.
//
// `in` compares arrays and objects by identity, as JavaScript's `===` does, and `=` compares functions so. Even `=` on
// containers shows it: `[0 / 0]` equals itself and no copy of itself. Wherever the reference makes a new value, ours
// must therefore be a new one too, even if it could share the storage of an old one.
//
// A value's identity is its address, its size and its *mark*: a number that is 0 unless it has to tell the value from
// another with the same address and size. No mark is ever given twice:
//
// - A function gets the count of all the marks that the evaluation has given.
// - A container gets one only on a copy that was made for the purpose, and that counts the marks it has given. When
//   they run out, there is a new copy.
// - An array that has been extended where it lies has `extended_mark`. Its size already makes it different.
//
// The only borrowed value with a mark is a *slice*, which points into another array. Slices are not told from each
// other, so they are made only where nothing compares identities.
#pragma once

#include <cstdint>

#include "engine/value/value.hpp"

namespace jsonata::engine {

inline constexpr std::uint64_t extended_mark = 1;

/// The same contents and flags, as a container that is not the same as any other. Asking again for the same large one
/// costs no further copy.
Value as_new_container(Value container);

/// For an array that has just been extended where it lies.
inline void mark_as_extended(Value& array) {
  ++Heap::current().marks_given;
  array.set_mark(extended_mark);
}

/// A sequence of some of the items of an array that will not change or be freed before the evaluation ends.
inline Value make_slice(std::span<const Value> items) {
  Value slice = Value::pointing_to(Kind::Array, items.data(), items.size(), Value::sequence);
  slice.set_mark(1);
  return slice;
}

/// Unlike other borrowed arrays, slices overlap, and may lie in the heap.
inline bool is_slice(const Value& value) { return value.is_array() && !value.has(Value::counted) && value.is_marked(); }

/// Makes a function one that is not the same as any other.
void make_function_new(Value& function);

}  // namespace jsonata::engine
