#include "cli/report/shell_hint.hpp"

#include <cctype>
#include <jsonata/expression.hpp>
#include <string>

namespace jsonata::cli {
namespace {

constexpr char edge = '\0';  // What stands before and after the expression.

bool is_one_of(char byte, std::string_view set) { return set.find(byte) != std::string_view::npos; }

/// The shell would have taken this too.
bool has_dollar_name(std::string_view expression) {
  for (std::size_t i = 0; i + 1 < expression.size(); ++i) {
    if (expression[i] == '$' && std::isalpha(static_cast<unsigned char>(expression[i + 1])) != 0) return true;
  }
  return false;
}

/// Whether an operand is missing between two characters that have only spaces between them, if anything.
bool is_gap(char previous, char next, bool spaced) {
  const bool after_opener = previous == edge || is_one_of(previous, "([{");
  if (!after_opener && !is_one_of(previous, ",;:?=<>+-*/%&")) return false;
  if (next == '(') return true;
  if (!spaced) {
    if (previous == edge) return next == edge;
    return (after_opener && is_one_of(next, ",.")) || (previous == '(' && next == ')') ||
           (previous == '{' && next == '}');
  }
  return next == edge || is_one_of(next, ")]},;.:?=<>+*/&!~");
}

std::string with_gaps_filled(std::string_view expression) {
  std::string filled;
  char previous = edge;
  char quote = edge;
  bool spaced = false;
  for (const char next : expression) {
    if (quote != edge) {
      if (next == quote) quote = edge;
    } else if (next == ' ' || next == '\n') {
      spaced = true;
    } else {
      const bool empty_object = previous == '{' && next == '}' && !filled.ends_with("){") && !filled.ends_with(") {");
      if (is_gap(previous, next, spaced) && !empty_object) filled += "$x";
      if (is_one_of(next, "\"'`")) quote = next;
      previous = next;
      spaced = false;
    }
    filled += next;
  }
  return is_gap(previous, edge, spaced) ? filled + "$x" : filled;
}

bool compiles(std::string_view expression) {
  try {
    compile(expression);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

bool was_emptied_by_shell(std::string_view expression, const Error& error) {
  if (has_dollar_name(expression)) return false;
  // `a ~> $f()` leaves `a ~> ()`, which compiles, and then has no function to apply.
  if (error.code() == "T2006") return expression.find("~> (") != std::string_view::npos;
  return error.code().starts_with('S') && !compiles(expression) && compiles(with_gaps_filled(expression));
}

}  // namespace jsonata::cli
