#include "cli/report/printable.hpp"

#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>

namespace jsonata::cli {
namespace {

struct Character {
  UChar32 code;  ///< Negative for a byte that is not UTF-8.
  std::string_view bytes;
};

Character take_character(std::string_view& text) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  const std::size_t available = std::min<std::size_t>(text.size(), U8_MAX_LENGTH);
  std::size_t size = 0;
  UChar32 code = 0;
  U8_NEXT(bytes, size, available, code);
  const Character character{code, text.substr(0, code < 0 ? 1 : size)};
  text.remove_prefix(character.bytes.size());
  return character;
}

bool needs_escape(UChar32 code) {
  return u_iscntrl(code) && code != 0x200C && code != 0x200D && code <= 0xFFFF;  // Joiners are part of spelling.
}

std::string hexadecimal(const char* prefix, int digits, unsigned value) {
  std::array<char, 16> text{};
  std::snprintf(text.data(), text.size(), "%s%0*x", prefix, digits, value);
  return text.data();
}

std::string escape(UChar32 code) {
  switch (code) {
    case '\n': return "\\n";
    case '\r': return "\\r";
    case '\t': return "\\t";
    default: return hexadecimal("\\u", 4, static_cast<unsigned>(code));
  }
}

}  // namespace

std::size_t find_invalid_utf8(std::string_view text) {
  for (std::string_view rest = text; !rest.empty();) {
    if (static_cast<unsigned char>(rest[0]) < 0x80) {
      rest.remove_prefix(1);
    } else if (take_character(rest).code < 0) {
      return text.size() - rest.size() - 1;
    }
  }
  return std::string_view::npos;
}

std::string with_invalid_replaced(std::string_view text) {
  std::string valid;
  for (std::size_t invalid = 0; (invalid = find_invalid_utf8(text)) != std::string_view::npos;
       text.remove_prefix(invalid + 1)) {
    valid.append(text.substr(0, invalid)).append("\uFFFD");
  }
  return valid.append(text);
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes] = take_character(text);
    if (code < 0) {
      result += hexadecimal("\\x", 2, static_cast<unsigned char>(bytes[0]));
    } else if (needs_escape(code)) {
      result += escape(code);
    } else {
      result += bytes;
    }
  }
  return result;
}

std::string printable_json(std::string_view text) {
  std::string result = "\"";
  while (!text.empty()) {
    const auto [code, bytes] = take_character(text);
    if (code < 0 || needs_escape(code)) {
      result += escape(code < 0 ? 0xFFFD : code);
    } else {
      if (code == '"' || code == '\\') result += '\\';
      result += bytes;
    }
  }
  return result + '"';
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const UChar32 code = take_character(text).code;
    if ((U_GET_GC_MASK(code) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) != 0) continue;
    const std::int32_t kind = u_getIntPropertyValue(code, UCHAR_EAST_ASIAN_WIDTH);
    width += kind == U_EA_WIDE || kind == U_EA_FULLWIDTH ? 2 : 1;
  }
  return width;
}

}  // namespace jsonata::cli
