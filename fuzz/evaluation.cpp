// Evaluation under limits, with and without optimisations, on text and on values. Input: an expression, a document.
#include "api/testing.hpp"
#include "fuzz/target.hpp"

void jsonata::fuzz::run(std::string_view input) {
  const auto parts = fields<2>(input);
  const std::string_view json = parts[1].empty() ? R"({"a":[{"b":1,"c":"x"},{"b":[2,3]}],"b":"1"})" : parts[1];
  outcome([&] {
    const Value document = Value::parse(json);
    const Expression optimised = compile(parts[0]);
    const std::string expected = outcome([&] { return optimised.transform(json, confined()).value_or(""); });
    if (is_limit(expected)) return "";
    require_same(expected, outcome([&] { return optimised.evaluate(document, confined()).to_json(); }));
    const Expression plain = testing::compile(parts[0], {}, testing::no_optimisations);
    require_same(expected, outcome([&] { return plain.transform(json, confined()).value_or(""); }));
    return "";
  });
}
