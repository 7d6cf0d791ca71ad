#include <doctest/doctest.h>

#include <jsonata/jsonata.hpp>

#include "api/tests/checks.hpp"

namespace {

using jsonata::Import;

const Import& money() {
  static const Import library{"money", R"((
  $cents := function($n) { $round($n * 100) };
  $idle := function() { $cents(1) };
  {"cents": $cents, "net": function($n) { $n / 1.25 }, "idle": $idle, "unit": "EUR"}
))",
                              "money.jsonata"};
  return library;
}

std::string result_with(const std::vector<Import>& imports, std::string_view source,
                        const jsonata::Options& options = {}) {
  return jsonata::compile(source, {.imports = imports}).transform(R"({"price": 2.5})", options).value_or("missing");
}

/// The code, the file, and the text that is blamed.
std::string failure_with(const Import& imported, const std::string& source) {
  try {
    return result_with({imported}, source);
  } catch (const jsonata::Error& error) {
    const auto [begin, end] = error.span().value_or(jsonata::Error::Span());
    return error.code() + " " + error.file() + " " +
           (error.file().empty() ? source : imported.source).substr(begin, end - begin);
  }
}

}  // namespace

TEST_CASE("an import binds a name to the value of another text") {
  CHECK(result_with({money()}, "[($money.cents)(price), $money.net($$.price), $money.unit]") == R"([250,2,"EUR"])");
  CHECK(result_with({money(), {"twice", "function($n) { 2 * $money.cents($n) }"}}, "$twice(price)") == "500");
  CHECK(result_with({{"a", "1"}, {"a", "$a + 1"}}, "$a", {.bindings = {{"a", 7}}}) == "2");
  CHECK(result_with({{"a", "$rate * price"}}, "$a", {.bindings = {{"rate", 2}}}) == "5");
  CHECK(result_with({money()}, "$eval('$money.cents(1)')") == "100");
}

TEST_CASE("what an import or the expression binds is its own") {
  CHECK(result_with({money(), {"a", "$x := 1"}}, "[$exists($cents), $exists($x)]") == "[false,false]");
  CHECK(result_with({{"f", "function() { $x }"}}, "[$x := 1, $f()]") == "[1]");
}

TEST_CASE("an import keeps whatever the expression could see of it") {
  const std::string keys = R"(["cents","net","idle","unit"])";
  CHECK(result_with({money()}, "$keys($money)") == keys);
  CHECK(result_with({money()}, "$money.$keys()") == keys);
  CHECK(result_with({money()}, "$money.unit.$keys(%)") == keys);
  CHECK(result_with({{"lib", "{'all': function($o) { $keys($o) }, 'x': 1}"}}, "$lib.all($)") == R"(["all","x"])");
  CHECK(result_with({{"lib", "{'all': function() { $keys() }, 'x': 1}"}}, "$lib.all()") == R"(["all","x"])");
  CHECK(result_with({{"lib", "($a := function() { $b() }; $b := function() { 1 }; {'a': $a})"}}, "$lib.a()") == "1");
}

TEST_CASE("the functions of an import that nothing calls are never made") {
  std::string library = "{'used': function() { 1 }";
  for (int index = 0; index < 3000; ++index) library += ", 'f" + std::to_string(index) + "': function() { 2 }";
  const std::vector<Import> imports{{"lib", library + "}"}};
  const jsonata::Options little{.limits = {.max_memory = 100'000}};
  CHECK(result_with(imports, "$lib.used()", little) == "1");
  CHECK(jsonata::checks::code_of([&] { result_with(imports, "$count($keys($lib))", little); }) == "X2003");
}

TEST_CASE("an error names the file in which it arose") {
  CHECK(failure_with(money(), "$money.cents('x')") == "T2001 money.jsonata *");
  CHECK(failure_with(money(), "$money.cents(1) + 'x'") == "T2002  +");
  CHECK(failure_with({"each", "function($f) { $f(1) }", "each.jsonata"}, "$each(function($n) { $length($n) })") ==
        "T0410  $length");
  CHECK(failure_with({"f", "function() { $length(1) }"}, "$f()") == "T0410 $f $length");
  CHECK(failure_with({"bad", "1 + )", "bad.jsonata"}, "1") == "S0211 bad.jsonata )");
  CHECK(failure_with({"bad", "", "bad.jsonata"}, "1") == "S0207 bad.jsonata ");
  CHECK(failure_with({"bad", "{'f': function() { /a**/ }}", "bad.jsonata"}, "1") == "X1004 bad.jsonata /a**/");
  for (const char* name : {"", "$", "$a", "a-b", "a b"}) CHECK(failure_with({name, "1"}, "1") == "X3002  ");
}

TEST_CASE("work that is kept with a binding is not shared between different imports") {
  std::vector<jsonata::Value> numbers(300, 1);
  const jsonata::Options options{.bindings = {{"all", jsonata::Value::array(numbers)}}};
  for (int round = 0; round < 4; ++round) {
    CHECK(result_with({{"n", "$sum($all.($ * 2))"}}, "$n", options) == "600");
    CHECK(result_with({{"n", "$sum($all.($ * 3))"}}, "$n", options) == "900");
  }
}
