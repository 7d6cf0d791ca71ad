#include "conformance/run_case.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "conformance/outcome.hpp"

namespace jsonata::conformance {
namespace {

using Type = Value::Type;

// Results are compared here, not by `Value::operator==`, so that a fault in the engine's equality cannot hide others.

bool same_number(const Value& left, const Value& right) {
  const std::string left_text = left.to_json();
  const std::string right_text = right.to_json();
  const bool both_integers = (left_text + right_text).find_first_of(".e") == std::string::npos;
  return both_integers ? left_text == right_text : left.as_number() == right.as_number();
}

bool same_value(const Value& left, const Value& right) {
  if (left.type() != right.type() || left.size() != right.size()) return false;
  if (left.type() == Type::Number) return same_number(left, right);
  if (left.type() != Type::Array && left.type() != Type::Object) return left.to_json() == right.to_json();
  for (std::size_t index = 0; index < left.size(); ++index) {
    if (!same_value(left[index], left.type() == Type::Array ? right[index] : right[left.key(index)])) return false;
  }
  return true;
}

bool same_items(const Value& left, const Value& right) {
  if (left.type() != Type::Array || right.type() != Type::Array) return same_value(left, right);
  std::vector<Value> unmatched;
  for (std::size_t index = 0; index < right.size(); ++index) unmatched.push_back(right[index]);
  for (std::size_t index = 0; index < left.size(); ++index) {
    const auto match = std::find_if(unmatched.begin(), unmatched.end(),
                                    [&](const Value& item) { return same_value(left[index], item); });
    if (match == unmatched.end()) return false;
    unmatched.erase(match);
  }
  return unmatched.empty();
}

bool meets(const Outcome& outcome, const Expectation& expected) {
  if (const std::optional<Error>& error = outcome.error) {
    return std::count(expected.codes.begin(), expected.codes.end(), error->code()) > 0 &&
           (!expected.token || expected.token == error->token()) &&
           (!expected.position || expected.position == error->position()) &&
           (!expected.message || expected.message == error->message());
  }
  if (!expected.codes.empty()) return false;
  const Value result = outcome.json ? Value::parse(*outcome.json) : Value();
  return expected.unordered ? same_items(expected.result, result) : same_value(expected.result, result);
}

/// Where a limit strikes depends on how the work is done.
bool is_limit(const Error& error) {
  const std::string& code = error.code();
  return code == "D1011" || code == "D1012" || code == "X2002" || code == "X2003";
}

bool agree(const Outcome& left, const Outcome& right) {
  if (!left.error || !right.error) return !left.error && !right.error && left.json == right.json;
  if (is_limit(*left.error) && is_limit(*right.error)) return true;
  return left.error->code() == right.error->code() && left.error->token() == right.error->token() &&
         left.error->position() == right.error->position();
}

std::string show_expectation(const Expectation& expected) {
  if (expected.codes.empty()) {
    return text_of(expected.result).value_or("missing") + (expected.unordered ? " in any order" : "");
  }
  std::string codes;
  for (const std::string& code : expected.codes) codes.append(codes.empty() ? "" : " or ").append(code);
  return show_error(codes, expected.token, expected.position) + (expected.message ? ": " + *expected.message : "");
}

std::optional<std::string> through_text(const Expression& expression, const Case& test, const Options& options) {
  if (test.input) return expression.transform(*test.input, options);
  Stream stream(expression, options);  // the way to text when there is no document
  stream.map(Value());
  return text_of(stream);
}

std::optional<std::string> through_values(const Expression& expression, const Case& test, const Options& options) {
  return text_of(expression.evaluate(test.input ? Value::parse(*test.input) : Value(), options));
}

struct Way {
  std::string name;
  Outcome outcome;
};

std::vector<Way> run_every_way(const Case& test) {
  // One clock and one seed, so that the ways can be compared.
  Options options = test.options;
  options.now = std::chrono::system_clock::now();
  options.seed = 1;
  std::vector<Way> ways;
  for (const Engine& engine : engines) {
    for (const auto& [route_name, route] : {std::pair{" text", &through_text}, std::pair{" value", &through_values}}) {
      ways.push_back({std::string(engine.name) + route_name, observe([&, run = route] {
                        return run(testing::compile(test.expression, test.compile_options, engine.optimisations), test,
                                   options);
                      })});
    }
  }
  return ways;
}

}  // namespace

std::string run_case(const Case& test) {
  const std::vector<Way> ways = run_every_way(test);
  const auto all = [&](auto holds) { return std::all_of(ways.begin(), ways.end(), holds); };
  const bool agreed = all([&](const Way& way) { return agree(way.outcome, ways[0].outcome); });
  if (agreed && all([&](const Way& way) { return meets(way.outcome, test.expected); })) return {};

  std::string report = report_line("expression", test.expression);
  report += report_line("expected", show_expectation(test.expected));
  if (agreed && !meets(ways[0].outcome, test.expected)) return report + report_line("actual", show(ways[0].outcome));
  for (const Way& way : ways) report += report_line("actual, " + way.name, show(way.outcome));
  return report;
}

}  // namespace jsonata::conformance
