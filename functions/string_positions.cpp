// Extensions that find a position in a string, or take what is at one. Positions count code points, from zero.
#include <algorithm>
#include <array>

#include "engine/eval/calls/builtin.hpp"
#include "functions/families.hpp"
#include "functions/text/arguments.hpp"

namespace jsonata::engine {
namespace {

bool starts_with(String text, String prefix) { return same_text(text.text().substr(0, prefix.size()), prefix.text()); }

bool ends_with(String text, String suffix) {
  return same_text(text.text().substr(text.size() - std::min(text.size(), suffix.size())), suffix.text());
}

double position_or_minus_one(String text, std::size_t offset) {
  return offset == not_found ? -1 : static_cast<double>(index_at(text, offset));
}

double index_of(String text, String part, std::optional<double> from) {
  const std::size_t begin = from ? offset_of_position(text, *from, "argument 3 of $indexOf") : 0;
  return position_or_minus_one(text, find_first(text.text(), part.text(), begin));
}

double last_index_of(String text, String part, std::optional<double> from) {
  const std::size_t last_start = from ? offset_of_position(text, *from, "argument 3 of $lastIndexOf") : text.size();
  return position_or_minus_one(text, find_last(text.text().substr(0, last_start + part.size()), part.text()));
}

Value char_at(String text, double position) {
  const std::size_t begin = offset_of_position(text, position, "argument 2 of $charAt");
  return text.slice(begin, std::min(advance(text, begin, 1), text.size()));
}

Value substring_range(String text, double start, std::optional<double> end) {
  const std::size_t from = offset_of_position(text, start, "argument 2 of $substringRange");
  const std::size_t to = end ? offset_of_position(text, *end, "argument 3 of $substringRange") : text.size();
  if (from > to) {
    fail("X1001", "the start given to $substringRange, " + number_to_text(start) + ", is after the end, " +
                      number_to_text(*end));
  }
  return text.slice(from, to);
}

}  // namespace

Family string_position_functions() {
  static constexpr std::array rows{
      extension<starts_with>("startsWith", "<s-s:b>", traits::gives_boolean),
      extension<ends_with>("endsWith", "<s-s:b>", traits::gives_boolean),
      extension<index_of>("indexOf", "<s-sn?:n>"),
      extension<last_index_of>("lastIndexOf", "<s-sn?:n>"),
      extension<char_at>("charAt", "<s-n:s>"),
      extension<substring_range>("substringRange", "<s-nn?:s>"),
  };
  return rows;
}

}  // namespace jsonata::engine
