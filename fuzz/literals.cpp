// CEL's string literals and format strings. Input: a literal or a format, a JSON array of the format's arguments.
#include "fuzz/target.hpp"

void jsonata::fuzz::run(std::string_view input) {
  static const Expression unquote = compile("$unquote($a)");
  static const Expression format = compile("$format($a, $parse($b))");
  static const Expression round_trip = compile("$unquote($quote($a)) = $a");
  const auto [text, arguments] = fields<2>(input);
  outcome_with(unquote, text, arguments);
  outcome_with(format, text, arguments);
  // CEL has no literal for a lone surrogate, whose first byte this is.
  if (text.find('\xED') != std::string_view::npos) return;
  const std::string restored = outcome_with(round_trip, text, "");
  if (restored != "error X1003") require_same(restored, "true");
}
