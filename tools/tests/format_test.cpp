#include <doctest/doctest.h>

#include <algorithm>
#include <jsonata/tools.hpp>
#include <string>

#include "api/tests/checks.hpp"

namespace {

using jsonata::format_expression;

std::string repeated(const std::string& piece, int count) {
  std::string text;
  while (count-- > 0) text += piece;
  return text;
}

/// Without the line breaks, the text must come back as it is.
void check_layout(const std::string& text) {
  std::string line = text;
  std::replace(line.begin(), line.end(), '\n', ' ');
  CHECK(format_expression(line) == text);
}

}  // namespace

TEST_CASE("formatting spaces tokens evenly, and keeps their spelling") {
  CHECK(format_expression("a . b [ x=1 ] { k : 1+2*-3 }") == "a.b[x = 1]{k: 1 + 2 * -3}\n");
  CHECK(format_expression(R"([ 1.50,1E3,'it',"\u00e9",`a b`,/a b/i,1 .. 2 ])") ==
        R"([1.50, 1E3, 'it', "\u00e9", `a b`, /a b/i, 1..2])"
        "\n");
  CHECK(format_expression("λ( $a,$b ) <nn:n>{$a}( ?,1 )") == "λ($a, $b)<nn:n> { $a }(?, 1)\n");
  CHECK(format_expression("a @ $x # $i ^ ( >b,<c ) [ ]") == "a@$x#$i^(>b, <c)[]\n");
  CHECK(format_expression("$~>|a|{},['b']|") == "$ ~> | a | {}, ['b'] |\n");
  CHECK(format_expression("( $a:=1;a?b:c??d; )") == "($a := 1; a ? b : c ?? d;)\n");
  CHECK(format_expression("<<a  { b+1 }>>&x") == "<<a  { b+1 }>> & x\n");
  CHECK(format_expression("a^(< <<b>>)") == "a^(< <<b>>)\n");
}

TEST_CASE("formatting leaves what looks like a hyphenated key as it is") {
  CHECK(format_expression("[content-type, n-1, a-b, price*count-discount]") ==
        "[content-type, n - 1, a - b, price * count - discount]\n");
}

TEST_CASE("a line of 100 columns stays, and one of 101 is broken") {
  const std::string fits = "{\"" + repeated("é", 93) + "\": 1}";
  CHECK(format_expression(fits) == fits + "\n");
  CHECK(format_expression("{\"" + repeated("é", 94) + "\": 1}") == "{\n  \"" + repeated("é", 94) + "\":\n    1\n}\n");
}

TEST_CASE("long expressions are broken at their outermost parts") {
  check_layout(R"($reduce(order.lines, function($totals, $line) {(
  $amount := $line.quantity * $line.price;
  $merge([$totals, {$line.category: ($lookup($totals, $line.category) ?? 0) + $amount}])
)}, {})
)");
  check_layout(R"(account.orders[status = "open"].{
  "size": total > 1000000 ? "a very large order"
    : total > 10000 ? "a large order"
    : total > 100 ? "an ordinary order"
    : "a small order",
  "urgent": customer.contract.level = "platinum"
    and $toMillis(delivery.promised) < $millis() + 86400000
    and $not(onHold)
}
)");
  check_layout(R"(description
  ~> $trim()
  ~> $lowercase()
  ~> $replace(/[^a-z0-9]+/, "-")
  ~> $substring(0, 60)
  ~> $pad(60, "_")
)");
  CHECK(format_expression("[" + repeated("10000,", 20) + "1]") ==
        "[\n " + repeated(" 10000,", 14) + "\n " + repeated(" 10000,", 6) + " 1\n]\n");
}

TEST_CASE("comments and blank lines keep their places") {
  const std::string text = R"(/* A heading. */

(
  /* On its own line. */
  $a := 1; /* At the end of one. */

  $f(/* before */ $a, 2 /* after */)
  /* Last
     of all. */
)
/* The end. */
)";
  CHECK(format_expression(text) == text);
  CHECK(format_expression("(1;\n\n\n\n2)") == "(\n  1;\n\n  2\n)\n");
}

TEST_CASE("formatting refuses bad syntax, and takes long chains") {
  CHECK(jsonata::checks::code_of([] { format_expression("(1 +"); }) == "S0203");
  CHECK(jsonata::checks::code_of([] { format_expression(jsonata::checks::nested_arrays(2000)); }) == "X2002");
  for (const char* link : {" + a", ".a", " ? 1 : a", "[0]"}) {
    const std::string text = format_expression("a" + repeated(link, 5000));
    CHECK(format_expression(text) == text);
  }
}
