// Building and walking values, and what an expression reaches.
#include <doctest/doctest.h>

#include <cmath>

#include "checks.hpp"

using namespace jsonata;
using namespace jsonata::checks;

namespace {

void rebuild(View view, Builder& builder) {
  switch (view.type()) {
    case Value::Type::Boolean: return builder.add_bool(view.truth());
    case Value::Type::Number:
      return view.digits().empty() ? builder.add_number(view.number()) : builder.add_integer(view.digits());
    case Value::Type::String: return builder.add_string(view.text());
    case Value::Type::Array:
      builder.begin_array();
      for (const View item : view.items()) rebuild(item, builder);
      return builder.end();
    case Value::Type::Object:
      builder.begin_object();
      for (std::size_t index = 0; index < view.keys().size(); ++index) {
        builder.key(view.keys()[index].text());
        rebuild(view.values()[index], builder);
      }
      return builder.end();
    default: return builder.add_null();
  }
}

template <typename Steps>
std::string built(Steps steps) {
  try {
    Builder builder;
    steps(builder);
    return builder.finish().to_json();
  } catch (const Error& error) {
    return error.code();
  }
}

std::string paths_of(std::string_view source, const Bindings& bindings = {}) {
  std::string joined;
  for (const std::string& path : list_paths(compile(source).reach(bindings))) joined.append(path).append(" ");
  return joined;
}

}  // namespace

TEST_CASE("a value that is walked and built again is the same") {
  Builder builder;
  for (const char* json :
       {"null", "true", "-1.5", "-123456789012345678901", R"("é\ud800")", "[]", "{}", R"({"":[[],{}]})",
        R"([{"a":1,"b":2},{"a":3,"b":4},{"a":5},{"a":6,"b":7,"c":8},{"b":9,"a":0},{"a":{"a":{"b":1}},"b":2}])"}) {
    const Value original = Value::parse(json);
    rebuild(original, builder);
    CHECK(builder.finish().to_json() == json);
  }
  CHECK(builder.finish().is_missing());
}

TEST_CASE("a builder orders keys, and leaves out what is missing") {
  CHECK(built([](Builder& builder) {
          builder.begin_array();
          for (int round = 0; round < 2; ++round) {
            builder.begin_object();
            for (const auto& [key, value] : std::vector<Value::Member>{{"b", 1}, {"x", {}}, {"2", "two"}, {"b", 3}}) {
              builder.key(key);
              builder.add(value);
            }
            builder.end();
            builder.add({});
          }
          builder.end();
        }) == R"([{"2":"two","b":3},{"2":"two","b":3}])");
}

TEST_CASE("a builder refuses what is out of turn or malformed") {
  CHECK(built([](Builder& builder) { builder.end(); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.key("a"); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.begin_array(); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.add_null(), builder.add_null(); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.add_null(), builder.key("a"); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.begin_array(), builder.key("a"); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.begin_object(), builder.add_null(); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.begin_object(), builder.key("a"), builder.end(); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.begin_object(), builder.end_opaque(); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.begin_object(1); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.repeat(0); }) == "X3002");
  CHECK(built([](Builder& builder) { builder.add_string("\xff"); }) == "X1003");
  CHECK(built([](Builder& builder) { builder.begin_object(), builder.key("\xff"); }) == "X1003");
  for (const char* digits : {"", "-", "01", "1.5", "1e3", "+1"})
    CHECK(built([&](Builder& builder) { builder.add_integer(digits); }) == "X1004");
  CHECK(built([](Builder& builder) { builder.add_integer("-42"); }) == "-42");
}

TEST_CASE("a builder nests as deep as the reader") {
  const auto nest = [](int depth) {
    return built([&](Builder& builder) {
      for (int level = 0; level < depth; ++level) builder.begin_array();
      for (int level = 0; level < depth; ++level) builder.end();
    });
  };
  CHECK(nest(1000) == nested_arrays(1000));
  CHECK(nest(1001) == "X2002");
}

