#include "functions/text/base64.hpp"

#include <array>
#include <cstdint>

#include "functions/text/passes.hpp"

namespace jsonata::engine {
namespace {

constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr std::uint8_t no_digit = 0xFF;

constexpr std::array<std::uint8_t, 256> digit_values = [] {
  std::array<std::uint8_t, 256> values{};
  values.fill(no_digit);
  for (std::uint8_t value = 0; value < 64; ++value) values[static_cast<unsigned char>(alphabet[value])] = value;
  values['-'] = values['+'];
  values['_'] = values['/'];
  return values;
}();

/// Takes the digits one at a time, and gives a byte whenever it has eight bits.
struct Decoder {
  char* take(std::uint8_t character, char* out) {
    const std::uint8_t value = digit_values[character];
    if (value == no_digit || ended) {
      ended |= character == '=';
      return out;
    }
    bits = bits << 6 | value;
    held += 6;
    if (held < 8) return out;
    held -= 8;
    *out = static_cast<char>(bits >> held);
    return out + 1;
  }

  std::uint32_t bits = 0;
  unsigned held = 0;
  bool ended = false;
};

}  // namespace

Value encode_base64(std::string_view bytes) {
  StringBuilder text((bytes.size() + 2) / 3 * 4);
  for (std::size_t offset = 0; offset < bytes.size(); offset += 3) {
    spend();
    const std::string_view group = bytes.substr(offset, 3);
    std::uint32_t bits = 0;
    for (std::size_t index = 0; index < 3; ++index) {
      bits = bits << 8 | (index < group.size() ? static_cast<unsigned char>(group[index]) : 0U);
    }
    char* out = text.room_for(4);
    for (std::size_t index = 0; index < 4; ++index) {
      *out++ = index <= group.size() ? alphabet[bits >> (18 - 6 * index) & 63] : '=';
    }
    text.commit(out);
  }
  return text.finish(Value::ascii | Value::plain);
}

void decode_base64(TextBuffer& bytes, std::string_view text) {
  Decoder progress;
  for_each_slice(text, [&](std::string_view slice) {
    Decoder decoder = progress;  // A local copy stays in registers while the bytes are written.
    char* out = bytes.room_for(slice.size());
    for (std::size_t offset = 0; offset < slice.size();) {
      // A quirk of Node.js: it reads the low byte of each UTF-16 unit.
      const char32_t code = next_code_point(slice, offset);
      if (code > 0xFFFF) out = decoder.take(static_cast<std::uint8_t>((code - 0x10000) >> 10), out);
      out = decoder.take(static_cast<std::uint8_t>(code), out);
    }
    bytes.commit(out);
    progress = decoder;
  });
}

}  // namespace jsonata::engine
