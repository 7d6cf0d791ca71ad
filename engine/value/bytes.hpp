// Comparing, copying and hashing the short runs of bytes that most keys and strings are, without a library call.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace jsonata::engine {

template <typename Word>
Word load(const char* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

// What the functions below leave long runs to. Those count towards the time limit, so anything here may throw what
// `spend` does.
bool same_long_bytes(const char* left, const char* right, std::size_t size);
void copy_long_bytes(char* out, std::string_view text);

[[gnu::always_inline]] inline bool same_bytes(const char* left, const char* right, std::size_t size) {
  // Two words that overlap cover any size from one word to two.
  const auto ends_match = [&]<typename Word>(Word) {
    const std::size_t last = size - sizeof(Word);
    return ((load<Word>(left) ^ load<Word>(right)) | (load<Word>(left + last) ^ load<Word>(right + last))) == 0;
  };
  if (size >= 8) return size <= 16 ? ends_match(std::uint64_t{}) : same_long_bytes(left, right, size);
  if (size >= 4) return ends_match(std::uint32_t{});
  if (size >= 2) return ends_match(std::uint16_t{});
  return size == 0 || *left == *right;
}

[[gnu::always_inline]] inline bool same_text(std::string_view left, std::string_view right) {
  return left.size() == right.size() && same_bytes(left.data(), right.data(), left.size());
}

/// Passes over what two very long texts start with alike. Gives an offset that is not far before their first
/// difference.
std::size_t skip_same_parts(std::string_view left, std::string_view right);

/// Negative, zero or positive.
int compare_bytes(std::string_view left, std::string_view right);

/// Gives the end of what it wrote.
[[gnu::always_inline]] inline char* copy_bytes(char* out, std::string_view text) {
  const std::size_t size = text.size();
  const auto copy_ends = [&](std::size_t width) {
    std::memcpy(out, text.data(), width);
    std::memcpy(out + size - width, text.data() + size - width, width);
  };
  if (size > 32) {
    copy_long_bytes(out, text);
  } else if (size >= 16) {
    copy_ends(16);
  } else if (size >= 8) {
    copy_ends(8);
  } else if (size >= 4) {
    copy_ends(4);
  } else if (size >= 2) {
    copy_ends(2);
  } else if (size == 1) {
    *out = text[0];
  }
  return out + size;
}

// Both hashes are keyed with a secret drawn when the process first needs it, so collisions cannot be planned.
std::uint64_t hash_text(std::string_view text);
std::uint64_t hash_words(std::uint64_t first, std::uint64_t second);

}  // namespace jsonata::engine
