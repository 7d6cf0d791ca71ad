#include <doctest/doctest.h>

#include <jsonata/rapidjson.hpp>
#include <limits>

#include "checks.hpp"

using namespace jsonata;
using namespace jsonata::checks;

TEST_CASE("values go to RapidJSON and back") {
  for (const char* text : {"null", "true", "\"\"", "0.1", "5e-324", "1.7976931348623157e+308", "1e+21", "[]", "{}",
                           R"({"a":[1,[2,{"":{}}],"x\u0000y"],"é\u0000":"\ud800한\udfff","z":-1.5})"}) {
    CHECK(from_rapidjson(to_rapidjson(Value::parse(text))).to_json() == text);
  }
  const Value wide = compile("[1..100]{'k' & $: [{'n': $}]}").evaluate();
  CHECK(from_rapidjson(to_rapidjson(wide)) == wide);
}

TEST_CASE("numbers have the types that RapidJSON would give them") {
  const char* text = "[7,-9223372036854775808,9007199254740993,18446744073709551615,1.5]";
  const rapidjson::Document numbers = to_rapidjson(Value::parse(text));
  CHECK(numbers[0].GetInt() == 7);
  CHECK(numbers[1].GetInt64() == std::numeric_limits<std::int64_t>::min());
  CHECK(numbers[2].GetInt64() == 9007199254740993);
  CHECK(numbers[3].GetUint64() == std::numeric_limits<std::uint64_t>::max());
  CHECK(numbers[4].IsDouble());
  CHECK(from_rapidjson(numbers).to_json() == text);
  CHECK(to_rapidjson(Value::parse("18446744073709551617")).GetDouble() == 0x1p64);
}

TEST_CASE("a result goes into an existing document") {
  rapidjson::Document document;
  document.Parse(R"({"order": {"name": "a string that is long enough to need storage"}})");
  document.AddMember(
      "copy", to_rapidjson(compile("[name]").evaluate(from_rapidjson(document["order"])), document.GetAllocator()),
      document.GetAllocator());
  CHECK(document["copy"][0] == document["order"]["name"]);
}

TEST_CASE("what the other side cannot hold is refused") {
  CHECK(code_of([] { to_rapidjson(Value()); }) == "X3002");
  CHECK(code_of([] { to_rapidjson(function([] {})); }) == "X3002");
  CHECK(code_of([] { from_rapidjson(rapidjson::Value(std::numeric_limits<double>::infinity())); }) == "X2001");
  CHECK(code_of([] { from_rapidjson(rapidjson::Value("\xff")); }) == "X2001");
}

TEST_CASE("depth is bounded") {
  const auto convert = [](std::size_t depth) {
    rapidjson::Document document;
    document.Parse<rapidjson::kParseIterativeFlag>(nested_arrays(depth).c_str());
    return from_rapidjson(document);
  };
  CHECK(from_rapidjson(to_rapidjson(convert(1000))).to_json() == nested_arrays(1000));
  CHECK(code_of([&] { convert(1001); }) == "X2002");
  CHECK(code_of([&] { convert(1000000); }) == "X2002");
}