TEST_CASE("results that are fed back through a builder are freed without recursion") {
  for (const char* source : {"{'n': state.n + 1, 'name': state.name}", "state"}) {
    const Expression step = compile(source);
    Value state = Value::parse(R"({"n": 0, "name": "carried from the first document"})");
    for (int round = 0; round < 200000; ++round) {
      Builder builder;
      builder.begin_object();
      builder.key("state");
      builder.add(state);
      builder.end();
      state = step.evaluate(builder.finish());
    }
    CHECK(state["n"].as_number() == (source[0] == '{' ? 200000 : 0));
    CHECK(state["name"].as_string() == "carried from the first document");
  }
}

TEST_CASE("a value that builders wrap again and again keeps its functions, up to the nesting limit") {
  Value wrapped = function([] { return 7; });
  const auto wrap = [&](int times) {
    for (Builder builder; times > 0; --times) {
      builder.begin_object();
      builder.key("a");
      builder.add(wrapped);
      builder.end();
      wrapped = builder.finish();
    }
  };
  wrap(20);
  CHECK(outcome("$reduce([1..20], function($inner, $n) { $inner.a }, $)()", {}, wrapped) == "7");
  CHECK(code_of([&] { wrap(2000); }) == "X2002");
}

TEST_CASE("NaN that was built passes through") {
  Builder builder;
  builder.begin_array();
  builder.add_number(NAN);
  builder.end();
  const Value input = builder.finish();
  CHECK(std::isnan(compile("{'a': $[0]}").evaluate(input)["a"].as_number()));
  CHECK(outcome("0 / 0", {}, Value::parse("[1]")) == "D1001");
}

TEST_CASE("a view of another type gives nothing, and a part can be kept") {
  const Value text = "é";
  CHECK((View(text).items().empty() && View(text).keys().empty() && View(text).number() == 0 && !View(text).truth()));
  CHECK((!View(text).is_ascii() && View(text).host() == nullptr && View().type() == Value::Type::Missing));
  Value part;
  {
    const Value whole = Value::parse(R"([["a long enough string"]])");
    part = View(whole).items()[0].items()[0].within(whole);
  }
  CHECK(View(part).is_ascii());
  CHECK(part.as_string() == "a long enough string");
}

TEST_CASE("an expression says what it can reach") {
  CHECK(paths_of("{'n': customer.name, 't': $sum(lines.(price * `unit count`))}") ==
        "customer.name lines.`unit count` lines.price ");
  CHECK(paths_of("a.*.b") == "a.*.b a.b ");
  CHECK(paths_of("**.a") == "$ ");
  CHECK(paths_of("1 + 2").empty());
  CHECK(paths_of("a.$f(b)", {{"f", nullptr}}) == "a.b ");
  CHECK(paths_of("a.$f(b)", {{"f", function([] {})}}) == "a ");
  CHECK(!compile("$count(a)").reach().members.at(0).is_whole);
  CHECK(compile("$count(a)").reach({{"count", nullptr}}).is_whole);
}

TEST_CASE("an expression says which bindings it may read") {
  const Expression expression = compile("($own := $rate; $own & $string(1) ~> |a|{}|)");
  for (const char* name : {"rate", "string", "clone"}) CHECK(expression.may_read(name));
  for (const char* name : {"own", "sum", "other"}) CHECK(!expression.may_read(name));
  CHECK(compile("$eval(a)").may_read("other"));
}

TEST_CASE("a heartbeat is heard in a long evaluation, and can stop it") {
  int beats = 0;
  {
    const Heartbeat heartbeat([&] { return ++beats < 5; });
    CHECK(outcome(endless) == "X2004");
    CHECK(beats == 5);
  }
  CHECK(outcome("$count([1..100000].($ + 1))") == "100000");
  CHECK(beats == 5);
}

TEST_CASE("an error names the argument at fault") {
  for (const char* source : {"$match('a', /a/, -3)", "$substring('a', 1, '-3')"}) {
    try {
      compile(source).evaluate();
      FAIL("it evaluated");
    } catch (const Error& error) {
      CHECK(error.argument() == 3);
      CHECK(error.argument_json() == (error.code() == "D3040" ? "-3" : R"("-3")"));
    }
  }
}
