// Each limit of docs/limits.md, just under and just over.
#include <atomic>
#include <thread>

#include "api/tests/outcomes.hpp"

namespace jsonata::testing {
namespace {

using namespace std::chrono_literals;

const std::string endless = "($again := function() { $again() }; $again())";

TEST_CASE("a document may nest 1,000 deep, also where the expression does not look") {
  on_stack(large_stack, [] {
    for (const Nesting& nesting : document_nestings) {
      CHECK(outcome("$", {}, nesting.to_depth(1000)) == nesting.to_depth(1000));
      CHECK(outcome("$", {}, nesting.to_depth(1001)) == "X2002");
      CHECK(outcome("b", {}, R"({"b":2,"skipped":)" + nesting.to_depth(999) + "}") == "2");
      CHECK(outcome("b", {}, R"({"b":2,"skipped":)" + nesting.to_depth(1000) + "}") == "X2002");
      CHECK(outcome("$parse($)", {}, Value(nesting.to_depth(1000)).to_json()) == nesting.to_depth(1000));
      CHECK(outcome("$parse($)", {}, Value(nesting.to_depth(1001)).to_json()) == "X2002");
      const Value deepest = Value::parse(nesting.to_depth(1000));
      CHECK(result_or_code([&] { return Value::array({deepest}).to_json(); }) == "X2002");
    }
  });
}

TEST_CASE("a built value may nest 1,000 deep") {
  const auto using_value = [](int depth, const std::string& use) {
    return "($make := function() { $reduce([1.." + std::to_string(depth) + "], function($v, $i) { {'a': $v} }, 1) };" +
           "$v := $make(); $w := $make();" + use + ")";
  };
  on_stack(large_stack, [&] {
    CHECK(outcome(using_value(1000, "$v")) == document_nestings[1].to_depth(1000));
    for (const char* use : {"$v = $w", "$count($distinct([$v, $w])) = 1", "$length($string($v)) = 6001",
                            "$clone($v) = $w", "$count($v.**) = 1001", "($v ~> |$|{}|) = $w"}) {
      CAPTURE(use);
      CHECK(outcome(using_value(1000, use)) == "true");
      CHECK(outcome(using_value(1001, use)) == "X2002");
    }
    CHECK(outcome(using_value(1001, "$v")) == "X2002");
    const auto as_value = [&](int depth) {
      return result_or_code(
          [&] { return std::to_string(jsonata::compile(using_value(depth, "$v")).evaluate().size()); });
    };
    CHECK(as_value(1000) == "1");
    CHECK(as_value(1001) == "X2002");
  });
}

TEST_CASE("an expression may nest 1,000 deep") {
  on_stack(large_stack, [] {
    for (const Nesting& nesting : expression_nestings) {
      CAPTURE(nesting.to_depth(2));
      CHECK(outcome("$exists(" + nesting.to_depth(999) + ")") == "true");
      CHECK(outcome("$exists(" + nesting.to_depth(1000) + ")") == "X2002");
    }
  });
}

TEST_CASE("calls may nest 10,000 deep, or as set, and tail calls are free") {
  const auto calls = [](int depth) {
    return "($f := function($n) { $n = 1 ? 1 : 1 + $f($n - 1) }; $f(" + std::to_string(depth) + "))";
  };
  on_stack(large_stack, [&] {
    CHECK(outcome(calls(10000)) == "10000");
    CHECK(outcome(calls(10001)) == "D1011");
    CHECK(outcome(calls(10001), {.max_depth = 0}) == "10001");
  });
  CHECK(outcome(calls(5), {.max_depth = 5}) == "5");
  CHECK(outcome(calls(6), {.max_depth = 5}) == "D1011");
  CHECK(outcome("($f := function($n) { $n = 0 ? 0 : $f($n - 1) }; $f(20000))", {.max_depth = 1}) == "0");
}

TEST_CASE("a range and a padding may be 10,000,000 long") {
  CHECK(outcome("$count(([1..10000000]))") == "10000000");
  CHECK(outcome("$count([0..10000000])") == "D2014");
  CHECK(outcome("$count($range(0, 10000000, 1))") == "D2014");
  CHECK(outcome("$length($pad('', -10000000))") == "10000000");
  CHECK(outcome("$length($pad('', -10000001))") == "D2016");
}

TEST_CASE("a string may be 2 GB long") {
  // The memory limit spares the test from making one: under 2 GB, that is what refuses it.
  const auto refusal = [](const char* source) {
    try {
      return jsonata::compile(source).evaluate({}, {.limits = {.max_memory = 1 << 24}}).to_json();
    } catch (const Error& error) {
      return std::string(error.what());
    }
  };
  CHECK(refusal("$repeat($pad('', 214748), 10000)").starts_with("X2003: the evaluation needs more"));
  CHECK(refusal("$repeat($pad('', 214749), 10000)") == "X2003: a string would be longer than 2 GB");
}

TEST_CASE("a picture, a format, or the text of a number or date may be 1,000,000 bytes long") {
  const auto with_zeros = [](const std::string& call, int count) {
    return outcome("($zeros := $pad('', " + std::to_string(count) + ", '0'); $exists(" + call + "))");
  };
  for (const char* call : {"$number($zeros)", "$parseInteger($zeros, '0')", "$formatInteger(1, $zeros)",
                           "$formatNumber(1, $zeros)", "$fromMillis(1, $zeros)", "$format($zeros, [])"}) {
    CAPTURE(call);
    CHECK(with_zeros(call, 1'000'000) == "true");
    CHECK(with_zeros(call, 1'000'001) == "X1002");
  }
  CHECK(with_zeros("$toMillis($zeros)", 1'000'000) == "D3110");
  CHECK(with_zeros("$toMillis($zeros)", 1'000'001) == "X1002");
}

TEST_CASE("a raised message may be 1,000,000 characters long") {
  const auto raised_size = [](int size) {
    try {
      return jsonata::compile("$error($pad('', $))").evaluate(size).size();
    } catch (const Error& error) {
      return error.message().size();
    }
  };
  CHECK(raised_size(1'000'000) == 1'000'000);
  CHECK(raised_size(1'000'001) == 1'000'000);
}

TEST_CASE("a sequence may be as long as is set") {
  const std::string json = R"({"a":[{"b":[1,2,3]},{"b":[4,5,6]}]})";
  for (const char* source :
       {"[1..6]", "a.b", "$append(a[0].b, a[1].b)", "[a[0].b, a[1].b]", "a#$i.b", "$range(1, 6, 1)"}) {
    CAPTURE(source);
    CHECK(outcome(source, {.max_sequence = 6}, json) == "[1,2,3,4,5,6]");
    CHECK(outcome(source, {.max_sequence = 5}, json) == "D2015");
  }
}

TEST_CASE("an evaluation may use as much memory as is set, for values and for its result") {
  const Limits limits{.max_memory = 1'000'000};
  CHECK(outcome("$length($pad('', 990000))", limits) == "990000");
  CHECK(outcome("$length($pad('', 1000001))", limits) == "X2003");
  CHECK(outcome("$sum([1..20000].($length($pad('', 100))))", limits) == "2000000");

  const std::string thousand = '"' + std::string(997, 'x') + '"';
  CHECK(outcome("[1..900].$$", limits, thousand).size() == 900'001);
  CHECK(outcome("[1..1001].$$", limits, thousand) == "X2003");
  CHECK(outcome("$length($)", limits, '"' + std::string(2'000'000, 'x') + '"') == "2000000");
}

TEST_CASE("an evaluation may take as long as is set") {
  CHECK(outcome("$sum([1..10000])", {.timeout = 1h}) == "50005000");
  CHECK(outcome("1", {.timeout = std::chrono::milliseconds::max()}) == "1");
  CHECK(outcome(endless, {.timeout = 1ms}) == "D1012");
  CHECK(outcome("$eval('" + endless + "')", {.timeout = 1ms}) == "D1012");
}

TEST_CASE("an evaluation is cancelled before it starts, or from another thread") {
  std::atomic<bool> cancel = false;
  const auto cancellable = [&](const std::string& source) {
    return result_or_code([&] { return jsonata::compile(source).evaluate({}, {.cancel = &cancel}).to_json(); });
  };
  CHECK(cancellable("1") == "1");
  std::thread canceller([&] {
    std::this_thread::sleep_for(10ms);
    cancel = true;
  });
  CHECK(cancellable(endless) == "X2004");
  canceller.join();
  CHECK(cancellable("1") == "X2004");
}

}  // namespace
}  // namespace jsonata::testing
