// JavaScript rejects an optional round of a loop that matches nothing, and tries the body's next way instead:
// `(|a)*` takes all of "aa", and `(a*)?` leaves its group unmatched on "b". RE2 and ICU accept the empty round.
// So the body of such a loop is rewritten to those of its ways that consume something, in their order.
#include <utility>

#include "engine/regex/pattern.hpp"
#include "engine/value/stack.hpp"

namespace jsonata::engine::regex {
namespace {

/// Some of the ways for a term to match. Either all of them consume text, or none does.
struct Way {
  const Term* term;
  bool consumes;
};
using Ways = std::vector<Way>;

const Term* add_loop(Pattern& pattern, const Term* body, Count count) {
  if (count.min == 1 && count.max == 1) return body;
  return pattern.add({.kind = Term::Kind::Repeat, .count = count, .parts = {body}});
}

Ways ways_of(Pattern& pattern, const Term& term);

/// Works from the right, so that `rest` is always what follows `part`, and `ways` are the ways of `rest`.
Ways ways_of_sequence(Pattern& pattern, const std::vector<const Term*>& parts) {
  const Term* rest = pattern.add_sequence({});
  Ways ways{{rest, false}};
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    Ways longer;
    for (const Way first : ways_of(pattern, **part)) {
      if (first.consumes) {
        longer.push_back({pattern.add_sequence({first.term, rest}), true});
        continue;
      }
      for (const Way then : ways) longer.push_back({pattern.add_sequence({first.term, then.term}), then.consumes});
    }
    ways = std::move(longer);
    rest = pattern.add_sequence({*part, rest});
  }
  return ways;
}

Ways ways_of_repeat(Pattern& pattern, const Term& term) {
  if (term.count.min > 0) {
    // Only a fixed count has a body that may be empty.
    if (term.count.min > max_nesting) fail_too_big();
    return ways_of_sequence(pattern, std::vector<const Term*>(term.count.min, &term.body()));
  }
  const Way some{add_loop(pattern, &term.body(), {1, term.count.max, term.count.lazy}), true};
  const Way none{pattern.add_sequence({}), false};
  return term.count.lazy ? Ways{none, some} : Ways{some, none};
}

/// Splits a term into ways that, tried in order, match as it does.
Ways ways_of(Pattern& pattern, const Term& term) {
  check_nesting(1, "the regex");
  if (!term.may_be_empty) return {{&term, true}};
  Ways ways;
  switch (term.kind) {
    case Term::Kind::Sequence: return ways_of_sequence(pattern, term.parts);
    case Term::Kind::Repeat: return ways_of_repeat(pattern, term);
    case Term::Kind::Choice:
      for (const Term* part : term.parts) {
        for (const Way way : ways_of(pattern, *part)) ways.push_back(way);
      }
      return ways;
    case Term::Kind::Group:
      for (const Way way : ways_of(pattern, term.body())) {
        ways.push_back({pattern.add({.kind = term.kind, .group = term.group, .parts = {way.term}}), way.consumes});
      }
      return ways;
    // Whether a back-reference consumes is known only while matching; ICU ends the loop if it does not.
    case Term::Kind::BackReference: return {{&term, true}};
    default: return {{&term, false}};
  }
}

}  // namespace

const Term* add_repeat(Pattern& pattern, const Term* body, Count count) {
  if (count.max == 0) return pattern.add_sequence({});
  if (!body->may_be_empty || count.min == count.max) return add_loop(pattern, body, count);

  std::vector<const Term*> consuming;
  for (const Way way : ways_of(pattern, *body)) {
    if (way.consumes) consuming.push_back(way.term);
  }
  std::vector<const Term*> rounds;
  if (count.min > 0) rounds.push_back(add_loop(pattern, body, {count.min, count.min}));
  if (!consuming.empty()) {
    const Count optional{0, count.max == unbounded ? unbounded : count.max - count.min, count.lazy};
    rounds.push_back(add_loop(pattern, pattern.add_choice(std::move(consuming)), optional));
  }
  return pattern.add_sequence(std::move(rounds));
}

}  // namespace jsonata::engine::regex
