// JavaScript matches a look-behind from right to left, where ICU tries each start in turn, the nearest first. Both
// agree on whether it holds, but not on what its groups capture: `(?<=(\d{1,3}))x` takes three digits, not one. So a
// look-behind with groups is rewritten to a choice between look-behinds of fixed width, in JavaScript's order.
#include <algorithm>

#include "engine/regex/pattern.hpp"
#include "engine/value/error.hpp"
#include "engine/value/stack.hpp"

namespace jsonata::engine::regex {
namespace {

using Terms = std::vector<const Term*>;

/// Each of `lefts` before each of `rights`. The right side is matched first, so its order counts most.
Terms combine(Pattern& pattern, const Terms& lefts, const Terms& rights) {
  Terms both;
  for (const Term* right : rights) {
    for (const Term* left : lefts) both.push_back(pattern.add_sequence({left, right}));
  }
  return both;
}

Terms fixed_forms(Pattern& pattern, const Term& term);

Terms fixed_forms_of_repeat(Pattern& pattern, const Term& term) {
  if (term.count.max == unbounded) fail("X2005", "the regex has a group in a look-behind of unbounded length");
  const Terms once = fixed_forms(pattern, term.body());
  const Term* nothing = pattern.add_sequence({});
  Terms forms{nothing};
  for (std::uint32_t round = term.count.max; round > 0; --round) {
    forms = combine(pattern, forms, once);
    if (round > term.count.min) forms.insert(term.count.lazy ? forms.begin() : forms.end(), nothing);
  }
  return forms;
}

Terms fixed_forms(Pattern& pattern, const Term& term) {
  check_nesting(1, "the regex");
  if (term.width) return {&term};
  Terms forms;
  switch (term.kind) {
    case Term::Kind::Sequence:
      forms.push_back(pattern.add_sequence({}));
      for (const Term* part : term.parts) forms = combine(pattern, forms, fixed_forms(pattern, *part));
      return forms;
    case Term::Kind::Choice:
      for (const Term* part : term.parts) {
        for (const Term* form : fixed_forms(pattern, *part)) forms.push_back(form);
      }
      return forms;
    case Term::Kind::Group:
      for (const Term* form : fixed_forms(pattern, term.body())) {
        forms.push_back(pattern.add({.kind = term.kind, .group = term.group, .parts = {form}}));
      }
      return forms;
    case Term::Kind::Repeat: return fixed_forms_of_repeat(pattern, term);
    default: fail("X2005", "the regex has a back-reference in a look-behind");
  }
}

}  // namespace

const Term* add_look_behind(Pattern& pattern, const Term* body, bool negated) {
  if (negated || body->width || !body->has_group) {
    return pattern.add({.kind = Term::Kind::LookBehind, .negated = negated, .parts = {body}});
  }
  Terms forms = fixed_forms(pattern, *body);
  for (const Term*& form : forms) form = pattern.add({.kind = Term::Kind::LookBehind, .parts = {form}});
  // The look-ahead keeps a later failure from coming back to try the next form.
  return pattern.add({.kind = Term::Kind::LookAhead, .parts = {pattern.add_choice(std::move(forms))}});
}

}  // namespace jsonata::engine::regex
