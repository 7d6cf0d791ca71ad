// Finding the bytes that matter in JSON text, sixteen at a time where the processor allows.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "engine/value/bytes.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {

constexpr bool is_json_space(char byte) {
  return byte <= ' ' && (byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t');
}

inline constexpr auto unescaped_bytes = [] {
  constexpr std::string_view letters = "\"\\/bfnrt";
  std::array<char, 256> bytes{};
  for (std::size_t at = 0; at < letters.size(); ++at)
    bytes[static_cast<unsigned char>(letters[at])] = "\"\\/\b\f\n\r\t"[at];
  return bytes;
}();

/// What a backslash and `letter` stand for; 0 for `u`, and for a letter that makes no escape.
constexpr char unescaped_byte(char letter) { return unescaped_bytes[static_cast<unsigned char>(letter)]; }

/// The value of four hexadecimal digits, or a negative number. Letters and digits mix at random, so it has no branch.
[[gnu::always_inline]] inline int value_of_hex_digits(const char* digits) {
  static constexpr auto values = [] {
    std::array<std::int8_t, 256> table{};
    for (std::size_t byte = 0; byte < table.size(); ++byte)
      table[byte] = static_cast<std::int8_t>(hex_digit_value(static_cast<char>(byte)));
    return table;
  }();
  const auto at = [&](std::size_t offset) -> int { return values[static_cast<unsigned char>(digits[offset])]; };
  return at(0) << 12 | at(1) << 8 | at(2) << 4 | at(3);
}

/// Of the escape that `text` starts with; 0 if it is invalid or cut short.
[[gnu::always_inline]] inline std::size_t size_of_escape(std::string_view text) {
  if (text.size() >= 2 && unescaped_byte(text[1]) != '\0') return 2;
  return text.size() >= 6 && text[1] == 'u' && value_of_hex_digits(text.data() + 2) >= 0 ? 6 : 0;
}

/// The first backslash from `next` on, or `end`. They tend to come close together, where `memchr` is slow to start.
[[gnu::always_inline]] inline const char* find_backslash(const char* next, const char* end) {
  if (next != end && *next == '\\') return next;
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

/// So many bytes must be readable for `not_plain_ascii` and `marks_in_number`.
inline constexpr std::ptrdiff_t scan_size = 32;

constexpr bool is_plain_ascii(char byte) {
  return static_cast<signed char>(byte) >= 0x20 && byte != '"' && byte != '\\';
}

/// A bit for the first of `scan_size` bytes that is a quote, a backslash, a control character or beyond ASCII. Later
/// ones may have bits too.
[[gnu::always_inline]] inline std::uint32_t not_plain_ascii(const char* text) {
#ifdef __SSE2__
  std::uint32_t plain = 0;
  for (const unsigned offset : {0U, 16U}) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text + offset));
    // With this bit flipped, the quote comes just after the control characters. The comparison is signed.
    const __m128i is_high = _mm_cmpgt_epi8(bytes ^ _mm_set1_epi8(2), _mm_set1_epi8(0x20));
    const __m128i is_plain = _mm_andnot_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\')), is_high);
    plain |= static_cast<std::uint32_t>(_mm_movemask_epi8(is_plain)) << offset;
  }
  return ~plain;
#else
  const auto offset = std::find_if_not(text, text + scan_size, is_plain_ascii) - text;
  return offset == scan_size ? 0 : 1U << offset;
#endif
}

/// The first such byte from `next` on, or `end`.
[[gnu::always_inline]] inline const char* find_not_plain_ascii(const char* next, const char* end) {
  for (; end - next >= scan_size; next += scan_size) {
    if (const std::uint32_t found = not_plain_ascii(next); found != 0) return next + std::countr_zero(found);
  }
  while (next != end && is_plain_ascii(*next)) ++next;
  return next;
}

/// The first quote, backslash or control character from `next` on, which starts a character. Gives null unless all
/// before that is UTF-8, and may do so if it is within `scan_size` bytes of `end`.
inline const char* pass_utf8(const char* next, const char* end) {
#ifdef __SSE2__
  const auto each = [](int byte) { return _mm_set1_epi8(static_cast<char>(byte)); };
  const auto tops = [](__m128i bytes) { return static_cast<unsigned>(_mm_movemask_epi8(bytes)); };
  for (unsigned owed = 0; end - next > 16; next += 16, owed >>= 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(next));
    const auto is = [&](int byte) { return _mm_cmpeq_epi8(bytes, each(byte)); };
    // The top bits of a character's first byte say how many must follow it.
    const unsigned high = tops(bytes);
    const unsigned two = high & tops(_mm_slli_epi16(bytes, 1));
    const unsigned three = two & tops(_mm_slli_epi16(bytes, 2));
    const unsigned four = three & tops(_mm_slli_epi16(bytes, 3));
    owed |= two << 1 | three << 2 | four << 3;
    // Forms that are too long, surrogates and codes past U+10FFFF show in the first two bytes.
    const __m128i second = _mm_loadu_si128(reinterpret_cast<const __m128i*>(next + 1));
    const __m128i from_90 = _mm_cmpgt_epi8(second, each(0x8F));
    const __m128i from_a0 = _mm_cmpgt_epi8(second, each(0x9F));
    const __m128i too_low =
        _mm_cmpeq_epi8(bytes & each(0xFE), each(0xC0)) | (is(0xE0) & ~from_a0) | (is(0xF0) & ~from_90);
    const __m128i too_high = (is(0xED) & from_a0) | (is(0xF4) & from_90) | (bytes & _mm_cmpgt_epi8(bytes, each(0xF4)));
    const unsigned invalid = ((owed ^ high ^ two) & 0xFFFF) | tops(too_low | too_high);
    const unsigned stops = tops(is('"') | is('\\') | _mm_cmpeq_epi8(_mm_min_epu8(bytes, each(0x1F)), bytes));
    if ((invalid & (stops ^ (stops - 1))) != 0) break;
    if (stops != 0) return next + std::countr_zero(stops);
  }
  return nullptr;
