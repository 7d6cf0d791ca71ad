#include "functions/text/replacement.hpp"

#include <cstdlib>
#include <optional>
#include <string>

#include "engine/json/writer.hpp"
#include "engine/value/characters.hpp"
#include "functions/text/passes.hpp"

namespace jsonata::engine {
namespace {

/// The number that starts the first `width` characters. Like JavaScript's `parseInt`, it may follow white space and
/// have a sign, which shows once there are ten groups.
std::optional<long> leading_number(std::string_view text, std::size_t width) {
  std::optional<long> number;
  long sign = 0;
  for (std::size_t offset = 0; width > 0 && offset < text.size(); --width) {
    const char32_t code = next_code_point(text, offset);
    if (code >= '0' && code <= '9') {
      number = number.value_or(0) * 10 + (sign < 0 ? -1 : 1) * static_cast<long>(code - '0');
      continue;
    }
    if (number || sign != 0 || width == 1) break;
    if (code == '-' || code == '+') {
      sign = code == '-' ? -1 : 1;
    } else if (!is_javascript_space(code)) {
      break;
    }
  }
  return number;
}

std::size_t written_width(long number) {
  std::size_t width = number < 0 ? 2 : 1;
  for (number = std::abs(number); number >= 10; number /= 10) ++width;
  return width;
}

void append_value(StringBuilder& result, const Value& value) {
  if (value.is_missing()) return;
  const Value text = display(value);
  spend_bytes(text.size());
  result.append(text.text());
}

/// Writes the group whose number starts `rest`, and gives the bytes that the number takes. It has as many digits as
/// the count of groups, or one fewer if there is then no such group.
std::size_t append_group(StringBuilder& result, std::string_view rest, Items groups) {
  const auto count = static_cast<long>(groups.size());
  const std::size_t width = written_width(count);
  std::optional<long> number = leading_number(rest, width);
  if (width > 1 && number > count) number = leading_number(rest, width - 1);
  if (!number) {
    result.put('$');
    return 0;
  }
  if (*number >= 1 && *number <= count) append_value(result, groups[static_cast<std::size_t>(*number - 1)]);
  return code_point_offset(rest, written_width(*number));
}

}  // namespace

void append_replacement(StringBuilder& result, std::string_view replacement, Matches& match) {
  Value groups;
  for (std::size_t dollar = find_first(replacement, "$"); dollar != not_found; dollar = find_first(replacement, "$")) {
    spend();
    result.append(replacement.substr(0, dollar));
    replacement.remove_prefix(dollar + 1);
    if (replacement.starts_with('$')) {
      result.put('$');
      replacement.remove_prefix(1);
    } else if (replacement.starts_with('0')) {
      append_value(result, match.text());
      replacement.remove_prefix(1);
    } else {
      if (groups.is_missing()) groups = match.groups();
      if (!groups.is_array()) {
        fail("T1010", "the `groups` that a matcher function gives must be an array, but is " + describe(groups));
      }
      replacement.remove_prefix(append_group(result, replacement, groups.items()));
    }
  }
  result.append(replacement);
}

}  // namespace jsonata::engine
