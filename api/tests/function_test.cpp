#include <doctest/doctest.h>

#include <stdexcept>
#include <thread>

#include "checks.hpp"

using namespace jsonata;
using namespace jsonata::checks;
using namespace std::chrono_literals;

namespace {

// The outcome of an expression in which `$f` is the host function.
template <typename Host>
std::string with(Host host, std::string_view source) {
  return outcome(source, {.bindings = {{"f", function(host)}}});
}

double halve(double number) noexcept { return number / 2; }

}  // namespace

TEST_CASE("a signature is deduced from the parameters") {
  const auto label = [](const std::string& name, std::string_view unit, double size, int count, bool loud) {
    return name + std::string(unit) + std::to_string(static_cast<int>(size) * count) + (loud ? "!" : "");
  };
  CHECK(with(label, "$f('a', 'b', 2.5, 3, true)") == R"("ab6!")");
  CHECK(with(label, "$f(1, 'b', 2.5, 3, true)") == "T0410");
  CHECK(with(label, "$f('a', 'b', 2.5, 3, null)") == "T0410");
  CHECK(with(label, "$f('a')") == "T0410");
  CHECK(with(halve, "$f(3)") == "1.5");
  CHECK(with(halve, "$f(3, 4)") == "T0410");
  CHECK(with([] { return 1; }, "$f()") == "1");
}

TEST_CASE("a missing argument gives a missing result, unless the parameter can hold it") {
  CHECK(with(halve, "$f(absent)") == "missing");
  CHECK(with([](const std::vector<int>&) { return 1; }, "$f(absent)") == "missing");
  CHECK(with([](const Value& value) { return value.is_missing(); }, "$f(absent)") == "true");

  const auto sum = [](std::optional<int> first, int second, std::optional<int> third) {
    return first.value_or(100) + second + third.value_or(10);
  };
  CHECK(with(sum, "$f(1, 2, 3)") == "6");
  CHECK(with(sum, "$f(1, 2)") == "13");
  CHECK(with(sum, "$f(absent, 2, absent)") == "112");
  CHECK(with(sum, "$f(1)") == "T0410");
}

TEST_CASE("an integer parameter is exact") {
  const auto byte = [](std::uint8_t number) { return number; };
  CHECK(with(byte, "$f(255)") == "255");
  for (const char* source : {"$f(256)", "$f(-1)", "$f(1.5)", "$f(1e300)"}) CHECK(with(byte, source) == "X1002");
  const auto id = [](std::uint64_t number) { return number - 1; };
  CHECK(with(id, "$f(18446744073709551615)") == "18446744073709551614");
  CHECK(with(id, "$f(18446744073709551616)") == "X1002");
  CHECK(with([](std::int64_t number) { return number - 2; }, "$f(-9007199254740993)") == "-9007199254740995");
}

TEST_CASE("vectors are arrays") {
  const auto reversed = [](const std::vector<std::string_view>& items) {
    return std::vector<std::string_view>(items.rbegin(), items.rend());
  };
  CHECK(with(reversed, "$f(['a', 'b' & 'c'])") == R"(["bc","a"])");
  CHECK(with(reversed, "$f('a')") == R"(["a"])");
  CHECK(with(reversed, "$f([])") == "[]");
  CHECK(with(reversed, "$f(['a', 1])") == "T0412");
  CHECK(with([](std::vector<bool> flags) { return flags; }, "$f([true, false])") == "[true,false]");
  CHECK(with([](std::vector<Value> items) { return items; }, "$f([1, 'a', {}])") == R"([1,"a",{}])");
  CHECK(with([](std::vector<std::vector<int>> rows) { return rows; }, "$f([[1], [2, 3]])") == "[[1],[2,3]]");
}

TEST_CASE("results") {
  CHECK(with([] {}, "$f()") == "missing");
  CHECK(with([] { return std::optional<int>(); }, "$f()") == "missing");
  CHECK(with([] { return std::optional<std::string>("x"); }, "$f()") == R"("x")");
  CHECK(with([] { return nullptr; }, "$f()") == "null");
  CHECK(with([] { return Value::object({{"a", Value::array({1, 2})}}); }, "$f().a[1]") == "2");
  CHECK(with([](const Value& value) { return value["a"]; }, "$f({'a': ['x' & 1]})") == R"(["x1"])");
  CHECK(with([] { return std::string("\xff"); }, "$f()") == "X1003");
}

