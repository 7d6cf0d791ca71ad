// The expression and its variables, from arguments and files.
#pragma once

#include <jsonata/jsonata.hpp>
#include <optional>
#include <string>

#include "cli/options.hpp"
#include "cli/report/report.hpp"

namespace jsonata::cli {

class Program {
 public:
  /// Reads and compiles the expression. Throws `Fatal`.
  explicit Program(const Settings& settings);

  const Expression& expression() const { return expression_; }

  /// A report that underlines the place of `error` in the expression.
  Report describe(const Error& error) const;

 private:
  Expression compile(const CompileOptions& options) const;

  std::optional<std::string> file_;
  std::string source_;
  Expression expression_;
};

/// Throws `Fatal`.
Bindings load_bindings(const Settings& settings);

}  // namespace jsonata::cli
