#include "server/replies.hpp"

#include <algorithm>
#include <optional>
#include <string>

namespace jsonata::playground {
namespace {

/// What `describe` gives a missing value for is left out.
template <typename Items, typename Describe>
Value describe_each(const Items& items, Describe describe) {
  std::vector<Value> values;
  values.reserve(items.size());
  for (const auto& item : items) values.push_back(describe(item));
  return Value::array(values);
}

Value describe_strings(const std::vector<std::string>& strings) {
  return describe_each(strings, [](const std::string& string) { return Value(string); });
}

Value describe_span(const Error::Span& span) { return Value::array({span.begin, span.end}); }

Value describe_problem(const Finding& problem, bool has_span, std::string_view pane, Imports imports) {
  std::string elsewhere;
  if (const auto found = std::ranges::find(imports, problem.file, &Import::file); found != imports.end()) {
    const std::string_view before = std::string_view(found->source).substr(0, problem.span.begin);
    elsewhere = problem.file + (has_span ? ", line " + std::to_string(std::ranges::count(before, '\n') + 1) : "");
  }
  return Value::object({{"pane", pane},
                        {"code", problem.code},
                        {"message", problem.message},
                        {"hint", problem.hint},
                        {"span", has_span && problem.file.empty() ? describe_span(problem.span) : Value()},
                        {"elsewhere", elsewhere}});
}

}  // namespace

Value describe_error(const Error& error, std::string_view pane, Imports imports) {
  std::optional<Error::Span> span = error.span();
  if (const auto offset = error.input_offset(); offset && pane != "expression") span = {*offset, *offset};
  const Finding problem{error.code(), error.message(), error.hint(), error.file(), span.value_or(Error::Span{})};
  return describe_problem(problem, span.has_value(), pane, imports);
}

Value describe_findings(const std::vector<Finding>& findings, Imports imports) {
  return describe_each(findings,
                       [&](const Finding& finding) { return describe_problem(finding, true, "expression", imports); });
}

Value describe_parts(const std::vector<Explanation::Part>& parts) {
  return describe_each(parts, [](const Explanation::Part& part) {
    if (!part.file.empty()) return Value();
    return Value::object({{"kind", part.kind},
                          {"span", describe_span(part.span)},
                          {"depth", part.depth},
                          {"runs", part.runs},
                          {"emptyRuns", part.empty_runs},
                          {"valuesIn", part.values_in},
                          {"valuesOut", part.values_out},
                          {"samples", describe_strings(part.samples)}});
  });
}

Value describe_calls(const std::vector<Explanation::Call>& calls) {
  return describe_each(calls, [](const Explanation::Call& call) {
    return Value::object({{"name", call.name}, {"arguments", describe_strings(call.arguments)}});
  });
}

Value describe_functions(const std::vector<BuiltinInfo>& functions) {
  return describe_each(functions, [](const BuiltinInfo& function) {
    return Value::object({{"name", function.name}, {"isExtension", function.is_extension}});
  });
}

Value describe_imports(Imports imports) {
  return describe_each(imports, [](const Import& imported) {
    return Value::object({{"name", imported.name}, {"file", imported.file}});
  });
}

}  // namespace jsonata::playground