TEST_CASE("a signature can be given") {
  const auto repeat = [](const std::string& text, std::optional<int> times) {
    std::string result;
    for (int round = 0; round < times.value_or(2); ++round) result += text;
    return result;
  };
  const Options options{.bindings = {{"f", function(repeat, "<s-n?>")}, {"loose", function(halve, "<x>")}}};
  CHECK(outcome("['a', 'b'].$f()", options) == R"(["aa","bb"])");
  CHECK(outcome("('a').$f(3)", options) == R"("aaa")");
  CHECK(outcome("$loose('a')", options) == "X3002");
  CHECK(code_of([] { function(halve, "<n<n>>"); }) == "S0401");
  CHECK(code_of([] { function(halve, "<\xF0<n>>"); }) == "X1003");

  const Value count = Value::function([](std::span<const Value> arguments) { return arguments.size(); });
  CHECK(outcome("[$f(), $f(1, absent, 'x')]", {.bindings = {{"f", count}}}) == "[0,3]");
}

TEST_CASE("a host function is a function like any other") {
  CHECK(with(halve, "$map([2, 4], $f)") == "[1,2]");
  CHECK(with(halve, "8 ~> $f ~> $f()") == "2");
  CHECK(with(halve, "($f ~> $f)(8)") == "2");
  CHECK(with(halve, "$type($f)") == R"("function")");
  CHECK(with(halve, "{'g': $f}.g(6)") == "3");
  const auto subtract = [](double left, double right) { return left - right; };
  CHECK(with(subtract, "$f(?, 1)(5)") == "4");
  CHECK(with(subtract, "$reduce([10, 1, 2], $f)") == "7");
  CHECK(with([](int, int index) { return index; }, "$map([7, 7], $f)") == "[0,1]");
}

TEST_CASE("a host function is called each time, in order") {
  int calls = 0;
  CHECK(with([&] { return ++calls; }, "[1..3].($f() * 10)") == "[10,20,30]");
  CHECK(with([&] { return ++calls; }, "[4..6][$ = $f()]") == "[4,5,6]");
}

TEST_CASE("a host function calls a JSONata function") {
  const auto twice = [](const Callable& step, const Value& start) { return step(step(start)); };
  CHECK(with(twice, "($by := 3; $f(function($n) { $n * $by }, 2))") == "18");
  CHECK(with(twice, "$f(function($o) { {'in': $o} }, 'x' & 1)") == R"({"in":{"in":"x1"}})");
  CHECK(with(twice, "$f($sqrt, 16)") == "2");
  CHECK(with(twice, "$f(function($n) { $f(function($m) { $m + 1 }, $n) }, 0)") == "4");
  CHECK(with(twice, "$f(function($n) { $n + 1 }, 'a')") == "T2001");
  CHECK(with(twice, "$f(1, 2)") == "T0410");
  CHECK(with([](const Callable& join) { return join(std::vector{"a", "b"}, "-"); }, "$f($join)") == R"("a-b")");
  CHECK(with([](const Callable& same) { return same; }, "$f(function($n) { $n + 1 })(1)") == "2");
}

TEST_CASE("only a function that a host function was given crosses the boundary") {
  CHECK(with([](const Callable& make) { return make(); }, "$f(function() { function() { 1 } })") == "X1002");
  CHECK(with([](const Callable& apply) { return apply(function(halve)); }, "$f(function($g) { $g(5) })") == "X3002");
  CHECK(with([] { return function(halve); }, "$f()(5)") == "X3002");
  CHECK(outcome("function() { 1 }") == "X1002");
  CHECK(outcome("$", {}, function(halve)) == "X3002");
}

