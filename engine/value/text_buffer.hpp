// Somewhere to write text of unknown length: a string under construction, or the output.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/value/bytes.hpp"

namespace jsonata::engine {

/// The longest string, and the longest text of one result.
inline constexpr std::size_t max_string_size = (std::size_t{1} << 31) - 1;

/// Throws X2003 past that.
void check_string_size(std::size_t size);

class TextBuffer {
 public:
  TextBuffer(const TextBuffer&) = delete;
  TextBuffer& operator=(const TextBuffer&) = delete;

  /// Where to write up to `bytes` more; `commit` then says where the writing ended. Throws X2003.
  char* room_for(std::size_t bytes) {
    if (bytes > static_cast<std::size_t>(end_ - next_)) grow(bytes);
    return next_;
  }
  void commit(char* end) { next_ = end; }

  void put(char byte) {
    *room_for(1) = byte;
    ++next_;
  }
  [[gnu::always_inline]] void put(std::string_view bytes) { next_ = copy_bytes(room_for(bytes.size()), bytes); }

  /// As `put`, but a low surrogate at the start merges with a high one before it.
  void append(std::string_view text) {
    if (!text.empty() && text[0] == '\xED') return append_merging(text);
    put(text);
  }
  void append_code_point(char32_t code);

  std::size_t size() const { return static_cast<std::size_t>(next_ - begin_); }
  std::string_view view() const { return {begin_, size()}; }
  void truncate(std::size_t size) { next_ = begin_ + size; }

 protected:
  TextBuffer() = default;
  ~TextBuffer() = default;

  virtual void grow(std::size_t bytes) = 0;
  void moved_to(void* memory, std::size_t capacity) {
    const std::size_t written = size();
    begin_ = static_cast<char*>(memory);
    next_ = begin_ + written;
    end_ = begin_ + capacity;
  }

 private:
  void append_merging(std::string_view text);

  char* begin_ = nullptr;
  char* next_ = nullptr;
  char* end_ = nullptr;
};

}  // namespace jsonata::engine
