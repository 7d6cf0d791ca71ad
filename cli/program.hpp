// The expression and its variables, from arguments and files.
#pragma once

#include <jsonata/jsonata.hpp>
#include <jsonata/tools.hpp>
#include <string>

#include "cli/options.hpp"
#include "cli/report/report.hpp"
#include "cli/report/texts.hpp"

namespace jsonata::cli {

class Program {
 public:
  /// Reads and compiles the expression and its imports. Throws `Fatal`.
  explicit Program(const Settings& settings);

  const Expression& expression() const { return expression_; }
  const Texts& texts() const { return texts_; }

  /// A report that underlines the place of `error` in the expression.
  Report describe(const Error& error) const;
  Report describe(const Finding& finding) const;

 private:
  Expression compile(const Settings& settings);
  void name_text(Report& report, const std::string& file) const;

  bool is_from_file_;
  Texts texts_;
  Expression expression_;
};

/// Throws `Fatal`.
Bindings load_bindings(const Settings& settings);

}  // namespace jsonata::cli
