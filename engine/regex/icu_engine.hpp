// Searches with ICU, which can express any pattern but backtracks, under a budget of steps and of memory.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "engine/regex/translate.hpp"

namespace jsonata::engine::regex {

/// Any number of threads may search at once.
class IcuEngine {
 public:
  /// Throws X2005 if ICU cannot take the pattern.
  explicit IcuEngine(const Pattern& pattern);
  ~IcuEngine();

  /// As `Regex::search`.
  bool search(std::string_view subject, std::size_t from, std::span<Capture> captures) const;

 private:
  struct Program;
  Translation translation_;
  std::unique_ptr<Program> program_;
};

}  // namespace jsonata::engine::regex
