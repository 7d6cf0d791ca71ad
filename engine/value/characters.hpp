// Classes of characters, the same in every locale.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

namespace jsonata::engine {

constexpr bool is_digit(auto character) { return character >= '0' && character <= '9'; }
constexpr bool is_ascii_letter(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }
constexpr bool is_one_of(char byte, std::string_view set) { return set.find(byte) != std::string_view::npos; }

/// The value of a hexadecimal digit, or -1.
constexpr int hex_digit_value(char digit) {
  if (is_digit(digit)) return digit - '0';
  const int lower = digit | 0x20;
  return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

template <typename Character>
constexpr Character ascii_lower(Character character) {
  return character >= 'A' && character <= 'Z' ? static_cast<Character>(character + 0x20) : character;
}
template <typename Character>
constexpr Character ascii_upper(Character character) {
  return character >= 'a' && character <= 'z' ? static_cast<Character>(character - 0x20) : character;
}

/// White space as JavaScript's `\s` has it: the first and last of each run.
inline constexpr std::array<std::pair<char32_t, char32_t>, 10> javascript_spaces{{{'\t', '\r'},
                                                                                  {' ', ' '},
                                                                                  {0xA0, 0xA0},
                                                                                  {0x1680, 0x1680},
                                                                                  {0x2000, 0x200A},
                                                                                  {0x2028, 0x2029},
                                                                                  {0x202F, 0x202F},
                                                                                  {0x205F, 0x205F},
                                                                                  {0x3000, 0x3000},
                                                                                  {0xFEFF, 0xFEFF}}};

constexpr bool is_javascript_space(char32_t code) {
  return std::any_of(javascript_spaces.begin(), javascript_spaces.end(),
                     [&](const auto& run) { return code >= run.first && code <= run.second; });
}

}  // namespace jsonata::engine
