#include "engine/regex/regex.hpp"

#include <doctest/doctest.h>

#include <array>
#include <atomic>
#include <random>
#include <thread>
#include <vector>

#include "engine/regex/icu_engine.hpp"
#include "engine/regex/re2_engine.hpp"
#include "engine/regex/re2_syntax.hpp"
#include "engine/regex/scanner.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"

namespace jsonata::engine {
namespace {

std::string repeat(std::string_view text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

/// "0-2 - 1-2" for a match with one unmatched group, or "none".
std::string describe(bool found, const std::vector<Capture>& captures) {
  if (!found) return "none";
  std::string text;
  for (const Capture capture : captures) {
    if (!text.empty()) text += ' ';
    text += capture.matched() ? std::to_string(capture.begin) + "-" + std::to_string(capture.end) : "-";
  }
  return text;
}

/// The match as `describe` gives it, or the error's code.
template <typename Flags = const char*>
std::string outcome(std::string_view pattern, std::string_view subject, Flags flags = "", std::size_t from = 0) {
  try {
    const Regex regex(pattern, flags);
    std::vector<Capture> captures(regex.group_count() + 1);
    return describe(regex.search(subject, from, captures), captures);
  } catch (const Error& error) {
    return error.code;
  }
}

class Generator {
 public:
  std::string pattern(int depth) {
    std::string text;
    for (std::size_t terms = below(4) + 1; terms > 0; --terms) text += term(depth);
    return below(4) == 0 ? text + "|" + pattern(depth - 1) : text;
  }

  std::string subject() {
    // The filler puts the edge of ICU's window among the characters that matter.
    std::string text = below(8) == 0 ? repeat("€", 80 + below(8)) : "";
    for (std::size_t length = below(9); length > 0; --length) {
      text += pick({"a", "a", "b", "B", " ", "\n", "\r", "é", "É", "😀", "\xED\xA0\x80"});
    }
    return text;
  }

  const char* pick(std::initializer_list<const char*> options) { return options.begin()[below(options.size())]; }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }

  std::string term(int depth) {
    if (below(8) == 0) return pick({"^", "$", "\\b", "\\B", "(?<=a)", "(?<![^b]é)"});
    std::string text = pick({"a", "a", "b", "é", "😀", ".", "\\w", "\\S", "[^a]", "[]", "\\ud800"});
    if (depth > 0 && below(3) == 0) text = pick({"(", "(", "(?:", "(?=", "(?!"}) + pattern(depth - 1) + ")";
    return text + pick({"", "", "", "", "*", "+", "?", "*?", "??", "{2}", "{1,2}"});
  }

  std::mt19937 random_{1};
};

TEST_CASE("the scanner, RE2 and ICU find the same match") {
  Generator generate;
  std::size_t scanned = 0;
  std::size_t linear = 0;
  for (int round = 0; round < 1500; ++round) {
    const std::string source = generate.pattern(1);
    const regex::Pattern pattern = regex::parse(source, generate.pick({"", "", "i", "m"}));
    const auto scanner = regex::Scanner::compile(pattern);
    const auto re2 = regex::Re2Engine::compile(pattern);
    const regex::IcuEngine icu(pattern);
    for (int trial = 0; trial < 4; ++trial) {
      const std::string subject = generate.subject();
      INFO(source, " on ", subject);
      std::size_t from = subject.starts_with("€") ? 240 : 0;
      std::vector<Capture> captures(pattern.group_count + 1);
      const std::string expected = describe(icu.search(subject, from, captures), captures);
      if (re2) {
        ++linear;
        REQUIRE(describe(re2->search(subject, from, captures), captures) == expected);
      }
      const auto result = scanner ? scanner->search(subject, from, captures) : regex::Scanner::Outcome::Declined;
      if (result != regex::Scanner::Outcome::Declined) {
        ++scanned;
        REQUIRE(describe(result == regex::Scanner::Outcome::Match, captures) == expected);
      }
    }
  }
  CHECK(scanned > 4000);
  CHECK(linear > 2000);
}

TEST_CASE("a search from an offset sees the whole subject") {
  CHECK(outcome("^a", "aa", "", 1) == "none");
  CHECK(outcome("\\ba", "aa a", "", 1) == "3-4");
  CHECK(outcome("(?<=a|bc)a", "aa", "", 1) == "1-2");
  CHECK(outcome("$", "aa", "", 2) == "2-2");
  CHECK(outcome("$", "aa", "", 3) == "none");
}

TEST_CASE("a pattern that backtracks without end is linear, or else stops at its budget") {
  const std::string subject = repeat("a", 100'000) + "!";
  CHECK(outcome("(a+)+$", subject) == "none");
  CHECK(outcome("(?:a|aa)*!", subject) == "0-100001");
  CHECK(outcome("(?=a)(a+)+$", subject.substr(99'950)) == "X2005");
  CHECK(outcome("(?=a*b)", subject) == "X2005");
}

TEST_CASE("cancellation stops a search part-way") {
  const std::atomic<bool> cancelled = true;
  const Deadline deadline{.end = {}, .cancelled = &cancelled};
  const std::string subject = repeat("ab", 2'000'000);
  for (const char* source : {"c", "^[ab]*c", "(?:a|b)*a[ab]{500}c", "^([ab]*)c\\1"}) {
    CAPTURE(source);
    const Regex regex(source, "");
    check_deadline();
    const DeadlineScope scope(&deadline);
    CHECK_THROWS_WITH(regex.search(subject, 0, {}), "the evaluation was cancelled");
  }
}

TEST_CASE("under a deadline, a search too long for RE2 still gives its match") {
  const std::atomic<bool> cancelled = false;
  const Deadline deadline{.end = {}, .cancelled = &cancelled};
  const DeadlineScope scope(&deadline);
  const std::string subject = repeat("ab", 100'000) + "c";
  CHECK(outcome("(?:a|b)*[ab]{100}c", subject) == "0-200001");
  CHECK(outcome("(a|b)*[ab]{100}c", subject, Regex::Re2Syntax()) == "0-200001");
  CHECK(outcome("(a|b)*[[:alpha:]]{100}c", subject, Regex::Re2Syntax()) == "X2005");
}

TEST_CASE("a pattern that is too big is refused") {
  CHECK(outcome(repeat("a", 300'000), "") == "X2005");
  CHECK(outcome(repeat("a?", 30'000), "") == "X2005");
  CHECK(outcome("(?:" + repeat("a?", 5000) + ")*", "") == "X2005");
  CHECK(outcome(repeat("(?:", 250) + "a" + repeat(")", 250), "a") == "0-1");
  CHECK(outcome(repeat("(?:", 251) + "a" + repeat(")", 251), "a") == "X2005");
  CHECK(outcome("a{100000000}", "a") == "X2005");
  CHECK(outcome("a{2000}", repeat("a", 2001)) == "0-2000");
}

TEST_CASE("an unbounded look-behind works up to a length of subject") {
  CHECK(outcome("(?<=a.*)b", "a" + repeat(" ", 1998) + "b") == "1999-2000");
  CHECK(outcome("(?<=a.*)b", "a" + repeat(" ", 1999) + "b") == "X2005");
}

TEST_CASE("RE2's own syntax") {
  const Regex::Re2Syntax re2;
  CHECK(outcome("(?i)(\\p{Greek})+\\z", "aΑβ", re2) == "1-5");
  CHECK(outcome("(?:[0-9a-f]{1,4}:){1,7}(?:[)(]|\\Q{900}\\E){0,900}", "ab:{900}", re2) == "0-8");
  CHECK(outcome("(?=a)", "a", re2) == "X1004");
  CHECK(outcome("a{1001}", "a", re2) == "X1004");
  CHECK(outcome(repeat("a{0,1000}", 5), "a", re2) == "X2005");
  CHECK(outcome("(a?b?c?[)]?d?)(?i){1000}", "a", re2) == "X2005");
}

TEST_CASE("a plain pattern in RE2's syntax matches the same strings without RE2") {
  Generator generate;
  std::size_t compared = 0;
  for (int round = 0; round < 20'000; ++round) {
    std::string source = generate.pick({"", "", "(?i)"});
    for (int token = 0; token <= round % 6; ++token) {
      source += generate.pick({"a",   "b",   ".",   "[",   "[",   "[^",  "]",     "]",    "-",   "(",   ")",
                               "(?:", "|",   "*",   "?",   "^",   "$",   "{1,2}", "{01}", "{",   "\\s", "\\S",
                               "\\w", "\\W", "\\B", "\\z", "\\A", "\\]", "\\n",   "[:",   "\\\\"});
    }
    std::unique_ptr<regex::Re2Engine> re2;
    try {
      re2 = regex::Re2Engine::compile_native(source);
    } catch (const Error&) {
      continue;
    }
    const std::optional<regex::Pattern> pattern = regex::parse_plain_re2_pattern(source);
    if (!pattern) continue;
    const regex::IcuEngine icu(*pattern);
    for (const std::string& subject : {generate.subject(), std::string("-"), std::string("\v"), source}) {
      INFO(source, " on ", subject);
      ++compared;
      REQUIRE(icu.search(subject, 0, {}) == re2->search(subject, 0, {}));
    }
  }
  CHECK(compared > 10'000);
}

TEST_CASE("the cache tells flags and syntaxes apart, and forgets what is least used") {
  const auto plain = cached_regex("a", "");
  CHECK(cached_regex("a", "") == plain);
  CHECK(cached_regex("a", "i") != plain);
  CHECK(cached_regex("a", Regex::Re2Syntax()) != plain);
  const std::weak_ptr<const Regex> unused = cached_regex("b", "");
  for (int index = 0; index < 100; ++index) {
    cached_regex(std::to_string(index), "");
    CHECK(cached_regex("a", "") == plain);
  }
  CHECK(unused.expired());
}

TEST_CASE("threads share a regex whose library program is not yet compiled") {
  const Regex regex("(?:a|b)*c", "");
  const std::string subject = repeat("ab", 1000) + "c";
  std::atomic<int> found = 0;
  std::array<std::thread, 4> threads;
  for (std::thread& thread : threads) thread = std::thread([&] { found += regex.search(subject, 0, {}) ? 1 : 0; });
  for (std::thread& thread : threads) thread.join();
  CHECK(found == 4);
}

}  // namespace
}  // namespace jsonata::engine
