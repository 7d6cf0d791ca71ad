// The checks of the lint, one family a file.
//
// A finding in correct code is a fault. So each check reports only what it is sure of, and says nothing where the
// answer depends on the input or on a function that it cannot see.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "tools/subject.hpp"

namespace jsonata::tools {

struct Lint {
  const Subject& subject;
  std::set<std::string, std::less<>> declared;
  std::vector<Finding> findings{};

  void report(const char* code, const Place& span, std::string message, std::string hint = {}) {
    findings.push_back(subject.finding(code, span, std::move(message), std::move(hint)));
  }

  /// The built-in that a call is sure to call, or null.
  const engine::BuiltinFunction* builtin_called_by(const Syntax& call) const {
    const engine::BuiltinFunction* builtin = subject.builtin_called_by(call);
    return builtin != nullptr && !declared.contains(builtin->row.name) ? builtin : nullptr;
  }
};

/// X5001, X5002, X5004 and X5008
void check_names(Lint& lint);
/// X5003
void check_arguments(Lint& lint);
/// X5005 and X5006
void check_keys(Lint& lint);
/// X5007
void check_quadratic_shapes(Lint& lint);

}  // namespace jsonata::tools