#else
  const char* const stop =
      std::find_if(next, end, [](char byte) { return (byte & 0x80) == 0 && !is_plain_ascii(byte); });
  return stop != end && find_invalid_utf8({next, stop}) == std::string_view::npos ? stop : nullptr;
#endif
}

/// A bit for each byte of a kind, among the first `scan_size`. Those after the first byte that cannot be in a number
/// may be left out.
struct NumberMarks {
  std::uint32_t digits = 0;
  std::uint32_t points = 0;
};

[[gnu::always_inline]] inline NumberMarks marks_in_number(const char* text) {
  NumberMarks marks;
#ifdef __SSE2__
  for (const unsigned offset : {0U, 16U}) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text + offset));
    // The addition moves the digits to the very top of the signed bytes.
    const __m128i is_digit = _mm_cmpgt_epi8(_mm_add_epi8(bytes, _mm_set1_epi8(127 - '9')), _mm_set1_epi8(127 - 10));
    marks.digits |= static_cast<std::uint32_t>(_mm_movemask_epi8(is_digit)) << offset;
    marks.points |= static_cast<std::uint32_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('.')))) << offset;
    if ((marks.digits | marks.points | 1) != 0xFFFF) [[likely]] {
      break;
    }
  }
#else
  for (unsigned offset = 0; offset < scan_size; ++offset) {
    if (is_digit(text[offset])) {
      marks.digits |= 1U << offset;
    } else if (text[offset] == '.') {
      marks.points |= 1U << offset;
    } else if (offset > 0) {
      break;
    }
  }
#endif
  return marks;
}

/// Whether JSON may need an escape for it: 0xED may begin a lone surrogate.
constexpr bool is_escapable(char byte) {
  return static_cast<unsigned char>(byte) < 0x20 || byte == '"' || byte == '\\' || byte == '\xED';
}

#ifdef __SSE2__
/// A bit for each byte that `is_escapable`.
[[gnu::always_inline]] inline unsigned escapable_bytes(__m128i bytes) {
  const __m128i control = _mm_cmpeq_epi8(_mm_min_epu8(bytes, _mm_set1_epi8(0x1F)), bytes);
  const __m128i marks = _mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')) | _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\'));
  return static_cast<unsigned>(_mm_movemask_epi8(control | marks | _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\xED'))));
}
#endif

/// The offset of the first byte that `is_escapable`, or the size of `text`. If it `copies`, the bytes before that go to
/// `out`, which has room for all of `text`.
template <bool copies = false>
[[gnu::always_inline]] inline std::size_t find_escapable(std::string_view text, char* out = nullptr) {
  const std::size_t size = text.size();
#ifdef __SSE2__
  if (size >= 16) {
    // The last step overlaps the one before it.
    for (std::size_t offset = 0;; offset = std::min(offset + 16, size - 16)) {
      const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text.data() + offset));
      if (copies) _mm_storeu_si128(reinterpret_cast<__m128i*>(out + offset), bytes);
      if (const unsigned found = escapable_bytes(bytes); found != 0)
        return offset + static_cast<std::size_t>(std::countr_zero(found));
      if (offset == size - 16) return size;
    }
  }
  if (size >= 4) {
    // Four words that overlap cover any size from one word to four.
    const std::size_t second = size / 8 * 4;
    const auto word_at = [&](std::size_t offset) {
      if (copies) std::memcpy(out + offset, text.data() + offset, 4);
      return load<int>(text.data() + offset);
    };
    const __m128i bytes = _mm_set_epi32(word_at(0), word_at(second), word_at(size - 4 - second), word_at(size - 4));
    if (escapable_bytes(bytes) == 0) return size;
  }
#endif
  std::size_t offset = 0;
  for (; offset < size && !is_escapable(text[offset]); ++offset) {
    if (copies) out[offset] = text[offset];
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