TEST_CASE("a host function can recover from a JSONata function's error") {
  const auto attempt = [](const Callable& action) -> Value {
    try {
      return action();
    } catch (const Error& error) {
      return error.code();
    }
  };
  CHECK(with(attempt, "($x := 5; [$f(function() { $error('no') }), $f(function() { $x }), $x])") == R"(["D3137",5,5])");
  CHECK(with(attempt, "$count([1..20000].$f(function() { 1 + $error('no') })[$ = 'D3137'])") == "20000");
  CHECK(with(attempt, "($deep := function() { 1 + $deep() }; [$f($deep), $f(function() { 1 })])") == R"(["D1011",1])");
}

TEST_CASE("limits hold inside a call from a host function") {
  const Bindings bindings{{"f", function([](const Callable& action) { return action(); })}};
  CHECK(outcome("$f(function() { " + std::string(endless) + " })", {bindings, {.timeout = 20ms}}) == "D1012");
  CHECK(outcome("($g := function() { $f($g) }; $g())", {bindings}) == "D1011");
}

TEST_CASE("the time that a host function takes counts") {
  int calls = 0;
  const Value slow = function([&] {
    ++calls;
    std::this_thread::sleep_for(10ms);
  });
  CHECK(outcome("[1..100].$f()", {{{"f", slow}}, {.timeout = 15ms}}) == "D1012");
  CHECK(calls <= 3);
}

TEST_CASE("a host function's exception becomes a coded error") {
  CHECK(with([] { throw Error("APP7", "no such customer"); }, "$f()") == "APP7");
  CHECK(with([] { throw 7; }, "$f()") == "X3001");
  try {
    compile("1 + $f()").evaluate({}, {{{"f", function([] { throw std::runtime_error("the database is down"); })}}});
    FAIL("it evaluated");
  } catch (const Error& error) {
    CHECK(error.code() == "X3001");
    CHECK(error.message().find("the database is down") != std::string::npos);
    CHECK(error.position() == 7);
  }
}

TEST_CASE("a host function may keep its arguments, but cannot call them later or elsewhere") {
  std::vector<Value> kept;
  const Options options{.bindings = {{"f", function([&](const Value& value) { kept.push_back(value); })}}};
  compile("($f(name); $f({'a literal key': name & '!'}); $f(function() { 1 }))")
      .transform(R"({"name": "a string that is long enough"})", options);
  CHECK(compile("[1..99].{'other': $$ & $}").transform(R"("something to fill the memory with")"));
  REQUIRE(kept.size() == 3);
  CHECK(kept[0].as_string() == "a string that is long enough");
  CHECK(kept[1].to_json() == R"({"a literal key":"a string that is long enough!"})");
  CHECK(code_of([&] { kept[2].call({}); }) == "X3002");
  CHECK(with([&] { return kept[2].call({}); }, "$f()") == "X3002");
  CHECK(outcome("$f()", {{{"f", kept[2]}}}) == "X3002");

  const auto elsewhere = [](const Callable& action) {
    std::string code;
    std::thread([&] { code = code_of(action); }).join();
    return code;
  };
  CHECK(with(elsewhere, "$f(function() { 1 })") == R"("X3002")");
}

TEST_CASE("a host function may use the library") {
  const Expression inner = compile("{'twice': $ & $}");
  CHECK(with([&](const Value& value) { return inner.evaluate(value); }, "['a', 'b'].$f($ & 1).twice") ==
        R"(["a1a1","b1b1"])");
  CHECK(with([](std::string_view source) { return compile(source).evaluate(); }, "$f('1 +')") == "S0207");
  CHECK(with([] { return outcome(endless, {.limits = {.timeout = 5ms}}); }, "[$f(), $count([1..50000].($ + 1))]") ==
        R"(["D1012",50000])");

  const Expression outer = compile("n = 0 ? name : name & $f(n - 1) & name");
  Options options;
  options.bindings["f"] = function([&](int n) {
    const Value document = Value::object({{"n", n}, {"name", "<" + std::to_string(n) + ">"}});
    return Value::parse(outer.transform(document.to_json(), options).value());
  });
  CHECK(outer.transform(R"({"n": 2, "name": "<2>"})", options) == R"("<2><1><0><1><2>")");
  CHECK(code_of([&] { outer.transform(R"({"n": -1, "name": ""})", options); }) != "no error");
}
