#include "engine/value/unicode.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "engine/value/budget.hpp"
#include "engine/value/bytes.hpp"

namespace jsonata::engine {
namespace {

/// For loops whose steps are too cheap to spend one by one.
void spend_at(std::size_t step) {
  if (step % 4096 == 4095) spend(1024);
}

char32_t first_unit(char32_t code) { return code < 0x10000 ? code : 0xD800 + ((code - 0x10000) >> 10); }
char32_t second_unit(char32_t code) { return 0xDC00 + (code & 0x3FF); }

/// The first two UTF-16 units from `offset`, as one number that orders as they do.
std::uint64_t leading_units(std::string_view text, std::size_t offset) {
  const char32_t code = next_code_point(text, offset);
  std::uint64_t second = 0;
  if (code >= 0x10000) {
    second = second_unit(code) + 1;
  } else if (is_high_surrogate(code) && offset < text.size()) {
    second = first_unit(next_code_point(text, offset)) + 1;
  }
  return std::uint64_t{first_unit(code)} << 32 | second;
}

}  // namespace

std::size_t encode_code_point(char32_t code, char* out) {
  if (code < 0x80) {
    out[0] = static_cast<char>(code);
    return 1;
  }
  const std::size_t size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (std::size_t index = size - 1; index > 0; --index, code >>= 6)
    out[index] = static_cast<char>(0x80 | (code & 0x3F));
  out[0] = static_cast<char>((0xF00U >> size) | code);
  return size;
}

void append_code_point(std::string& text, char32_t code) {
  if (is_low_surrogate(code) && text.size() >= 3 && text[text.size() - 3] == '\xED') {
    std::size_t offset = text.size() - 3;
    if (const char32_t last = next_code_point(text, offset); is_high_surrogate(last)) {
      text.resize(text.size() - 3);
      code = join_surrogates(last, code);
    }
  }
  std::array<char, 4> bytes{};
  text.append(bytes.data(), encode_code_point(code, bytes.data()));
}

bool is_ascii(std::string_view text) {
  std::uint64_t seen = 0;
  for_each_part(std::span(text), [&](std::span<const char> part) {
    std::size_t offset = 0;
    for (; offset + 8 <= part.size(); offset += 8) seen |= load<std::uint64_t>(part.data() + offset);
    for (; offset < part.size(); ++offset) seen |= static_cast<unsigned char>(part[offset]);
  });
  return (seen & 0x8080808080808080) == 0;
}

std::size_t count_code_points(std::string_view text) {
  std::size_t count = text.size();
  for_each_part(std::span(text), [&](std::span<const char> part) {
    count -= static_cast<std::size_t>(std::count_if(part.begin(), part.end(), is_continuation));
  });
  return count;
}

std::size_t code_point_offset(std::string_view text, std::size_t index) {
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    spend_at(offset);
    if (!is_continuation(text[offset]) && index-- == 0) return offset;
  }
  return text.size();
}

std::size_t find_invalid_utf8(std::string_view bytes, Surrogates surrogates) {
  constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  char32_t previous = 0;
  for (std::size_t offset = 0, characters = 0; offset < bytes.size();) {
    spend_at(characters++);
    const std::size_t start = offset;
    const auto lead = static_cast<unsigned char>(bytes[start]);
    const std::size_t size = lead < 0x80   ? 1
                             : lead < 0xC2 ? 0
                             : lead < 0xE0 ? 2
                             : lead < 0xF0 ? 3
                             : lead < 0xF5 ? 4
                                           : 0;
    if (size == 0 || size > bytes.size() - start) return start;
    for (std::size_t index = 1; index < size; ++index) {
      if (!is_continuation(bytes[start + index])) return start;
    }
    const char32_t code = next_code_point(bytes, offset);
    if (code < smallest[size] || code > 0x10FFFF) return start;
    if (is_surrogate(code) &&
        (surrogates == Surrogates::Refuse || (is_low_surrogate(code) && is_high_surrogate(previous)))) {
      return start;
    }
    previous = code;
  }
  return std::string_view::npos;
}

int compare_utf16(std::string_view left, std::string_view right) {
  const std::size_t skipped = skip_same_parts(left, right);
  const auto [left_end, right_end] =
      std::mismatch(left.begin() + skipped, left.end(), right.begin() + skipped, right.end());
  if (left_end == left.end()) return right_end == right.end() ? 0 : -1;
  if (right_end == right.end()) return 1;
  auto offset = static_cast<std::size_t>(left_end - left.begin());
  while (is_continuation(left[offset])) --offset;
  return leading_units(left, offset) < leading_units(right, offset) ? -1 : 1;
}

std::u16string to_utf16(std::string_view text) {
  std::u16string units;
  units.reserve(text.size());
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t code = next_code_point(text, offset);
    units += static_cast<char16_t>(first_unit(code));
    if (code >= 0x10000) units += static_cast<char16_t>(second_unit(code));
  }
  return units;
}

std::string from_utf16(std::u16string_view units) {
  std::string text;
  text.reserve(units.size());
  for_each_part(std::span(units), [&](std::span<const char16_t> part) {
    for (const char16_t unit : part) append_code_point(text, unit);
  });
  return text;
}

}  // namespace jsonata::engine
