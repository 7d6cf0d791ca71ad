#include "engine/regex/regex.hpp"

#include <atomic>
#include <utility>

#include "engine/regex/icu_engine.hpp"
#include "engine/regex/pattern.hpp"
#include "engine/regex/re2_engine.hpp"
#include "engine/regex/re2_syntax.hpp"
#include "engine/regex/scanner.hpp"
#include "engine/value/error.hpp"

namespace jsonata::engine {

/// An object made at first use, without a lock: threads that race each make one, and all but one discard theirs.
template <typename T>
class Lazy {
 public:
  Lazy() = default;
  ~Lazy() { delete object_.load(); }
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;

  template <typename Make>
  const T& get(Make make) const {
    const T* existing = object_.load(std::memory_order_acquire);
    if (existing != nullptr) return *existing;
    std::unique_ptr<const T> made(new T(make()));
    return object_.compare_exchange_strong(existing, made.get()) ? *made.release() : *existing;
  }

 private:
  mutable std::atomic<const T*> object_ = nullptr;
};

/// Most patterns never need a library, whose compiler costs more than thousands of searches. Those that have no
/// scanner are compiled at once, so that what is unsupported is reported early.
struct Regex::Compiled {
  Compiled(std::string_view text, std::string_view flags)
      : pattern(regex::parse(text, flags)), source(text), scanner(regex::Scanner::compile(pattern)) {
    if (!scanner && re2() == nullptr) icu();
  }

  Compiled(std::string_view text, Re2Syntax) {
    lazy_re2.get([&] { return regex::Re2Engine::compile_native(text); });
    source = text;
    if (std::optional<regex::Pattern> plain = regex::parse_plain_re2_pattern(text)) {
      pattern = std::move(*plain);
      scanner = regex::Scanner::compile(pattern);
    }
  }

  const regex::Re2Engine* re2() const {
    return lazy_re2.get([&] { return regex::Re2Engine::compile(pattern); }).get();
  }

  const regex::IcuEngine& icu() const {
    return lazy_icu.get([&] { return regex::IcuEngine(pattern); });
  }

  [[gnu::noinline]] bool search_with_library(std::string_view subject, std::size_t from,
                                             std::span<Capture> captures) const {
    const regex::Re2Engine* linear = re2();
    if (linear != nullptr && !linear->may_overrun_deadline(subject.size() - from, captures.size())) {
      return linear->search(subject, from, captures);
    }
    if (pattern.root == nullptr) {
      throw Error("X2005", "the string is too long to search for this RE2 pattern under a time limit")
          .with_hint("give the pattern as a regex, such as /a+b/");
    }
    return icu().search(subject, from, captures);
  }

  regex::Pattern pattern;  ///< Has no root if only RE2 can read the source.
  std::string source;
  std::unique_ptr<const regex::Scanner> scanner;
  Lazy<std::unique_ptr<regex::Re2Engine>> lazy_re2;
  Lazy<regex::IcuEngine> lazy_icu;
};

Regex::Regex(std::string_view pattern, std::string_view flags)
    : compiled_(std::make_unique<Compiled>(pattern, flags)) {}

Regex::Regex(std::string_view pattern, Re2Syntax syntax) : compiled_(std::make_unique<Compiled>(pattern, syntax)) {}

Regex::~Regex() = default;

std::size_t Regex::group_count() const { return compiled_->pattern.group_count; }

const std::string& Regex::pattern() const { return compiled_->source; }

bool Regex::search(std::string_view subject, std::size_t from, std::span<Capture> captures) const {
  if (from > subject.size()) return false;
  if (compiled_->scanner) {
    const regex::Scanner::Outcome outcome = compiled_->scanner->search(subject, from, captures);
    if (outcome != regex::Scanner::Outcome::Declined) return outcome == regex::Scanner::Outcome::Match;
  }
  return compiled_->search_with_library(subject, from, captures);
}

}  // namespace jsonata::engine
