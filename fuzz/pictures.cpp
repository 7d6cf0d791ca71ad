// Pictures of numbers, integers and dates. Input: a picture, and a number, timestamp, time zone or options.
#include "fuzz/target.hpp"

void jsonata::fuzz::run(std::string_view input) {
  static const std::array expressions{
      compile("[0, -1234.5678, 1e21, 5e-324].$formatNumber($, $a)"),
      compile("$formatNumber($number($b), $a)"),
      compile("$formatNumber(-1234.5678, $a, $parse($b))"),
      compile("[1, 1999, 0, -12, 1e21].$parseInteger($formatInteger($, $a), $a)"),
      compile("$formatInteger($number($b), $a)"),
      compile("$parseInteger($b, $a)"),
      compile("[1521801216617, 0, -8e15].$toMillis($fromMillis($, $a), $a)"),
      compile("$fromMillis($number($b), $a)"),
      compile("$fromMillis(1521801216617, $a, $b)"),
      compile("$toMillis($b, $a)"),
      compile("$toMillis($b)"),
  };
  const auto [picture, text] = fields<2>(input);
  for (const Expression& expression : expressions) outcome_with(expression, picture, text);
}
