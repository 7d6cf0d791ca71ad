// Searches with RE2, in time linear in the subject. RE2 takes surrogates as it takes any other code point, so WTF-8
// needs no conversion.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "engine/regex/translate.hpp"

namespace re2 {
class RE2;
}

namespace jsonata::engine::regex {

/// Any number of threads may search at once.
class Re2Engine {
 public:
  /// Null if RE2 cannot express the pattern.
  static std::unique_ptr<Re2Engine> compile(const Pattern& pattern);
  /// For a pattern in RE2's own syntax. Throws X1004 or X2005.
  static std::unique_ptr<Re2Engine> compile_native(std::string_view source);

  Re2Engine(std::string_view source, GroupMap groups);
  ~Re2Engine();

  /// Whether a search through so many bytes could run on for long after the evaluation should have stopped.
  bool may_overrun_deadline(std::size_t bytes, std::size_t capture_count) const;

  /// As `Regex::search`.
  bool search(std::string_view subject, std::size_t from, std::span<Capture> captures) const;

 private:
  std::size_t worst_case_work(std::size_t bytes, std::size_t capture_count) const;

  std::unique_ptr<re2::RE2> program_;
  GroupMap groups_;
};

}  // namespace jsonata::engine::regex
