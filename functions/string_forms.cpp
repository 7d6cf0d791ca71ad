// Extensions on the form of a string: its white space, case, width and direction.
#include <unicode/uchar.h>

#include <array>

#include "engine/eval/calls/builtin.hpp"
#include "functions/families.hpp"
#include "functions/text/arguments.hpp"
#include "functions/text/assembly.hpp"
#include "functions/text/letter_case.hpp"

namespace jsonata::engine {
namespace {

constexpr double max_repeats = 10'000;

bool is_white_space(char32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  return u_isUWhiteSpace(static_cast<UChar32>(code)) != 0;
}

std::size_t past_leading_space(std::string_view text) {
  std::size_t begin = 0;
  for (std::size_t next = 0; next < text.size() && is_white_space(next_code_point(text, next)); begin = next) spend();
  return begin;
}

std::size_t before_trailing_space(std::string_view text) {
  std::size_t end = text.size();
  while (end > 0) {
    spend();
    const std::size_t last = previous_offset(text, end);
    if (std::size_t reading = last; !is_white_space(next_code_point(text, reading))) break;
    end = last;
  }
  return end;
}

bool is_empty(String text) { return text.size() == 0; }
bool is_blank(String text) { return past_leading_space(text.text()) == text.size(); }

Value trim_start(String text) { return text.slice(past_leading_space(text.text()), text.size()); }
Value trim_end(String text) { return text.slice(0, before_trailing_space(text.text())); }

Value strip(String text) {
  const std::size_t end = before_trailing_space(text.text());
  return text.slice(past_leading_space(text.text().substr(0, end)), end);
}

bool equals_ignoring_case(String text, String other) {
  if (text.is_ascii() && other.is_ascii() && text.size() != other.size()) return false;
  return same_text(fold_case(text).text(), fold_case(other).text());
}

template <Side side>
Value pad_side(String text, double length, String filler) {
  check_whole(length, side == Side::Left ? "argument 2 of $leftPad" : "argument 2 of $rightPad");
  if (length_of(filler) != 1) {
    fail("X1002", std::string(side == Side::Left ? "argument 3 of $leftPad" : "argument 3 of $rightPad") +
                      " must be one character, but is " + describe(filler.value()));
  }
  return pad_to(text, length, side, filler);
}

Value repeat(String text, double count) {
  if (!is_whole(count) || count < 0 || count > max_repeats) {
    fail("X1002", "argument 2 of $repeat must be a whole number from 0 to 10000, but is " + number_to_text(count));
  }
  return repeat_text(text, static_cast<std::size_t>(count));
}

Value reverse_string(String text) {
  StringBuilder reversed(text.size());
  for (std::size_t end = text.size(); end > 0;) {
    spend();
    const std::size_t begin = previous_offset(text.text(), end);
    reversed.append(text.text().substr(begin, end - begin));
    end = begin;
  }
  return reversed.finish(text.value().flags() & (Value::ascii | Value::plain));
}

}  // namespace

Family string_form_functions() {
  static constexpr std::array rows{
      extension<is_empty>("isEmpty", "<s-:b>", traits::gives_boolean),
      extension<is_blank>("isBlank", "<s-:b>", traits::gives_boolean),
      extension<strip>("strip", "<s-:s>"),
      extension<trim_start>("trimStart", "<s-:s>"),
      extension<trim_end>("trimEnd", "<s-:s>"),
      extension<equals_ignoring_case>("equalsIgnoreCase", "<s-s:b>", traits::gives_boolean),
      extension<to_lower_ascii>("lowerAscii", "<s-:s>"),
      extension<to_upper_ascii>("upperAscii", "<s-:s>"),
      extension<pad_side<Side::Left>>("leftPad", "<s-ns:s>"),
      extension<pad_side<Side::Right>>("rightPad", "<s-ns:s>"),
      extension<repeat>("repeat", "<s-n:s>"),
      extension<reverse_string>("reverseString", "<s-:s>"),
  };
  return rows;
}

}  // namespace jsonata::engine
