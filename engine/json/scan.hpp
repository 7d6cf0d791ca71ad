// Finding the bytes that matter in JSON text, sixteen at a time where the processor allows.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "engine/value/characters.hpp"

namespace jsonata::engine {

constexpr bool is_json_space(char byte) {
  return byte <= ' ' && (byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t');
}

/// What a backslash and `letter` stand for; 0 for `u`, and for a letter that makes no escape.
inline char unescaped_byte(char letter) {
  static constexpr auto table = [] {
    constexpr std::string_view letters = "\"\\/bfnrt";
    std::array<char, 256> bytes{};
    for (std::size_t at = 0; at < letters.size(); ++at)
      bytes[static_cast<unsigned char>(letters[at])] = "\"\\/\b\f\n\r\t"[at];
    return bytes;
  }();
  return table[static_cast<unsigned char>(letter)];
}

/// Of the escape that `text` starts with; 0 if it is invalid or cut short.
inline std::size_t size_of_escape(std::string_view text) {
  if (text.size() >= 2 && unescaped_byte(text[1]) != '\0') return 2;
  if (text.size() < 6 || text[1] != 'u') return 0;
  return (hex_digit_value(text[2]) | hex_digit_value(text[3]) | hex_digit_value(text[4]) | hex_digit_value(text[5])) < 0
             ? 0
             : 6;
}

/// The first backslash from `next` on, or `end`. They tend to come close together, where `memchr` is slow to start.
[[gnu::always_inline]] inline const char* find_backslash(const char* next, const char* end) {
#ifdef __SSE2__
  for (int tries = 0; tries < 4 && end - next >= 16; ++tries, next += 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(next));
    const auto found = static_cast<unsigned>(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\'))));
    if (found != 0) return next + std::countr_zero(found);
  }
#endif
  const std::size_t offset = std::string_view(next, end).find('\\');
  return offset == std::string_view::npos ? end : next + offset;
}

/// The first quote, backslash, control character or byte beyond ASCII from `next` on, or `end`.
[[gnu::always_inline]] inline const char* find_not_plain_ascii(const char* next, const char* end) {
#ifdef __SSE2__
  for (; end - next >= 16; next += 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(next));
    // With this bit flipped, the quote comes just after the control characters. The comparison is signed.
    const __m128i is_high = _mm_cmpgt_epi8(bytes ^ _mm_set1_epi8(2), _mm_set1_epi8(0x20));
    const __m128i is_plain = _mm_andnot_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\')), is_high);
    const unsigned found = static_cast<unsigned>(_mm_movemask_epi8(is_plain)) ^ 0xFFFF;
    if (found != 0) return next + std::countr_zero(found);
  }
#endif
  while (next != end && static_cast<signed char>(*next) >= 0x20 && *next != '"' && *next != '\\') ++next;
  return next;
}

/// So many bytes must be readable for `non_digits`.
inline constexpr std::ptrdiff_t scan_size = 32;

/// A bit for each of the first 31 bytes that is not a digit, as far as the second of them after the first byte, and the
/// top bit.
[[gnu::always_inline]] inline std::uint32_t non_digits(const char* text) {
  std::uint32_t bits = 1U << 31;
#ifdef __SSE2__
  const auto add = [&](unsigned offset) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text + offset));
    // The addition moves the digits to the very bottom of the signed bytes.
    const __m128i moved = _mm_add_epi8(bytes, _mm_set1_epi8(128 - '0'));
    bits |= static_cast<std::uint32_t>(_mm_movemask_epi8(_mm_cmpgt_epi8(moved, _mm_set1_epi8(-128 + 9)))) << offset;
  };
  add(0);
  if (const std::uint32_t later = bits & 0xFFFE; (later & (later - 1)) == 0) [[unlikely]] {
    add(16);
  }
#else
  for (unsigned offset = 0, count = 0; offset < scan_size && count < 2; ++offset) {
    if (is_digit(text[offset])) continue;
    bits |= 1U << offset;
    if (offset > 0) ++count;
  }
#endif
  return bits;
}

/// The offset of the first byte that may need an escape (0xED may begin a lone surrogate), or the size of `text`.
inline std::size_t find_escapable(std::string_view text) {
  std::size_t offset = 0;
#ifdef __SSE2__
  for (; offset + 16 <= text.size(); offset += 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text.data() + offset));
    const auto is = [&](char byte) { return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte)); };
    const __m128i control = _mm_cmpeq_epi8(_mm_min_epu8(bytes, _mm_set1_epi8(0x1F)), bytes);
    if (const int found = _mm_movemask_epi8(control | is('"') | is('\\') | is('\xED')); found != 0) {
      return offset + static_cast<std::size_t>(std::countr_zero(static_cast<unsigned>(found)));
    }
  }
#endif
  for (; offset < text.size(); ++offset) {
    const char byte = text[offset];
    if (static_cast<unsigned char>(byte) < 0x20 || byte == '"' || byte == '\\' || byte == '\xED') break;
  }
  return offset;
}

/// The first quote or backslash from `next` on, or `end`. Clears `ascii` if a byte before it is not ASCII.
[[gnu::always_inline]] inline const char* find_quote_or_backslash(const char* next, const char* end, bool& ascii) {
#ifdef __SSE2__
  for (; end - next >= 16; next += 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(next));
    const auto high = static_cast<unsigned>(_mm_movemask_epi8(bytes));
    const auto found = static_cast<unsigned>(
        _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')) | _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\'))));
    ascii = ascii && (high & (found ^ (found - 1))) == 0;
    if (found != 0) return next + std::countr_zero(found);
  }
#endif
  for (; next != end && *next != '"' && *next != '\\'; ++next)
    ascii = ascii && static_cast<unsigned char>(*next) < 0x80;
  return next;
}

}  // namespace jsonata::engine
