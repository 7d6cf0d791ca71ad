#include <doctest/doctest.h>

#include <cstdint>
#include <limits>

#include "checks.hpp"

using namespace jsonata;
using namespace jsonata::checks;

TEST_CASE("values are made from plain C++ types") {
  CHECK(Value().is_missing());
  CHECK(Value(nullptr).is_null());
  CHECK(Value(true).as_bool());
  CHECK(Value(1.5).as_number() == 1.5);
  CHECK(Value(7).as_integer() == 7);
  CHECK(Value("é\n").to_json() == "\"é\\n\"");
  CHECK(Value(std::string("a\0b", 3)).as_string().size() == 3);
  CHECK(Value("").as_string().empty());
  CHECK(Value(std::string_view()).to_json() == "\"\"");
  CHECK(Value::array({1, "two", Value(), nullptr}).to_json() == R"([1,"two",null])");
  CHECK(Value::array({}).to_json() == "[]");
  CHECK(Value::object({{"b", 1}, {"2", 2}, {"gone", Value()}, {"b", 3}}).to_json() == R"({"2":2,"b":3})");
  CHECK(Value::object({}).to_json() == "{}");
}

TEST_CASE("integers keep all 64 bits") {
  using Signed = std::numeric_limits<std::int64_t>;
  for (const std::int64_t number : {Signed::min(), Signed::max(), std::int64_t{9007199254740993}}) {
    CHECK(Value(number).as_integer() == number);
    CHECK(Value(number).to_json() == std::to_string(number));
    CHECK(Value::parse(std::to_string(number)) == Value(number));
  }
  const Value largest(std::numeric_limits<std::uint64_t>::max());
  CHECK(largest.to_json() == "18446744073709551615");
  CHECK(code_of([&] { largest.as_integer(); }) == "X3002");
  CHECK(code_of([] { Value(0x1p63).as_integer(); }) == "X3002");
  CHECK(code_of([] { Value(1.5).as_integer(); }) == "X3002");
  CHECK(Value(std::int64_t{9007199254740993}) != Value(std::int64_t{9007199254740992}));
}

TEST_CASE("an infinity is written as null, and NaN is refused") {
  using Double = std::numeric_limits<double>;
  CHECK(Value::array({Double::infinity()}).to_json() == "[null]");
  CHECK(code_of([] { Value::array({Double::quiet_NaN()}); }) == "D1001");
  CHECK(code_of([] { Value(Double::quiet_NaN()).to_json(); }) == "D1001");
  CHECK(code_of([] { Value(Double::quiet_NaN()).as_integer(); }) == "X3002");
}

TEST_CASE("a value is read by position and by key") {
  const Value value = Value::parse(R"({"list": [10, 20], "name": "x", "none": null})");
  CHECK(value.size() == 3);
  CHECK(value.key(1) == "name");
  CHECK(value[1].as_string() == "x");
  CHECK(value["list"][1].as_integer() == 20);
  CHECK(value["none"].is_null());
  CHECK(value["list"][2].is_missing());
  CHECK(value["absent"]["deeper"][0].is_missing());
  CHECK(value["list"]["0"].is_missing());
  CHECK(value["name"].size() == 0);
}

TEST_CASE("misuse of a value is a coded error") {
  CHECK(code_of([] { Value(1).as_string(); }) == "X3002");
  CHECK(code_of([] { Value("1").as_number(); }) == "X3002");
  CHECK(code_of([] { Value().as_bool(); }) == "X3002");
  CHECK(code_of([] { Value::array({1}).key(0); }) == "X3002");
  CHECK(code_of([] { Value::object({{"a", 1}}).key(1); }) == "X3002");
  CHECK(code_of([] { Value(1).call({}); }) == "X3002");
  CHECK(code_of([] { return Value("\xff"); }) == "X1003");
  CHECK(code_of([] { Value::object({{"\xc3", 1}}); }) == "X1003");
  CHECK(code_of([] { Value::array({function([] {})}); }) == "X3002");
  CHECK(code_of([] { Value::object({{"f", function([] {})}}); }) == "X3002");
}

TEST_CASE("nesting is limited, in text and in built values") {
  const Value deepest = Value::parse(nested_arrays(1000));
  CHECK(deepest.to_json() == nested_arrays(1000));
  CHECK(Value::array({deepest[0]}) == deepest);
  CHECK(code_of([] { Value::parse(nested_arrays(1001)); }) == "X2002");
  CHECK(code_of([&] { Value::array({deepest}); }) == "X2002");
  CHECK(code_of([&] { Value::object({{"a", deepest}}); }) == "X2002");
}

TEST_CASE("parsing") {
  for (const char* bad : {"", " ", "1 2", "[1,]", "{\"a\"", "\"\xff\"", "\xef\xbb\xbf{}"}) {
    CAPTURE(bad);
    CHECK(code_of([&] { Value::parse(bad); }) == "X2001");
  }
  CHECK(Value::parse("[1, /* two */ 2,]", {.lenient = true}).to_json() == "[1,2]");
  CHECK(Value::parse_all("1 [2]\n{}").to_json() == "[1,[2],{}]");
  CHECK(Value::parse_all(" ").to_json() == "[]");
  CHECK(Value::parse(std::string_view("12345").substr(0, 2)).as_integer() == 12);
  try {
    Value::parse("[1, ?]");
    FAIL("it parsed");
  } catch (const Error& error) {
    CHECK(error.input_offset() == 4);
    CHECK(!error.position());
  }
}

TEST_CASE("formats") {
  const Value value = Value::parse(R"({"b": [1], "a": {}})");
  CHECK(value.to_json({.indent = "\t", .sort_keys = true}) == "{\n\t\"a\": {},\n\t\"b\": [\n\t\t1\n\t]\n}");
  CHECK(Value("a\"b").to_json({.raw_strings = true}) == "a\"b");
  CHECK(Value::parse(R"("\ud800")").to_json() == R"("\ud800")");
  CHECK(Value::parse(R"("\ud800")").to_json({.raw_strings = true}) == "\xef\xbf\xbd");
  CHECK(Value().to_json().empty());
  CHECK(function([] {}).to_json().empty());
}

TEST_CASE("equality is deep and ignores the order of keys") {
  CHECK(Value::parse(R"({"a": [1, 2], "b": null})") == Value::object({{"b", nullptr}, {"a", Value::array({1, 2.0})}}));
  CHECK(Value::array({1, 2}) != Value::array({2, 1}));
  CHECK(Value() == Value());
  CHECK(Value() != Value(nullptr));
  CHECK(Value(1) != Value("1"));
}

TEST_CASE("a part outlives its text and its whole") {
  std::string text = R"({"outer": {"name": "a string that is long enough to need storage"}})";
  const Value part = Value::parse(text)["outer"];
  const Value built = Value::array({Value::parse(text)["outer"]["name"], Value::object({{"k", text}})});
  text.assign(text.size(), '#');
  const Value other = Value::parse('"' + text + '"');
  CHECK(part["name"].as_string() == "a string that is long enough to need storage");
  CHECK(built[0] == part["name"]);
  CHECK(built[1]["k"] != other);
}
