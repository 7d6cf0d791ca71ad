#include "conformance/corrections.hpp"

#include <string_view>

namespace jsonata::conformance {
namespace {

struct ChangedResult {
  std::string_view expression;
  std::string_view before;
  std::string_view after;
  const char* reason;
};

constexpr ChangedResult changed_results[] = {
    {"Account.Order.Product.[`Product Name`, %.OrderID]",
     R"(["Bowler Hat","order103","Trilby hat","order103","Bowler Hat","order104","Cloak","order104"])",
     R"([["Bowler Hat","order103"],["Trilby hat","order103"],["Bowler Hat","order104"],["Cloak","order104"]])",
     "since 2.3.0 an array constructor in a path with `%` is not flattened"},
};

}  // namespace

std::string correct_expectation(Case& test) {
  Expectation& expected = test.expected;
  if (expected.codes == std::vector<std::string>{"U1001"}) {
    expected.codes = {"D1011", "D1012"};
    return "U1001 belongs to upstream's own runner; the engine's limits give D1011 or D1012";
  }
  for (const ChangedResult& change : changed_results) {
    if (test.expression == change.expression && expected.result.to_json() == change.before) {
      expected.result = Value::parse(change.after);
      return change.reason;
    }
  }
  return {};
}

}  // namespace jsonata::conformance
