#include "engine/regex/icu_engine.hpp"

#include <unicode/regex.h>

#include <algorithm>
#include <new>
#include <string>

#include "engine/regex/icu_text.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"

namespace jsonata::engine::regex {
namespace {

// One search may take the fixed number of steps, and more for each byte that it has to pass.
constexpr std::size_t fixed_steps = 20'000'000;
constexpr std::size_t steps_per_byte = 32;
constexpr std::int32_t max_backtracking_bytes = 32 << 20;

/// ICU calls back once in so many steps.
constexpr std::size_t steps_per_callback = 10'000;

/// The budget's exception unwinds through ICU's matching loop, which owns nothing; the matcher is then discarded.
/// Returning false would do here, but the text's window has no such way to stop a search.
UBool on_progress(const void* budget, std::int32_t) {
  static_cast<StepBudget*>(const_cast<void*>(budget))->take(steps_per_callback);
  return 1;
}

void check(UErrorCode status) {
  if (U_SUCCESS(status) != 0) return;
  switch (status) {
    case U_MEMORY_ALLOCATION_ERROR: throw std::bad_alloc();
    case U_REGEX_STACK_OVERFLOW: fail("X2005", "the regex needs too much memory to backtrack in this string");
    case U_REGEX_LOOK_BEHIND_LIMIT: fail("X2005", "the regex has a look-behind whose length has no usable bound");
    case U_REGEX_NUMBER_TOO_BIG: fail("X2005", "the regex has a count that is too big");
    default: fail("X2005", std::string("the regex is too complex (") + u_errorName(status) + ")");
  }
}

}  // namespace

struct IcuEngine::Program {
  std::unique_ptr<const icu::RegexPattern> pattern;
};

IcuEngine::IcuEngine(const Pattern& pattern)
    : translation_(translate_for_icu(pattern)), program_(std::make_unique<Program>()) {
  UErrorCode status = U_ZERO_ERROR;
  program_->pattern.reset(icu::RegexPattern::compile(icu::UnicodeString::fromUTF8(translation_.text), 0, status));
  check(status);
  check_deadline();
}

IcuEngine::~IcuEngine() = default;

bool IcuEngine::search(std::string_view subject, std::size_t from, std::span<Capture> captures) const {
  if (subject.size() > translation_.longest_subject) {
    throw Error("X2005", "a look-behind of unbounded length works only on strings of up to " +
                             std::to_string(translation_.longest_subject) + " bytes")
        .with_hint("give it a bound, as in {0,100}");
  }
  // The steps before ICU's first callback go unreported.
  spend(steps_per_callback / 8);
  StepBudget budget(fixed_steps + steps_per_byte * (subject.size() - from));
  const icu::LocalUTextPointer text = open_text(subject, budget);
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<icu::RegexMatcher> matcher(program_->pattern->matcher(status));
  check(status);
  matcher->setStackLimit(max_backtracking_bytes, status);
  matcher->setMatchCallback(on_progress, &budget, status);
  const bool found = matcher->reset(text.getAlias()).find(static_cast<std::int64_t>(from), status) != 0;
  check(status);
  if (!found) return false;

  std::fill(captures.begin(), captures.end(), Capture{});
  const std::size_t wanted = captures.size() > 1 ? translation_.groups.size() : captures.size();
  for (std::size_t index = 0; index < wanted; ++index) {
    const std::int64_t begin = matcher->start64(static_cast<std::int32_t>(index), status);
    const std::int64_t end = matcher->end64(static_cast<std::int32_t>(index), status);
    if (begin < 0) continue;
    translation_.groups.record(index, {static_cast<std::size_t>(begin), static_cast<std::size_t>(end)}, captures);
  }
  return true;
}

}  // namespace jsonata::engine::regex
