// A parsed regex, in terms that every engine understands alike.
//
// The flags are applied: `i` has widened the character sets, and `m` has turned `^` and `$` into look-around. No loop's
// body can match the empty string (see empty_loops.cpp). Terms may be shared, so one group may stand in several places.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/regex/character_set.hpp"

namespace jsonata::engine::regex {

inline constexpr std::uint32_t unbounded = UINT32_MAX;

struct Count {
  std::uint32_t min = 0;
  std::uint32_t max = unbounded;
  bool lazy = false;
};

struct Term {
  enum class Kind : std::uint8_t {
    Character,      ///< One member of `set`.
    Sequence,       ///< All of `parts`; with none, the empty string.
    Choice,         ///< The first of `parts` that leads to a match.
    Repeat,         ///< The body, `count` times.
    Group,          ///< The body, captured as `group`.
    BackReference,  ///< What `group` captured.
    LookAhead,
    LookBehind,
    WordBoundary,
    Start,
    End,
  };

  Kind kind = Kind::Sequence;
  bool negated = false;  ///< For look-around and word boundaries.
  std::uint32_t group = 0;
  Count count{};
  CharacterSet set{};
  std::vector<const Term*> parts{};

  // Worked out by `Pattern::add`.
  bool may_be_empty = false;
  bool has_group = false;
  std::optional<std::uint32_t> width{};  ///< In characters, if every match has the same.
  std::size_t size = 0;                  ///< Terms and ranges, as written.
  std::size_t unrolled_size = 0;         ///< The same with each count written out, up to a ceiling.

  const Term& body() const { return *parts.front(); }
};

/// Owns its terms, whose addresses survive a move.
class Pattern {
 public:
  Pattern() = default;
  Pattern(Pattern&&) = default;
  Pattern& operator=(Pattern&&) = default;

  /// Throws X2005 once the pattern is too big.
  const Term* add(Term term);
  const Term* add_character(CharacterSet set);
  const Term* add_sequence(std::vector<const Term*> parts);
  const Term* add_choice(std::vector<const Term*> parts);

  const Term* root = nullptr;
  std::uint32_t group_count = 0;
  bool ignores_case = false;  ///< Still matters to back-references.

 private:
  std::deque<Term> terms_;
  std::size_t held_ = 0;
};

/// Reads JavaScript's syntax, as it is without the `u` flag. Throws X1004 or X2005.
Pattern parse(std::string_view source, std::string_view flags);

/// A term that repeats `body` as JavaScript does, with no loop whose body can match the empty string.
const Term* add_repeat(Pattern& pattern, const Term* body, Count count);

/// A look-behind whose groups capture as JavaScript's do.
const Term* add_look_behind(Pattern& pattern, const Term* body, bool negated);

/// Whether a character above U+FFFF may have one half at the end of `left` and the other at the start of `right`.
bool splits_character(const Term& left, const Term& right);
/// The one after the other, with such characters made whole.
const Term* add_joined_halves(Pattern& pattern, const Term* left, const Term* right);

[[noreturn]] void fail_too_big();

}  // namespace jsonata::engine::regex
