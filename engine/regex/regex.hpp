// JavaScript's regular expressions, matched by code point on WTF-8 text.
//
// A pattern is parsed once (pattern.hpp) and written out for RE2, which searches in linear time, or for ICU where RE2
// cannot express it: look-around, back-references, multiline anchors and very large counts. ICU backtracks, so it
// runs under a step budget. Either library takes longer to start a search than a short subject takes to scan, so a
// plain pattern first goes to a small scanner (scanner.hpp), which declines as soon as a search stops being easy.
//
// RE2 cannot be interrupted. While a time limit or a cancellation flag is in force, a search that could keep it busy
// for too long goes to ICU instead.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace jsonata::engine {

/// The bytes of the subject that a match, or one of its groups, covers.
struct Capture {
  static constexpr std::size_t none = static_cast<std::size_t>(-1);

  std::size_t begin = none;
  std::size_t end = none;

  /// False for a group that took no part in the match.
  bool matched() const { return begin != none; }
};

/// A compiled pattern. It is immutable, and any number of threads may search with it at once.
class Regex {
 public:
  /// `flags` may hold `i`, `m` and `g`, which changes nothing. Throws X1004 if the pattern or the flags are
  /// malformed, and X2005 if the pattern is unsupported or too big.
  Regex(std::string_view pattern, std::string_view flags);
  /// A pattern in RE2's own syntax, for asking only whether there is a match. One that uses what JavaScript's syntax
  /// lacks cannot go to ICU, so a search with it that could overrun a time limit is X2005.
  struct Re2Syntax {};
  Regex(std::string_view pattern, Re2Syntax);
  ~Regex();
  Regex(const Regex&) = delete;
  Regex& operator=(const Regex&) = delete;

  std::size_t group_count() const;
  const std::string& pattern() const;

  /// Finds the first match at or after byte `from`; anchors and look-behind see the whole subject. `captures` is
  /// empty to ask only whether there is a match, one long for the match, or `group_count() + 1` long for its groups
  /// too. Throws X2005 past the step budget, and D1012 or X2004 when the evaluation must stop.
  bool search(std::string_view subject, std::size_t from, std::span<Capture> captures) const;

 private:
  struct Compiled;
  std::unique_ptr<const Compiled> compiled_;
};

/// A pattern made at run time, from a bounded cache that belongs to the calling thread. Throws as `Regex` does.
std::shared_ptr<const Regex> cached_regex(std::string_view pattern, std::string_view flags);
std::shared_ptr<const Regex> cached_regex(std::string_view pattern, Regex::Re2Syntax);

}  // namespace jsonata::engine
