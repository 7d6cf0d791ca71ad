// Shows a WTF-8 subject to ICU, which reads UTF-16, through a small window that moves as ICU reads.
//
// Converting the whole subject for each search would make a global replacement quadratic, and ICU's own UTF-8
// reader takes a lone surrogate for three bad bytes. ICU's positions in this text are byte offsets.
#pragma once

#include <unicode/utext.h>

#include <cstddef>
#include <string_view>

namespace jsonata::engine::regex {

/// The work that one search may still do.
class StepBudget {
 public:
  explicit StepBudget(std::size_t steps) : left_(steps) {}

  /// Throws X2005 past the budget, and D1012 or X2004 when the evaluation must stop.
  void take(std::size_t steps);

 private:
  std::size_t left_;
};

/// The subject and the budget must outlive the text and ICU's clones of it. Each move of the window takes from the
/// budget, since ICU counts a whole run of characters as one step.
icu::LocalUTextPointer open_text(std::string_view subject, StepBudget& budget);

}  // namespace jsonata::engine::regex
