// Makes any bytes safe to show.
//
// Messages quote data, file names and expressions. A terminal obeys the control characters in them, and the
// bidirectional overrides reorder what the reader sees, so all of those are written as escapes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace jsonata::cli {

inline bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }

/// The offset of the first byte that is not UTF-8, or `npos`.
std::size_t find_invalid_utf8(std::string_view text);

/// `text` with U+FFFD for each byte that is not UTF-8.
std::string with_invalid_replaced(std::string_view text);

/// `text` with `\n` or `\u001b` for a control character, and `\xe9` for a byte that is not UTF-8.
std::string printable(std::string_view text);

/// A JSON string that is as harmless. A byte that is not UTF-8 becomes U+FFFD.
std::string printable_json(std::string_view text);

/// How many columns of a terminal the result of `printable` takes.
std::size_t display_width(std::string_view text);

}  // namespace jsonata::cli
