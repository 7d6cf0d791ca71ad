// Evaluation under limits, with and without optimisations, on text and on values. Input: an expression, a document.
#include "api/testing.hpp"
#include "fuzz/target.hpp"

void jsonata::fuzz::run(std::string_view input) {
  const auto parts = fields<2>(input);
  const std::string_view json = parts[1].empty() ? R"({"a":[{"b":1,"c":"x"},{"b":[2,3]}],"b":"1"})" : parts[1];
  outcome([&] {
    const Value document = Value::parse(json);
    const Expression plain = testing::compile(parts[0], {}, testing::no_optimisations);
    const Expression optimised = compile(parts[0]);
    const std::string expected = outcome([&] { return plain.transform(json, confined()).value_or(""); });
    // An optimisation may stay within a limit that the plain evaluator reaches, but never the other way round. Indexes
    // and trials take some time and memory, so it has more of those.
    Options options = confined();
    if (!is_limit(expected)) {
      options.limits.timeout *= 100;
      options.limits.max_memory *= 16;
    }
    for (const std::string& actual : {outcome([&] { return optimised.transform(json, options).value_or(""); }),
                                      outcome([&] { return optimised.evaluate(document, options).to_json(); })}) {
      require(actual == expected || is_limit(expected),
              ("the plain evaluator gives " + expected).append(", but we ").append(actual));
    }
    return "";
  });
}
