// A loose look at JSON's punctuation, for guessing and for getting past damage. Only the engine decides what is valid.
#pragma once

#include <cstddef>
#include <string_view>

namespace jsonata::cli {

inline constexpr std::size_t npos = std::string_view::npos;
inline constexpr std::string_view spaces = " \t\r\n";
inline constexpr std::string_view blanks = " \t\r";  ///< The spaces within a line.

inline bool is_one_of(char byte, std::string_view set) { return set.find(byte) != npos; }
inline bool is_blank(char byte) { return byte == ' ' || byte == '\t' || byte == '\r'; }
inline bool is_space(char byte) { return is_blank(byte) || byte == '\n'; }
inline bool is_opener(char byte) { return byte == '{' || byte == '['; }
inline bool is_closer(char byte) { return byte == '}' || byte == ']'; }

/// The first byte from `at` on that is not white space, nor in a comment if those are allowed, or `npos`.
inline std::size_t start_of_value(std::string_view text, std::size_t at, bool has_comments) {
  for (; at < text.size(); ++at) {
    if (is_space(text[at])) continue;
    const std::string_view start = text.substr(at, 2);
    if (!has_comments || (start != "//" && start != "/*")) return at;
    at = start == "//" ? text.find('\n', at) : text.find("*/", at + 2);
    if (at == std::string_view::npos) break;
    if (start == "/*") ++at;
  }
  return std::string_view::npos;
}

/// The closing quote of the string that `at` is within, or the newline that cuts it short, or `npos`.
inline std::size_t end_of_string(std::string_view text, std::size_t at) {
  for (; at < text.size(); ++at) {
    if (text[at] == '"' || text[at] == '\n') return at;
    if (text[at] == '\\' && at + 1 < text.size() && text[at + 1] != '\n') ++at;
  }
  return std::string_view::npos;
}

}  // namespace jsonata::cli
