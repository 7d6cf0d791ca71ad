// Finding the bytes that matter in a JSON string, sixteen at a time where the processor allows.
#pragma once

#include <bit>
#include <cstddef>
#include <string_view>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace jsonata::engine {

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
