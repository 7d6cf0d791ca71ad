// Subjects are matched by code point, so where a pattern has the first half of a character above U+FFFF and then
// something that starts with second halves, as in `\ud83d(?:\ude00|\ude01)`, each way through is given the whole
// character.
#include <algorithm>
#include <utility>

#include "engine/regex/pattern.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/stack.hpp"

namespace jsonata::engine::regex {
namespace {

using Kind = Term::Kind;

enum class Edge : bool { Start, End };

/// Whether some way through a term starts with a second half, or ends with a first one.
bool has_half_at(Edge edge, const Term& term) {
  check_nesting(0, "the regex");
  spend();
  if (term.kind == Kind::Character) {
    return edge == Edge::End ? term.set.lies_within(high_surrogates) : term.set.reaches_into(low_surrogates);
  }
  if (term.kind == Kind::Choice) {
    return std::any_of(term.parts.begin(), term.parts.end(),
                       [&](const Term* part) { return has_half_at(edge, *part); });
  }
  return term.kind == Kind::Sequence && !term.parts.empty() &&
         has_half_at(edge, edge == Edge::End ? *term.parts.back() : *term.parts.front());
}

}  // namespace

bool splits_character(const Term& left, const Term& right) {
  return has_half_at(Edge::End, left) && has_half_at(Edge::Start, right);
}

const Term* add_joined_halves(Pattern& pattern, const Term* left, const Term* right) {
  if (!splits_character(*left, *right)) return pattern.add_sequence({left, right});
  if (left->kind == Kind::Character && right->kind == Kind::Character) {
    // The second way is for a first half that stands alone.
    return pattern.add_choice({pattern.add_character(CharacterSet::surrogate_pairs(left->set, right->set)),
                               pattern.add_sequence({left, right})});
  }
  // The left side's choices are tried first, so it is opened first.
  const bool opens_left = left->kind != Kind::Character;
  const Term& opened = opens_left ? *left : *right;
  const auto join = [&](const Term* part) {
    return opens_left ? add_joined_halves(pattern, part, right) : add_joined_halves(pattern, left, part);
  };
  std::vector<const Term*> parts = opened.parts;
  if (opened.kind == Kind::Choice) {
    std::transform(parts.begin(), parts.end(), parts.begin(), join);
    return pattern.add_choice(std::move(parts));
  }
  const Term*& edge = opens_left ? parts.back() : parts.front();
  edge = join(edge);
  return pattern.add_sequence(std::move(parts));
}

}  // namespace jsonata::engine::regex
