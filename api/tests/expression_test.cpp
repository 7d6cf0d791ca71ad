#include <doctest/doctest.h>

#include <thread>

#include "checks.hpp"

using namespace jsonata;
using namespace jsonata::checks;
using namespace std::chrono_literals;

namespace {

// Fills whatever memory has just been freed, so that a dangling value shows.
void reuse_freed_memory() {
  const std::string filler = '"' + std::string(200, '#') + '"';
  const Expression expression = compile("[1..200].{'k': $$ & $string($)}");
  for (int round = 0; round < 3; ++round) expression.evaluate(Value::parse(filler));
}

}  // namespace

TEST_CASE("there is a hint for a hyphenated key, which gives no result") {
  const auto hint = [](std::string_view source) { return compile(source).hint_for_no_result(); };
  CHECK(hint("headers.content-type") == "if content-type is one key, put it in back-quotes: `content-type`");
  CHECK(hint("{'a': x-request-id.value, 'b': user-agent}").ends_with("`x-request-id`"));
  CHECK(hint("charsets.utf-8").ends_with("`utf-8`"));
  for (const char* source : {"content - type", "`content-type`", "'a-b' /* c-d */", "$a-b", "1-a", "/a-z/"}) {
    CHECK(hint(source).empty());
  }
}

TEST_CASE("transform maps text to text") {
  const Expression total = compile("$sum(lines.(price * quantity))");
  CHECK(total.transform(R"({"lines": [{"price": 2, "quantity": 3}]})") == "6");
  CHECK(total.transform("{}") == std::nullopt);
  CHECK(compile("a").transform(R"({"a": null})") == "null");
  for (const char* bad : {"", "{} {}", R"({"lines": [], "unread": [1,]})"}) {
    CHECK(code_of([&] { total.transform(bad); }) == "X2001");
  }
  CHECK(code_of([&] { total.transform(R"({"lines": {"price": "2", "quantity": 3}})"); }) == "T2001");
  CHECK(total.transform(R"({"lines": {"price": 2, "quantity": 4}})") == "8");
}

TEST_CASE("an expression keeps its source and shows its tree") {
  std::string source = "name & ' and a literal that is long enough to need storage'";
  const Expression expression = compile(source);
  source.assign(source.size(), '#');
  CHECK(expression.source().starts_with("name &"));
  CHECK(expression.ast()["type"].as_string() == "binary");
  CHECK(expression.transform(R"({"name": "x"})") == R"("x and a literal that is long enough to need storage")");
  CHECK(!version().empty());
}

TEST_CASE("an error says where it arose") {
  try {
    compile("'é' & (total - discount)").transform(R"({"total": "12", "discount": 1})");
    FAIL("it evaluated");
  } catch (const Error& error) {
    CHECK(error.code() == "T2001");
    CHECK(error.token() == "-");
    CHECK(error.position() == 14);
    REQUIRE(error.span());
    CHECK(error.span()->begin == 14);
    CHECK(error.span()->end == 15);
    CHECK(!error.input_offset());
    CHECK(std::string_view(error.what()).starts_with("T2001"));
    CHECK(std::string_view(error.what()).ends_with(error.message()));
  }
}

TEST_CASE("extensions can be left out") {
  CHECK(compile("$startsWith('abc', 'a')").evaluate().as_bool());
  CHECK(code_of([] { compile("$startsWith('abc', 'a')", {.extensions = false}).evaluate(); }) == "T1006");
}

