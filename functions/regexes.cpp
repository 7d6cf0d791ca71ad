// Extensions for patterns that are held in strings. Each is compiled once on a thread, through `cached_regex`.
#include <array>

#include "engine/eval/calls/builtin.hpp"
#include "functions/families.hpp"
#include "functions/text/matches.hpp"

namespace jsonata::engine {
namespace {

Value regex_from(String pattern, std::optional<String> given_flags) {
  Value flags = given_flags ? given_flags->value() : borrow_string("");
  cached_regex(pattern.text(), flags.text());  // So that a malformed pattern fails here, and not where it is used.
  return make_function<RegexFunction>(pattern.value(), std::move(flags));
}

Value matches(const Call& call, String text, const Value& pattern) {
  if (pattern.is_missing()) return {};
  if (pattern.is_function()) return Value::boolean(has_match(call, text, pattern));
  return Value::boolean(cached_regex(pattern.text(), Regex::Re2Syntax())->search(text.text(), 0, {}));
}

}  // namespace

Family regex_functions() {
  static constexpr std::array rows{
      extension<regex_from>("regex", "<ss?:f>"),
      extension<matches>("matches", "<s-(sf):b>", traits::gives_boolean | traits::calls_matcher),
  };
  return rows;
}

}  // namespace jsonata::engine
