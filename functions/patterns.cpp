// Functions that look for a pattern: a string, a regex or a matcher function.
//
// Like the reference, each looks for one match more than its limit allows, so a regex that goes on to match the empty
// string is D1004 even then. A limit may be a fraction: 1.5 allows two matches.
#include <algorithm>
#include <array>
#include <cmath>

#include "engine/eval/calls/builtin.hpp"
#include "engine/json/writer.hpp"
#include "engine/value/number.hpp"
#include "functions/families.hpp"
#include "functions/text/matches.hpp"
#include "functions/text/passes.hpp"
#include "functions/text/replacement.hpp"

namespace jsonata::engine {
namespace {

using Wanted = MatchCursor::Wanted;

double checked_limit(std::optional<double> limit, const char* code, std::size_t argument, const char* function) {
  if (limit && *limit < 0) {
    fail_at_argument(code,
                     "argument " + std::to_string(argument) + " of " + function +
                         ", the limit, must not be negative, but is " + number_to_text(*limit),
                     argument, Value::number(*limit));
  }
  return limit.value_or(HUGE_VAL);
}

bool allows_more(double limit, std::size_t count) { return static_cast<double>(count) < limit; }

Value contains(const Call& call, String text, const Value& pattern) {
  return pattern.is_missing() ? Value() : Value::boolean(has_match(call, text, pattern));
}

Value summarise(Matches& match) {
  static const Shape& shape = fixed_shape({"match", "index", "groups"});
  Value summary = Object::create_counted(shape, shape.size());
  const std::span members(Object::edit(summary).slots(), shape.size());
  members[0] = match.text();
  members[1] = match.index();
  members[2] = match.groups();
  // A user's matcher may leave any of them out.
  if (std::any_of(members.begin(), members.end(), [](const Value& member) { return member.is_missing(); })) {
    Object::edit(summary).remove_missing();
  }
  return summary;
}

Value match(const Call& call, String text, const Value& matcher, std::optional<double> given_limit) {
  const double limit = checked_limit(given_limit, "D3040", 3, "$match");
  if (!allows_more(limit, 0)) return Value::empty_sequence();
  return with_matches(call, text, matcher, Wanted::Groups, [&](Matches& matches) {
    ArrayBuilder summaries;
    for (bool found = matches.first(); found && allows_more(limit, summaries.size()); found = matches.next()) {
      summaries.push(summarise(matches));
      Heap::current().check_sequence(summaries.size());
    }
    return summaries.finish_sequence();
  });
}

/// JavaScript takes this limit as a 32-bit integer: 1.5 is 1, and 2^32 is 0.
Value split_at_text(String text, String separator, std::optional<double> limit) {
  const double most = !limit ? HUGE_VAL : std::fmod(std::trunc(*limit), 0x1p32);
  ArrayBuilder array;
  Pieces pieces(text, separator.text());
  while (allows_more(most, array.size()) && pieces.next()) array.push(pieces.piece());
  return array.finish();
}

Value split(const Call& call, String text, const Value& separator, std::optional<double> given_limit) {
  if (separator.is_missing()) return {};
  const double limit = checked_limit(given_limit, "D3020", 3, "$split");
  if (separator.is_string()) return split_at_text(text, String(separator), given_limit);
  if (!allows_more(limit, 0)) return ArrayBuilder().finish();
  return with_matches(call, text, separator, Wanted::Match, [&](Matches& matches) {
    ArrayBuilder pieces;
    std::size_t done = 0;
    for (bool found = matches.first(); found && allows_more(limit, pieces.size()); found = matches.next()) {
      // A user's matcher may step backwards; the reference then takes the text between the two places.
      const std::size_t begin = matches.begin();
      pieces.push(text.slice(std::min(done, begin), std::max(done, begin)));
      done = matches.end();
    }
    if (allows_more(limit, pieces.size())) pieces.push(text.slice(done, text.size()));
    return pieces.finish();
  });
}

void append_callback_result(StringBuilder& result, const Callback& callback, Matches& match) {
  const Value text = callback(match.to_object());
  if (!text.is_string()) {
    fail("D3012", "the function given to $replace must give a string, but gives " + describe(text));
  }
  spend_bytes(text.size());
  result.append(text.text());
}

Value replace(const Call& call, String text, const Value& pattern, const Value& replacement,
              std::optional<double> given_limit) {
  if (pattern.is_missing()) return {};
  if (pattern.is_string() && pattern.size() == 0)
    fail("D3010", "argument 2 of $replace, the pattern, must not be empty");
  const double limit = checked_limit(given_limit, "D3011", 4, "$replace");
  if (!allows_more(limit, 0)) return text.value();
  // Beside a literal pattern, a dollar sign in the replacement is literal too.
  const bool is_literal =
      replacement.is_string() && (pattern.is_string() || find_first(replacement.text(), "$") == not_found);
  return with_matches(call, text, pattern, is_literal ? Wanted::Match : Wanted::Groups, [&](Matches& matches) {
    bool found = matches.first();
    if (!found) return text.value();
    if (replacement.is_missing()) return Value();
    StringBuilder result(text.size());
    std::size_t done = 0;
    for (std::size_t count = 0; found && allows_more(limit, count); ++count, found = matches.next()) {
      const std::size_t begin = matches.begin();
      const std::string_view between = text.text().substr(0, std::max(done, begin)).substr(std::min(done, begin));
      spend_bytes(between.size() + (replacement.is_string() ? replacement.size() : 0));
      result.append(between);
      if (is_literal) {
        result.append(replacement.text());
      } else if (replacement.is_string()) {
        append_replacement(result, replacement.text(), matches);
      } else {
        append_callback_result(result, Callback(call, replacement), matches);
      }
      done = matches.end_of_text();
    }
    result.append(text.text().substr(done));
    return result.finish();
  });
}

}  // namespace

Family pattern_functions() {
  static constexpr std::array rows{
      builtin<contains>("contains", "<s-(sf):b>", traits::gives_boolean | traits::calls_matcher),
      builtin<match>("match", "<s-f<s:o>n?:a<o>>", traits::calls_matcher),
      builtin<split>("split", "<s-(sf)n?:a<s>>", traits::calls_matcher),
      builtin<replace>("replace", "<s-(sf)(sf)n?:s>", traits::calls_matcher),
  };
  return rows;
}

}  // namespace jsonata::engine
