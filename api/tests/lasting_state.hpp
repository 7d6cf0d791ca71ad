// Uses all that the library keeps from one call to the next, for the tests of calls late in a thread or a process.
#pragma once

#include <jsonata/jsonata.h>

#include <jsonata/jsonata.hpp>
#include <string>

namespace jsonata::checks {

/// Empty if the answers are right.
inline std::string use_lasting_state() {
  constexpr const char* source = R"json($join([
    $formatNumber(n, "#,##0.00"), $formatNumber(n, "0,0", {"decimal-separator": ",", "grouping-separator": "."}),
    $formatInteger(4, "I"), $fromMillis(0, "[Y] [H01]", "Asia/Tokyo"), $string($toMillis("1970", "[Y]")),
    $format("%d!", [1]), $string($matches("abc", "a.c")), $match("É a", /é\b|É\s\ba/i).match,
    $replace("ab", /(?<=a)b/, "c"), $parse('["parsed"]')[0], $uppercase("ß")], " "))json";
  const std::string expected = R"("1,234.50 1234,5 IV 1970 09 0 1! true É a ac parsed SS")";
  std::string actual;
  try {
    actual = compile(source).transform(R"({"n": 1234.5})").value_or("missing");
  } catch (const Error& error) {
    return error.what();
  }
  if (actual != expected) return actual;

  jsonata_expression* expression = jsonata_compile(source, JSONATA_STRLEN, 0, nullptr);
  char* text = jsonata_transform(expression, R"({"n": 1234.5})", JSONATA_STRLEN, nullptr, nullptr);
  actual = text != nullptr ? text : "an error";
  jsonata_text_free(text);
  jsonata_expression_free(expression);
  return actual != expected ? "in C, " + actual : "";
}

}  // namespace jsonata::checks
