// Making strings. All text here is WTF-8 (see `unicode.hpp`), and all that allocates may throw X2003.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/value/text_buffer.hpp"
#include "engine/value/unicode.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

/// A string whose text outlives the evaluation, such as a literal of C++.
inline Value borrow_string(std::string_view text) {
  return Value::pointing_to(Kind::String, text.data(), text.size(), is_ascii(text) ? Value::ascii : 0);
}

/// A counted copy of `text`. `known` holds any of `ascii` and `plain` that the caller is sure of.
Value make_string(std::string_view text, Value::Flags known = 0);

/// A counted long integer.
Value make_long_integer(std::string_view digits);

/// The bytes of a string from `begin` up to `end`, both at boundaries of code points. A part of a borrowed string
/// costs no copy.
Value slice(const Value& string, std::size_t begin, std::size_t end);

/// Joins two strings. The left one is extended where it lies if nothing follows it there, so repeated appending is
/// linear.
Value concatenate(Value left, const Value& right);

/// Whether JSON needs no escape for any character of `text`.
bool is_plain(std::string_view text);

class StringBuilder final : public TextBuffer {
 public:
  StringBuilder() = default;
  explicit StringBuilder(std::size_t capacity) { room_for(capacity); }
  ~StringBuilder() {
    if (block_ != nullptr) Heap::current().release_block(*block_);
  }

  /// `known` is as for `make_string`. The builder is then empty.
  Value finish(Value::Flags known = 0);

 private:
  void grow(std::size_t bytes) override;

  Block* block_ = nullptr;
};

}  // namespace jsonata::engine
