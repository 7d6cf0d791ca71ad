#include <algorithm>
#include <jsonata/tools.hpp>

#include "api/bridge.hpp"
#include "functions/table.hpp"
#include "tools/lint/checks.hpp"

namespace jsonata {

std::vector<Finding> lint(const Expression& expression, const std::vector<std::string>& declared) {
  return publishing_errors([&] {
    const tools::Subject subject(expression);
    tools::Lint checked{subject, {declared.begin(), declared.end()}};
    check_names(checked);
    check_arguments(checked);
    check_keys(checked);
    check_quadratic_shapes(checked);
    tools::sort_findings(checked.findings);
    // A file may be imported under two names, and a function may be called from two loops.
    const auto is_same = [](const Finding& left, const Finding& right) {
      return left.file == right.file && left.span.begin == right.span.begin && left.message == right.message;
    };
    checked.findings.erase(std::unique(checked.findings.begin(), checked.findings.end(), is_same),
                           checked.findings.end());
    return std::move(checked.findings);
  });
}

std::vector<BuiltinInfo> builtin_functions() {
  return publishing_errors([] {
    std::vector<BuiltinInfo> all;
    for (const engine::BuiltinFunction& function : engine::function_table().all()) {
      all.push_back({std::string(function.row.name), std::string(function.row.signature),
                     function.has(engine::traits::extension)});
    }
    std::sort(all.begin(), all.end(),
              [](const BuiltinInfo& left, const BuiltinInfo& right) { return left.name < right.name; });
    return all;
  });
}

}  // namespace jsonata
