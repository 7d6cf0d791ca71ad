#include "cli/output/dress.hpp"

#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <cstdint>
#include <jsonata/error.hpp>

#include "cli/output/colour.hpp"
#include "cli/stream/cuts.hpp"

namespace jsonata::cli {
namespace {

void append_escape(std::string& to, unsigned unit) {
  to += "\\u";
  for (int shift = 12; shift >= 0; shift -= 4) to += "0123456789abcdef"[unit >> shift & 15U];
}

/// `json` is valid, so whatever is not ASCII is in a string. DEL is escaped too, as jq does.
std::string in_ascii(std::string_view json) {
  std::string text;
  for (;;) {
    const auto special = std::find_if(json.begin(), json.end(), [](unsigned char byte) { return byte >= 0x7F; });
    text.append(json.begin(), special);
    if (special == json.end()) return text;
    json = {special, json.end()};
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(json.data());
    std::size_t size = 0;
    UChar32 code = 0;
    U8_NEXT_UNSAFE(bytes, size, code);
    json.remove_prefix(size);
    if (code > 0xFFFF) append_escape(text, U16_LEAD(code));
    append_escape(text, code > 0xFFFF ? U16_TRAIL(code) : static_cast<unsigned>(code));
  }
}

/// Each line on a new one, a level deeper.
std::string indented(std::string_view json, const std::string& indent) {
  std::string text;
  for (std::size_t end = 0; end != std::string_view::npos; json.remove_prefix(end + 1)) {
    end = json.find('\n');
    text.append("\n").append(indent).append(json.substr(0, end));
  }
  return text;
}

}  // namespace

void Dress::append(std::string& to, std::string_view text, bool is_string) const {
  const bool is_raw = is_string && raw_strings && !array;
  // As in jq, -a keeps even a raw string in its quotes, since only there can it have escapes.
  if (is_raw && !ascii) {
    if (!terminator.empty() && terminator[0] == '\0' && text.find('\0') != std::string_view::npos) {
      throw Error("X1002", "--raw-output0 cannot write a string that contains U+0000, which would end it early");
    }
    to.append(text).append(terminator);
    return;
  }
  std::string changed;
  if (ascii) text = changed = in_ascii(text);
  if (array && !indent.empty()) text = changed = indented(text, indent);
  if (array) to += ',';
  if (sequence && !array && !is_raw) to += record_separator;
  if (colour) {
    append_coloured(to, text);
  } else {
    to += text;
  }
  if (!array) to += terminator;
}

std::string Dress::opening() const { return sequence ? std::string{record_separator, '['} : "["; }

std::string Dress::closing(bool is_empty) const {
  return (is_empty ? opening() : indent.empty() ? "" : "\n") + "]" + terminator;
}

}  // namespace jsonata::cli
