// A shortcut for easy searches, ahead of the libraries.
//
// Mappings mostly run plain patterns over short strings, where RE2 spends its time on setting up, on several passes
// to place the groups, and on a lock that threads contend for. The scanner walks the pattern directly, with no
// allocation and no shared state. It backtracks, so it keeps count, and declines a search once its work is out of
// proportion to the text that it has seen; a library then carries on from the same place.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/regex/pattern.hpp"
#include "engine/regex/regex.hpp"

namespace jsonata::engine::regex {

/// Immutable, so any number of threads may search at once.
class Scanner {
 public:
  enum class Outcome : std::uint8_t { Match, NoMatch, Declined };

  /// Null if the pattern is big, or has a back-reference or a look-behind of varying width. The pattern
  /// must outlive the scanner.
  static std::unique_ptr<Scanner> compile(const Pattern& pattern);

  /// As `Regex::search`. On declining, it moves `from` past the places where no match starts.
  Outcome search(std::string_view subject, std::size_t& from, std::span<Capture> captures) const;

 private:
  class Compiler;
  class Search;

  static constexpr std::size_t max_groups = 31;

  /// A character set, with a table for the bytes that its members can start with.
  struct Class {
    std::array<bool, 256> starts{};
    const CharacterSet* members = nullptr;
    int only_other = -1;  ///< The one character that is no member, if there is just one and it is ASCII.
  };

  enum class Operation : std::uint8_t {
    Byte,          ///< The byte `operand`.
    Characters,    ///< `count` members of the class `operand`.
    Run,           ///< Up to `count` members of the class `operand`, giving them back one by one on failure.
    FinalRun,      ///< The same, where what follows cannot start with a member, so that none is given back.
    Skip,          ///< In a lazy run: passes over the class `operand`, the members that what follows cannot start with.
    TryNext,       ///< Goes on, and to the step `operand` on failure.
    TryOther,      ///< Goes to the step `operand`, and on from here on failure.
    Jump,          ///< Goes to the step `operand`.
    Mark,          ///< Notes the place as the edge `operand` of a group: two for each.
    Look,          ///< Opens a look-around that `Seen` closes; the step after that is `operand`.
    Back,          ///< Moves back by `count` characters.
    Seen,          ///< The look-around that the step `operand` opened has matched.
    WordBoundary,  ///< Just one of the characters on either side is in the class `operand`.
    Start,
    End,
    Accept,
  };

  struct Step {
    Operation operation;
    bool negated = false;
    std::uint32_t operand = 0;
    std::uint32_t count = 0;
  };

  std::vector<Step> steps_;
  std::vector<Class> classes_;
  std::array<bool, 256> match_starts_{};  ///< The bytes at which a match can start, besides the subject's end.
  std::string prefix_;                    ///< What every match starts with.
  bool anchored_ = false;
  /// The class of a run that opens the pattern. If no match starts at a run's first character, none starts inside it.
  const Class* opening_run_ = nullptr;
};

}  // namespace jsonata::engine::regex
