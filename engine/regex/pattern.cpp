#include "engine/regex/pattern.hpp"

#include <algorithm>
#include <utility>

#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"

namespace jsonata::engine::regex {
namespace {

constexpr std::size_t max_size = 200'000;
constexpr std::size_t unrolled_ceiling = std::size_t{1} << 30;

bool may_be_empty(const Term& term) {
  const auto part_may_be_empty = [](const Term* part) { return part->may_be_empty; };
  switch (term.kind) {
    case Term::Kind::Character: return false;
    case Term::Kind::Sequence:
    case Term::Kind::Group: return std::all_of(term.parts.begin(), term.parts.end(), part_may_be_empty);
    case Term::Kind::Choice: return std::any_of(term.parts.begin(), term.parts.end(), part_may_be_empty);
    case Term::Kind::Repeat: return term.count.min == 0 || term.body().may_be_empty;
    default: return true;
  }
}

std::optional<std::uint32_t> width(const Term& term) {
  std::uint64_t total = 0;
  switch (term.kind) {
    case Term::Kind::Character: return 1;
    case Term::Kind::BackReference: return std::nullopt;
    case Term::Kind::Choice:
      for (const Term* part : term.parts) {
        if (part->width != term.body().width) return std::nullopt;
      }
      return term.body().width;
    case Term::Kind::Repeat:
      if (term.count.min != term.count.max || !term.body().width) return std::nullopt;
      total = std::uint64_t{term.count.min} * *term.body().width;
      break;
    case Term::Kind::Sequence:
    case Term::Kind::Group:
      for (const Term* part : term.parts) {
        if (!part->width) return std::nullopt;
        total += *part->width;
      }
      break;
    default: break;
  }
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(total, UINT32_MAX));
}

}  // namespace

void fail_too_big() { fail("X2005", "the regex is too big"); }

const Term* Pattern::add(Term term) {
  spend(8 + term.parts.size());
  term.may_be_empty = may_be_empty(term);
  term.has_group = term.kind == Term::Kind::Group;
  term.width = width(term);
  term.size = std::max<std::size_t>(term.set.ranges().size(), 1);
  held_ += term.size + term.parts.size();
  std::uint64_t unrolled = term.size;
  for (const Term* part : term.parts) {
    term.has_group |= part->has_group;
    term.size += part->size;
    unrolled += part->unrolled_size;
  }
  if (term.size > max_size || held_ > 2 * max_size) fail_too_big();
  if (term.kind == Term::Kind::Repeat) {
    unrolled *= term.count.max == unbounded ? std::max(term.count.min, 1U) : term.count.max;
  }
  term.unrolled_size = std::min<std::uint64_t>(unrolled, unrolled_ceiling);
  return &terms_.emplace_back(std::move(term));
}

const Term* Pattern::add_character(CharacterSet set) {
  return add({.kind = Term::Kind::Character, .set = std::move(set)});
}

const Term* Pattern::add_sequence(std::vector<const Term*> parts) {
  return parts.size() == 1 ? parts.front() : add({.kind = Term::Kind::Sequence, .parts = std::move(parts)});
}

const Term* Pattern::add_choice(std::vector<const Term*> parts) {
  return parts.size() == 1 ? parts.front() : add({.kind = Term::Kind::Choice, .parts = std::move(parts)});
}

}  // namespace jsonata::engine::regex
