#include "cli/report/shell_hint.hpp"

#include "cli/stream/lexical.hpp"

#include <cctype>
#include <jsonata/expression.hpp>
#include <string>

namespace jsonata::cli {
namespace {

constexpr char edge = '\0';  // What stands before and after the expression.

/// The shell would have taken this too.
bool has_dollar_name(std::string_view expression) {
  for (std::size_t i = 0; i + 1 < expression.size(); ++i) {
    if (expression[i] == '$' && std::isalpha(static_cast<unsigned char>(expression[i + 1])) != 0) return true;
  }
  return false;
}

/// Whether the parentheses that `text` starts with hold a comma of their own, as only a call's do.
bool holds_arguments(std::string_view text) {
  int depth = 0;
  for (const char byte : text) {
    if (is_one_of(byte, "([{")) ++depth;
    if (is_one_of(byte, ")]}") && --depth == 0) break;
    if (byte == ',' && depth == 1) return true;
  }
  return false;
}

/// Whether an operand is missing between a character and the `rest`, which only spaces part, if anything.
bool is_gap(char previous, std::string_view rest, bool spaced) {
  const char next = rest.empty() ? edge : rest[0];
  const bool after_opener = previous == edge || is_one_of(previous, "([{");
  if (!after_opener && !is_one_of(previous, ",;:?=<>+-*/%&")) return false;
  if (next == '(') return holds_arguments(rest);
  if (!spaced) {
    if (previous == edge) return next == edge;
    return (after_opener && is_one_of(next, ",.")) || (previous == '(' && next == ')') ||
           (previous == '{' && next == '}');
  }
  return next == edge || is_one_of(next, ")]},;.:?=<>+*/&!~") || rest.starts_with("and ") || rest.starts_with("or ") ||
         rest.starts_with("in ");
}

std::string with_gaps_filled(std::string_view expression) {
  std::string filled;
  char previous = edge;
  char quote = edge;
  bool spaced = false;
  for (; !expression.empty(); expression.remove_prefix(1)) {
    const char next = expression[0];
    if (quote != edge) {
      if (next == quote) quote = edge;
    } else if (next == ' ' || next == '\n') {
      spaced = true;
    } else {
      const bool empty_object = previous == '{' && next == '}' && !filled.ends_with("){") && !filled.ends_with(") {");
      if (is_gap(previous, expression, spaced) && !empty_object) filled += "$x ";
      if (is_one_of(next, "\"'`")) quote = next;
      previous = next;
      spaced = false;
    }
    filled += next;
  }
  return is_gap(previous, {}, spaced) ? filled + "$x" : filled;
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
