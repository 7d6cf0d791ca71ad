// Code points in the engine's strings.
//
// Strings are WTF-8: UTF-8 in which a lone surrogate has the three bytes that its code would give. A high
// surrogate is never followed by a low one; whatever joins strings merges such a pair. Text is validated where it
// enters the engine, so these functions trust it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace jsonata::engine {

constexpr bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }
constexpr bool is_high_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDBFF; }
constexpr bool is_low_surrogate(char32_t code) { return code >= 0xDC00 && code <= 0xDFFF; }
constexpr char32_t join_surrogates(char32_t high, char32_t low) {
  return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}
constexpr bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

/// Whether the one text ends with a high surrogate and the other starts with a low one.
inline bool joins_surrogates(std::string_view left, std::string_view right) {
  return left.size() >= 3 && right.size() >= 3 && right[0] == '\xED' && (right[1] & 0xF0) == 0xB0 &&
         left[left.size() - 3] == '\xED' && (left[left.size() - 2] & 0xF0) == 0xA0;
}

/// Reads the code point at `offset` and moves `offset` past it.
inline char32_t next_code_point(std::string_view text, std::size_t& offset) {
  const auto lead = static_cast<unsigned char>(text[offset++]);
  if (lead < 0x80) return lead;
  const unsigned following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  char32_t code = lead & (0x3FU >> following);
  for (unsigned count = 0; count < following; ++count) {
    code = code << 6 | (static_cast<unsigned char>(text[offset++]) & 0x3FU);
  }
  return code;
}

/// Writes one to four bytes and gives their number.
std::size_t encode_code_point(char32_t code, char* out);

/// Appends a code point. A low surrogate merges with a high one at the end of `text`.
void append_code_point(std::string& text, char32_t code);

bool is_ascii(std::string_view text);
std::size_t count_code_points(std::string_view text);

/// The byte offset of the code point at `index`, or the size of `text` if it has no more than `index`.
std::size_t code_point_offset(std::string_view text, std::size_t index);

enum class Surrogates : bool { Refuse, AllowLone };

/// The offset of the first byte of untrusted text that is not UTF-8, or `npos`.
std::size_t find_invalid_utf8(std::string_view bytes, Surrogates surrogates = Surrogates::Refuse);

/// Orders as JavaScript does, by UTF-16 code unit: negative, zero or positive.
int compare_utf16(std::string_view left, std::string_view right);

std::u16string to_utf16(std::string_view text);
std::string from_utf16(std::u16string_view units);

}  // namespace jsonata::engine