TEST_CASE("a result outlives the expression, the document and the bindings") {
  const auto result = [](const char* source) {
    const Options options{
        .bindings = {{"bound", Value::parse(R"({"from the binding": ["a bound string, not short"]})")},
                     {"host", function([] { return Value::parse(R"(["the host's own string"])"); })}}};
    Value value =
        compile(source).evaluate(Value::parse(R"({"in": {"from the input": "a string of the input"}})"), options);
    reuse_freed_memory();
    return value;
  };
  CHECK(result("`in`").to_json() == R"({"from the input":"a string of the input"})");
  CHECK(result("$substring(`in`.*, 2)").to_json() == R"("string of the input")");
  CHECK(result("$keys(`in`)").to_json() == R"("from the input")");
  CHECK(result("'a literal of the expression'").to_json() == R"("a literal of the expression")");
  CHECK(result("{'a literal key': [1, 'a literal item']}").to_json() == R"({"a literal key":[1,"a literal item"]})");
  CHECK(result("$bound").to_json() == R"({"from the binding":["a bound string, not short"]})");
  CHECK(result("$bound.*[0]").to_json() == R"("a bound string, not short")");
  CHECK(result("$host()").to_json() == R"(["the host's own string"])");
  CHECK(result("$merge([`in`, $bound, {'host': $host()[0]}])").to_json() ==
        R"({"from the input":"a string of the input","from the binding":["a bound string, not short"],)"
        R"("host":"the host's own string"})");
  CHECK(result("123456789012345678901").to_json() == "123456789012345678901");
}

TEST_CASE("a result outlives what was compiled or cached while it was evaluated") {
  const char* document = R"({"text": "some words, long enough to need storage", "pattern": "w+o"})";
  for (const char* source :
       {R"x($eval("'a literal of the inner expression'"))x", R"x($eval("{'an inner key': ['an inner item']}"))x",
        R"x($eval("$keys({'an inner key': text})"))x", "$eval('123456789012345678901')",
        "$match(text, /w(or)ds/)[0].groups", "$substring('a literal of the expression', 2)", "$split(text, ' ')",
        "$type(text)", "$formatInteger(1, 'w')", "{text: 1}", "$spread({'a literal key': text})",
        "$keys({'a literal key': 1})", "[['x', 'y']][0]"}) {
    CAPTURE(source);
    const Value result = compile(source).evaluate(Value::parse(document));
    for (int other = 0; other < 300; ++other) {
      compile("$eval($)").evaluate("{'another key " + std::to_string(other) + "': 'with another literal'}");
    }
    reuse_freed_memory();
    CHECK(result.to_json() == compile(source).transform(document));
  }
}

TEST_CASE("a result is an input and a binding like any other") {
  const Value single = compile("[{'n': 1}].n[]").evaluate();
  CHECK(single.to_json() == "[1]");
  const Value sequence = compile("[{'n': 1}, {'n': 2}].n").evaluate();
  for (const Value& value : {single, sequence}) {
    const Value parsed = Value::parse(value.to_json());
    for (const char* source : {"$", "[$, $]", "$[0]", "{'a': $}.a", "$v", "[$v, [$v]]", "[1, 2].$v"}) {
      CAPTURE(source);
      CHECK(outcome(source, {.bindings = {{"v", value}}}, value) ==
            outcome(source, {.bindings = {{"v", parsed}}}, parsed));
    }
  }
}

TEST_CASE("a long chain of results, each the next one's input, is freed without recursion") {
  const Expression step = compile("{'n': n + 1, 'name': name}");
  Value state = Value::parse(R"({"n": 0, "name": "carried from the first document"})");
  for (int round = 0; round < 200000; ++round) state = step.evaluate(state);
  CHECK(state.to_json() == R"({"n":200000,"name":"carried from the first document"})");
}

TEST_CASE("a result outlives any number of bindings that it is made from") {
  for (const int count : {1, 63, 64, 65, 200}) {
    Options options;
    std::string source = "[";
    for (int number = 0; number < count; ++number) {
      const std::string name = "b" + std::to_string(number);
      options.bindings[name] = number % 2 == 0 ? Value(name) : Value::object({{"name", name}});
      source += (number == 0 ? "$" : ", $") + name;
    }
    const Value result = compile(source + "]").evaluate(Value::parse("{}"), options);
    const std::string expected = result.to_json();
    for (auto& [name, binding] : options.bindings) binding = Value::parse(R"({"other": "text"})");
    CHECK(result.size() == static_cast<std::size_t>(count));
    CHECK(result.to_json() == expected);
  }
}

TEST_CASE("evaluation never changes its input or bindings") {
  const char* text = R"({"list":[3,1,2],"inner":{"a":1}})";
  const Value document = Value::parse(text);
  const Options options{.bindings = {{"bound", compile("$").evaluate(document)}}};
  for (const char* source : {"$sort(list)", "$append(list, 4)", "$ ~> |inner|{'a': 2}, 'b'|", "$reverse($bound.list)",
                             "$reduce([1..3], function($all, $n) { $append($all, $n) }, $bound.list)"}) {
    compile(source).evaluate(document, options);
  }
  CHECK(document.to_json() == text);
  CHECK(options.bindings.at("bound").to_json() == text);
}

TEST_CASE("bindings") {
  const Options options{.bindings = {{"rate", 2}, {"nothing", Value()}}};
  CHECK(outcome("$rate * 3", options) == "6");
  CHECK(outcome("$nothing", options) == "missing");
  CHECK(outcome("$eval('$rate + 1')", options) == "3");
  CHECK(outcome("[$rate, ($rate := $rate + 5; $rate), $rate]", options) == "[2,7,2]");
  CHECK(outcome("$rate") == "missing");
}

TEST_CASE("a binding shadows a built-in, for that call alone") {
  const Options as_function{.bindings = {{"sum", function([](const Value&) { return "mine"; })}}};
  const Options as_data{.bindings = {{"sum", 5}}};
  for (const char* source : {"$sum([1, 2])", "[1, 2] ~> $sum", "[1, 2] ~> $sum()", "$sum(?)([1, 2])", "$map([3], $sum)",
                             "$eval('$sum([1, 2])')", "function() { $sum([1, 2]) }()"}) {
    CAPTURE(source);
    const Expression expression = compile(source);
    CHECK(expression.transform("{}", as_function) == R"("mine")");
    CHECK(expression.evaluate({}, as_function).to_json() == R"("mine")");
    CHECK(expression.transform("{}") == "3");
  }
  CHECK(outcome("$sum + 1", as_data) == "6");
  CHECK(outcome("$sum([1])", as_data) == "T1006");
  CHECK(outcome("$uuid", {.bindings = {{"uuid", "mine"}}}) == R"("mine")");
}

TEST_CASE("a function that shadows a built-in sees all of the input that it is given") {
  const Options options{.bindings = {{"count", function([](const Value& value) { return value; })},
                                     {"exists", function([](const Value& value) { return value; }, "<x->")}}};
  const char* document = R"({"a":[{"b":1},{"c":2}]})";
  CHECK(compile("$count(a)").transform(document, options) == R"([{"b":1},{"c":2}])");
  CHECK(compile("$exists()").transform(document, options) == document);
}

TEST_CASE("limits") {
  const char* countdown = "($f := function($n) { $n = 0 ? 0 : 1 + $f($n - 1) }; $f(50))";
  CHECK(outcome(countdown, {.limits = {.max_depth = 60}}) == "50");
  CHECK(outcome(countdown, {.limits = {.max_depth = 40}}) == "D1011");
  CHECK(outcome(countdown, {.limits = {.max_depth = 0}}) == "50");
  CHECK(outcome("($f := function() { 1 + $f() }; $f())", {.limits = {.max_depth = 0}}) == "D1011");

  CHECK(outcome("$count([1..100])", {.limits = {.max_sequence = 100}}) == "100");
  CHECK(outcome("$count([1..101])", {.limits = {.max_sequence = 100}}) == "D2015");

  CHECK(outcome("$length($pad('', 1000))", {.limits = {.max_memory = 1 << 20}}) == "1000");
  CHECK(outcome("$length($pad('', 5000000))", {.limits = {.max_memory = 1 << 20}}) == "X2003");

  CHECK(outcome(endless, {.limits = {.timeout = 20ms}}) == "D1012");
  CHECK(outcome("$count([1..100000].($ + 1))", {.limits = {.timeout = std::chrono::milliseconds::max()}}) == "100000");
}

TEST_CASE("the memory limit covers the result's text and not the input") {
  const Options options{.limits = {.max_memory = 1 << 20}};
  const std::string document = R"({"small": 1, "large": ")" + std::string(4 << 20, 'x') + "\"}";
  CHECK(compile("$length(large)").transform(document, options) == "4194304");
  CHECK(code_of([&] { compile("large").transform(document, options); }) == "X2003");
}

TEST_CASE("another thread cancels an evaluation") {
  std::atomic<bool> started = false;
  std::atomic<bool> cancel = false;
  const Options options{.bindings = {{"start", function([&] { started = true; })}}, .cancel = &cancel};
  const std::jthread canceller([&] {
    while (!started) std::this_thread::yield();
    cancel = true;
  });
  CHECK(outcome("($start(); " + std::string(endless) + ")", options) == "X2004");
}

TEST_CASE("a flag that is already set cancels even a short evaluation") {
  std::atomic<bool> cancel = true;
  CHECK(outcome("1 + 1", {.cancel = &cancel}) == "X2004");
  cancel = false;
  CHECK(outcome("1 + 1", {.cancel = &cancel}) == "2");
}

TEST_CASE("a fixed clock") {
  const Options options{.now = std::chrono::system_clock::time_point(1700000000123ms)};
  CHECK(outcome("[$now(), $millis(), $eval('$millis()')]", options) ==
        R"(["2023-11-14T22:13:20.123Z",1700000000123,1700000000123])");
  CHECK(outcome("$millis() > 1700000000123") == "true");
}

TEST_CASE("a fixed seed") {
  const char* source = "[$random(), $random(), $shuffle([1..20]), $uuid()]";
  CHECK(outcome(source, {.seed = 1}) == outcome(source, {.seed = 1}));
  CHECK(outcome(source, {.seed = 1}) != outcome(source, {.seed = 2}));
  CHECK(outcome(source) != outcome(source));
  CHECK(outcome("$random() = $random()", {.seed = 0}) == "false");
}

TEST_CASE("a kept result is the same container as the document's, where its binding borrows from that") {
  const Value document = Value::parse(compile(R"({"rows": [0..199].{"id": $}})").evaluate().to_json());
  const Options options{.bindings = {{"table", compile(R"({"rows": [rows]})").evaluate(document)}}};
  const Expression expression = compile("rows[5] in $table.rows[id > 0 and id < 9]");
  for (int round = 0; round < 6; ++round) CHECK(expression.evaluate(document, options).to_json() == "true");
}

TEST_CASE("a kept result is a plain value, and outlives its expression and its binding") {
  Value result;
  {
    const Options options{.bindings = {{"table", Value::parse(compile(R"([0..199].{"id": $})").evaluate().to_json())}}};
    const Expression expression = compile(R"($table{"few": $[id < 1].id[]})");
    for (int round = 0; round < 6; ++round) result = expression.evaluate({}, options);
  }
  CHECK(result.to_json() == R"({"few":[0]})");
  CHECK(compile("$type(few.$)").evaluate(result).to_json() == R"("number")");
}

TEST_CASE("a slice of an array that the evaluation made outlives the evaluation") {
  const Value slice = compile(R"({"part": [1..100][[80..99]]})").evaluate();
  compile("[101..300]").evaluate();
  CHECK(compile("$sum(part)").evaluate(slice).to_json() == "1810");
}

TEST_CASE("a result keeps the shapes of its records after its expression is gone") {
  const Value rows = compile(R"([1, 2].{"a": $ = 1 ? 1, "b": $})").evaluate();
  CHECK(rows.to_json() == R"([{"a":1,"b":1},{"b":2}])");
}

TEST_CASE("a slice is copied into the result once, however often it is there") {
  const Expression expression = compile(R"(($a := $[[0..1998]]; $b := $[[0..1999]]; [1..1000].{"a": $a, "b": $b}))");
  const Value result = expression.evaluate(compile("[1..2000]").evaluate(), {.limits = {.max_memory = 8 << 20}});
  CHECK(result[999]["a"].size() == 1999);
  CHECK(result[999]["b"].size() == 2000);
}
