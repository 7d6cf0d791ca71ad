// Expressions and inputs that are meant to exhaust the stack, the memory or the time. None is timed: one that got out
// of hand would crash, or never end.
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "api/tests/outcomes.hpp"
#include "engine/value/sanitizer.hpp"

// NOLINTNEXTLINE(bugprone-reserved-identifier,clang-diagnostic-reserved-identifier)
extern "C" std::size_t __sanitizer_get_current_allocated_bytes();

namespace jsonata::testing {
namespace {

using namespace std::chrono_literals;

std::size_t memory_in_use() {
  if constexpr (engine::address_sanitizer) {
    return __sanitizer_get_current_allocated_bytes();
  } else {
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return pages * static_cast<std::size_t>(getpagesize());
  }
}

/// `use`, with `$v` and `$w` each made by `steps` rounds of `step` on `$v`.
std::string folded(const std::string& start, const std::string& step, int steps, const std::string& use) {
  return "($make := function() { $reduce([" + start + ", 1.." + std::to_string(steps) + "], function($v, $i) {" + step +
         "}) }; $v := $make(); $w := $make();" + use + ")";
}

constexpr const char* walks_of_arrays[] = {"$v",           "$v = $w",          "$distinct([[$v], [$w]])",
                                           "$string($v)",  "$clone($v)",       "$v.**",
                                           "$v.**[$ = 1]", "$lookup($v, 'a')", "$keys($v)",
                                           "$spread($v)",  "$boolean($v)",     "$format('%s', $v)"};

TEST_CASE("on a small stack, what is too deep is refused") {
  on_stack(small_stack, [] {
    for (const Nesting& nesting : expression_nestings) {
      CAPTURE(nesting.to_depth(2));
      CHECK(outcome(nesting.to_depth(100'000)) == "X2002");
      // Whether this fits depends on the compiler.
      const std::string borderline = "$exists(" + nesting.to_depth(999) + ")";
      const std::string found = result_or_code([&] { return *jsonata::compile(borderline).transform(R"({"a":1})"); });
      CHECK((found == "true" || found == "X2002" || found == "D1011"));
    }
    for (const Nesting& nesting : document_nestings) CHECK(outcome("b", {}, nesting.to_depth(100'000)) == "X2002");
    for (const char* walk : walks_of_arrays) {
      CAPTURE(walk);
      CHECK(outcome(folded("[]", "[[$v]]", 1100, walk)) == "X2002");
    }
    CHECK(outcome("{} ~> |$|{'self': $}|") == "X2002");
  });
}

TEST_CASE("on a small stack, endless recursion is refused, whatever it goes through") {
  on_stack(small_stack, [] {
    for (const std::string body : {"1 + $f()", "$map([1], $f)", "$sort([1, 2], $f)", "$replace('a', /a/, $f)",
                                   "$split('a', $f)", "[1 ~> $f]", "[[{'a': [[1]]}] = [{'a': [[1]]}], $f()]"}) {
      CAPTURE(body);
      CHECK(outcome("($f := function($a, $b) {" + body + "}; $f())", {.max_depth = 0}) == "D1011");
    }
    for (const char* step : {"function($x) { 1 + $v($x) }", "$v(?)", "$v ~> $string"}) {
      CAPTURE(step);
      CHECK(outcome(folded("function($x) { $x }", step, 20'000, "$v(1)"), {.max_depth = 0}) == "D1011");
    }
    const std::string found = result_or_code([] { return *jsonata::compile("$eval($)").transform(R"j("$eval($)")j"); });
    CHECK((found == "D1011" || found == "X2002"));
  });
}

TEST_CASE("on a small stack, deep values are freed") {
  on_stack(small_stack, [] {
    for (const char* step : {"[[$v]]", "{'a': $v}", "function() { $v }"}) {
      CHECK(outcome(folded("1", step, 20'000, "$v := 1; $w := 2")) == "2");
    }
  });
}

TEST_CASE("on a small stack, long chains work") {
  constexpr std::size_t links = 20'000;
  on_stack(small_stack, [] {
    CHECK(outcome("1" + repeated("+1", links)) == "20001");
    CHECK(outcome("$length(''" + repeated("&1", links) + ")") == "20000");
    CHECK(outcome("1" + repeated(" and 1", links)) == "true");
    CHECK(outcome("1" + repeated("~>$abs", links)) == "1");
    CHECK(outcome("a" + repeated(".$", links)) == "1");
    CHECK(outcome("a" + repeated("[0]", links)) == "1");
    CHECK(outcome("(" + repeated("1;", links) + "2)") == "2");
    CHECK(outcome(repeated("b ? 1 : ", 3000) + "2") == "2");
    CHECK(outcome(repeated("b ?? ", 3000) + "2") == "2");
  });
}

TEST_CASE("every walk over a value that is shared exponentially meets a limit") {
  for (const char* walk : walks_of_arrays) {
    CAPTURE(walk);
    CHECK(outcome(folded("[]", "[[$v], [$v]]", 40, walk), {.timeout = 10ms}) == "D1012");
  }
  const std::string shared = folded("1", "{'a': $v, 'b': $v}", 60, "$v");
  CHECK(outcome(shared, {.max_memory = 100'000}) == "X2003");
  CHECK(jsonata::compile(shared).evaluate()["a"]["b"]["a"].size() == 2);
}

constexpr const char* growths[] = {
    "$reduce([1..60], function($v, $i) { $v & $v }, 'x')",
    "$reduce([1..60], function($v, $i) { $join([$v, $v], $v) }, 'x')",
    "$reduce([1..60], function($v, $i) { $replace($v, /^.*$/, '$0$0') }, 'x')",
    "$reduce([1..60], function($v, $i) { $string([$v, $v]) }, 'x')",
    "$reduce([1..60], function($v, $i) { $append($v, $v) }, [1])",
    "$reduce([1..60], function($v, $i) { [$v, $v] }, 1)",
};

TEST_CASE("doubling meets the memory limit") {
  for (const char* source : growths) {
    CAPTURE(source);
    CHECK(outcome(source, {.max_memory = 1 << 20}) == "X2003");
  }
}

TEST_CASE("what $eval and $parse need on the way counts against the memory limit") {
  CHECK(outcome("$eval($repeat('1+', 10000) & '1')", {.max_memory = 1 << 20}) == "X2003");
  // The result would be tiny, as a repeated key has one value.
  const std::string parsing = R"($parse('{' & $repeat('"a":1,', 10000) & '"a":2}').a)";
  CHECK(outcome(parsing, {.max_memory = 1 << 20}) == "2");
  CHECK(outcome(parsing, {.max_memory = 1 << 19}) == "X2003");
}

TEST_CASE("what a picture needs on the way counts against the memory limit") {
  const auto with_count = [](const std::string& call, int count) {
    return outcome("($n := " + std::to_string(count) + "; $exists(" + call + "))", {.max_memory = 1 << 20});
  };
  for (const char* call :
       {"$fromMillis(0, $repeat('[d]', $n))", "$formatNumber(1, $repeat('0', $n), {'zero-digit': $repeat('0', 50)})"}) {
    CAPTURE(call);
    CHECK(with_count(call, 100) == "true");
    CHECK(with_count(call, 10000) == "X2003");
  }
}

TEST_CASE("names that each could be bound in hundreds of scopes are refused before they fill the memory") {
  const auto with_uses = [](std::size_t count) {
    const std::string uses = "$count([" + repeated("$v,", count) + "1])";
    return outcome(Nesting{"($result := ", uses, "; $v := 1; $result)"}.to_depth(400));
  };
  on_stack(large_stack, [&] {
    CHECK(with_uses(100) == "1");
    CHECK(with_uses(6000) == "X2002");
  });
}

// AddressSanitizer itself needs more address space than any such cap leaves.
TEST_CASE("memory that the system refuses is a coded error" * doctest::skip(engine::address_sanitizer)) {
  rlimit usual{};
  getrlimit(RLIMIT_AS, &usual);
  const rlimit capped{memory_in_use() + (std::size_t{32} << 20), usual.rlim_max};
  for (const char* source : growths) {
    CAPTURE(source);
    REQUIRE(setrlimit(RLIMIT_AS, &capped) == 0);
    const std::string found = outcome(source);
    setrlimit(RLIMIT_AS, &usual);
    CHECK(found == "X2003");
  }
}

TEST_CASE("after any error, the expression and the document still work") {
  const Expression expression = jsonata::compile(R"(
    ($f := function($n) { $n = 0 ? 0 : 1 + $f($n - 1) };
     $ ~> |lines|{"size": $count([1..$size]) + $f($depth) + $extra}|))");
  const std::string json = R"({"lines":[{"size":0},{}]})";
  const Value document = Value::parse(json);
  const auto run = [&](const Value& extra, const Limits& limits, int size = 100) {
    const Options options{.bindings = {{"size", size}, {"depth", 10}, {"extra", extra}}, .limits = limits};
    std::string from_text = result_or_code([&] { return *expression.transform(json, options); });
    CHECK(result_or_code([&] { return expression.evaluate(document, options).to_json(); }) == from_text);
    return from_text;
  };
  const auto check_recovery = [&](const std::string& found, const char* code) {
    CHECK(found == code);
    CHECK(run(1, {}) == R"({"lines":[{"size":111},{"size":111}]})");
    CHECK(document.to_json() == json);
  };
  check_recovery(run("text", {}), "T2002");
  check_recovery(run(1, {.max_depth = 5}), "D1011");
  check_recovery(run(1, {.max_sequence = 5}), "D2015");
  check_recovery(run(1, {.timeout = 1ms}, 10'000'000), "D1012");
  for (std::size_t bytes = 1; bytes < 1600; bytes += 16) check_recovery(run(1, {.max_memory = bytes}), "X2003");
  check_recovery(result_or_code([&] { return *expression.transform(R"({"lines":[{)"); }), "X2001");
}

TEST_CASE("a million evaluations, failing ones too, leave memory flat") {
  // Functions that hold each other, a pattern and an expression made at run time, and keys that keep changing.
  const Expression expression = jsonata::compile(R"(
    ($even := function($n) { $n = 0 ? true : $odd($n - 1) }; $odd := function($n) { $n = 0 ? false : $even($n - 1) };
     n % 50 = 0 ? $error("failed " & n) : n % 101 = 0 ? [$eval("1 + " & n), $regex("a" & n)("a")] : {"x" & n: [$even(2), $]}))");
  constexpr int count = engine::address_sanitizer ? 50'000 : 1'000'000;
  std::size_t settled = 0;
  int failures = 0;
  for (int number = 0; number < count; ++number) {
    if (number == count / 2) settled = memory_in_use();
    const std::string json = "{\"k" + std::to_string(number) + "\":[1],\"n\":" + std::to_string(number) + "}";
    try {
      if (number % 3 == 0) {
        expression.evaluate(Value::parse(json));
      } else {
        expression.transform(json);
      }
    } catch (const Error&) {
      ++failures;
    }
  }
  CHECK(failures == count / 50);
  CHECK(memory_in_use() < settled + (std::size_t{4} << 20));
}

}  // namespace
}  // namespace jsonata::testing
