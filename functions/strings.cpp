// Functions on strings that take no pattern. Lengths and positions count code points.
#include <algorithm>
#include <array>
#include <cmath>

#include "engine/eval/calls/builtin.hpp"
#include "engine/json/writer.hpp"
#include "functions/families.hpp"
#include "functions/text/assembly.hpp"
#include "functions/text/bookmark.hpp"
#include "functions/text/letter_case.hpp"
#include "functions/text/passes.hpp"

namespace jsonata::engine {
namespace {

Value string(const Value& value, std::optional<bool> pretty) {
  return value.is_missing() ? Value() : display(value, pretty.value_or(false));
}

Value length(const Call& call, String text) {
  return Value::count(text.is_ascii() ? text.size() : remembered_length(call.run, text));
}

/// A position's whole part, kept from 0 to `limit`.
std::size_t clamp_position(double position, std::size_t limit) {
  return position > 0 ? static_cast<std::size_t>(std::min(position, static_cast<double>(limit))) : 0;
}

Value substring(const Call& call, String text, std::optional<double> start, std::optional<double> count) {
  if (count && (*count <= 0 || !start)) return text.slice(0, 0);
  double first = start.value_or(0);
  double last = count ? first + *count : HUGE_VAL;
  if (first < 0) {
    // The reference rounds the two ends apart, each towards zero, so that -0.5 starts at 0 but ends from the end.
    const auto length = static_cast<double>(remembered_length(call.run, text));
    last = std::max(length + first, 0.0) + count.value_or(HUGE_VAL);
    first = first > -1 ? 0 : length + std::trunc(first);
  }
  const std::size_t from = clamp_position(first, text.size());
  const std::size_t to = std::max(from, clamp_position(last, text.size()));
  const std::size_t begin = text.is_ascii() ? from : remembered_offset(call.run, text, from);
  return text.slice(begin, std::min(advance(text, begin, to - from), text.size()));
}

Value substring_before(String text, String marker) {
  return text.slice(0, std::min(find_first(text.text(), marker.text()), text.size()));
}

Value substring_after(String text, String marker) {
  const std::size_t found = find_first(text.text(), marker.text());
  return found == not_found ? text.value() : text.slice(found + marker.size(), text.size());
}

/// Each run of spaces, tabs and line ends becomes one space, or nothing at either end.
Value trim(String text) {
  StringBuilder result(text.size());
  bool after_space = true;
  for_each_slice(text.text(), [&](std::string_view slice) {
    char* out = result.room_for(slice.size());
    bool skipping = after_space;
    for (const char byte : slice) {
      const bool is_space = byte == ' ' || byte == '\t' || byte == '\n' || byte == '\r';
      *out = is_space ? ' ' : byte;
      out += is_space && skipping ? 0 : 1;
      skipping = is_space;
    }
    after_space = skipping;
    result.commit(out);
  });
  if (result.view().ends_with(' ')) result.truncate(result.size() - 1);
  return result.finish(text.value().flags() & (Value::ascii | Value::plain));
}

Value pad(String text, std::optional<double> width, std::optional<String> filler) {
  const Value space = borrow_string(" ");
  const double whole = std::trunc(width.value_or(0));
  return pad_to(text, std::abs(whole), whole > 0 ? Side::Right : Side::Left,
                filler && filler->size() > 0 ? *filler : String(space));
}

Value join(Items strings, std::optional<String> separator) {
  return join_strings(strings, separator ? separator->text() : "");
}

}  // namespace

Family string_functions() {
  static constexpr std::array rows{
      builtin<string>("string", "<x-b?:s>").with_arity(1),
      builtin<length>("length", "<s-:n>"),
      builtin<substring>("substring", "<s-nn?:s>"),
      builtin<substring_before>("substringBefore", "<s-s:s>"),
      builtin<substring_after>("substringAfter", "<s-s:s>"),
      builtin<to_upper_case>("uppercase", "<s-:s>"),
      builtin<to_lower_case>("lowercase", "<s-:s>"),
      builtin<trim>("trim", "<s-:s>"),
      builtin<pad>("pad", "<s-ns?:s>"),
      builtin<join>("join", "<a<s>s?:s>"),
  };
  return rows;
}

}  // namespace jsonata::engine
