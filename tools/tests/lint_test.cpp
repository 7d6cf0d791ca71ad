#include <doctest/doctest.h>

#include <algorithm>
#include <jsonata/tools.hpp>
#include <string>

namespace {

/// Each finding as its code and the text that it marks.
std::string marks(const std::string& source, const std::vector<std::string>& declared = {}) {
  std::string text;
  for (const jsonata::Finding& finding : jsonata::lint(jsonata::compile(source), declared)) {
    text += (text.empty() ? "" : ", ") + finding.code + " " +
            source.substr(finding.span.begin, finding.span.end - finding.span.begin);
  }
  return text;
}

std::string first_hint(const std::string& source, const std::vector<std::string>& declared = {}) {
  return jsonata::lint(jsonata::compile(source), declared).at(0).hint;
}

void check_silent(std::initializer_list<const char*> sources) {
  for (const std::string source : sources) {
    CAPTURE(source);
    CHECK(marks(source).empty());
  }
}

}  // namespace

TEST_CASE("the lint finds unknown names, and the nearest ones") {
  CHECK(marks("$summ([1]) + $nowhere") == "X5001 $summ, X5002 $nowhere");
  CHECK(first_hint("$summ([1])") == "did you mean $sum?");
  CHECK(first_hint("$map(a, $upercase)") == "did you mean $uppercase?");
  CHECK(first_hint("function($total) { $totl }") == "did you mean $total?");
  CHECK(first_hint("a#$index.$indx") == "did you mean $index?");
  CHECK(first_hint("$rat", {"rate"}) == "did you mean $rate?");
  CHECK(marks("$rate * $round2(1)", {"rate", "round2"}).empty());
  CHECK(marks("(($x := 1); $x)") == "X5002 $x");
  CHECK(marks("($y := $x; $x := 1; $x + $y)") == "X5002 $x");
  CHECK(marks("a ~> $nope") == "X5001 $nope");
  CHECK(marks("$range.start") == "X5002 $range");
  CHECK(marks("sum(a) + a[not(b)].(round(c))") == "X5001 sum, X5001 not, X5001 round");
  CHECK(marks("[$moment().format('Y'), $host.trim('a'), /a/('aa').next()]", {"moment", "host"}).empty());
  CHECK(marks(R"(($o := {"add": $sum}; $o.ad(1) + $o.add(price) + ($o.add)(price)))") == "X5001 ad, X5008 price");
  CHECK(marks(R"(($o := {"add": $sum}; $f := $o.sub; ($o.ad)(1) + $f(1) + $o.add(undefined)))") ==
        "X5001 sub, X5001 ad");
  CHECK(jsonata::lint(jsonata::compile("$uuid()", {.extensions = false})).at(0).code == "X5001");
  check_silent({"($even := function($n) { $n = 0 or $odd($n - 1) }; $odd := function($n) { $even($n - 1) }; $even(4))",
                "a@$x#$i.b[$x.id = id].{'i': $i, 'p': %.q}", "(a ? $x := 1 : $x := 2; $x)", "a ? 1 : $undefined",
                "($eval('$x := 1'); $x)", "(a#$i[$x := $i]; $x)", "$map([1], $uuid)", "{'f': $sum}.f(1)", "$$.a & $"});
}

TEST_CASE("the lint finds arguments that can never fit") {
  CHECK(marks("$uppercase(5)") == "X5003 5");
  CHECK(marks("$substring(a, '1')") == "X5003 '1'");
  CHECK(marks("$count(a, b)") == "X5003 $count(a, b)");
  CHECK(marks("$map(a)") == "X5003 $map(a)");
  CHECK(marks("$map(a, 'b')") == "X5003 'b'");
  CHECK(marks("$sum([1, '2'])") == "X5003 '2'");
  CHECK(marks("$join($count(a))") == "X5003 $count(a)");
  CHECK(marks("($n := a * 2; $length($n))") == "X5003 $n");
  CHECK(marks("a & b ~> $round(2, 3)") == "X5003 $round(2, 3)");
  CHECK(marks("$count(a) ~> $uppercase") == "X5003 $count(a)");
  CHECK(marks("($f := function($s)<s:s> { $s }; $f(true))") == "X5003 true");
  CHECK(marks("$uppercase(5)", {"uppercase"}).empty());
  check_silent({"a.$substring(1, 2)", "a.$uppercase()", "$sum(5)", "$join($keys(a))", "$length(a ? 1 : 'b')",
                "$zip(a, b, c)", "($uppercase := function($n) { $n }; $uppercase(5))",
                "($n := 1; $n := 'a'; $length($n))", "$trim ~> $uppercase", "$substring(?, 0, 1)",
                "$uppercase(['a'][0])", "$contains('a', /a/)", "($unit := null; $unit ? $uppercase($unit))",
                "($unit := null; $unit != null and $length($unit) > 1)", "function($a) { $a }(1, 2)"});
}

TEST_CASE("the lint finds unused bindings") {
  CHECK(marks("($a := 1; $b := 2; $b)") == "X5004 $a");
  CHECK(marks("($a := 1; function($a) { $a })") == "X5004 $a");
  check_silent({"($_a := 1; 2)", "($result := 1)", "($ok := $assert(a); 1)", "($a := 1; $eval('$a'))",
                "function($v, $i) { $i }", "($check := function($v) { $assert($v) }; $ok := $check(a); 1)"});
}

TEST_CASE("the lint finds repeated and hyphenated keys") {
  CHECK(marks(R"({"a": 1, "b": 2, 'a': 3})") == "X5005 'a'");
  CHECK(marks(R"(x{"a": 1, "a": 2})") == R"(X5005 "a")");
  CHECK(marks("headers.content-type = 'a'") == "X5006 content-type");
  CHECK(marks("x-forwarded-for[0]") == "X5006 x-forwarded-for");
  check_silent({"{a: 1, a: 2}",
                "`content-type`",
                "total - discount",
                "count-1",
                "x-y",
                "price*count-discount",
                "(high-low)/2",
                "end.time-start.time",
                "[total, discount, total-discount]",
                "`total`-`discount`",
                "net+tax-discount",
                "endTime-startTime",
                "end_date-start_date",
                "Price * Quantity-Discount",
                "$abs(foo-bar) < 1",
                "order.total-order.tax",
                "a[stock-reserved > 0]",
                "$sum(a.(foo-bar))",
                "revenue-costs",
                "1 < foo-bar",
                "balance-order.total"});
  for (const std::string key : {"foo-bar", "Content-Type", "first-name", "unit-price", "content-length", "user-id"}) {
    CHECK(marks("{'a': b." + key + "}") == "X5006 " + key);
  }
  CHECK(marks("[$sum(a.unit-price), line-id > 1]") == "X5006 unit-price, X5006 line-id");
}

TEST_CASE("the lint finds quadratic shapes") {
  CHECK(marks("items.($p := price; $count($$.items[price > $p]))") == "X5007 [price > $p]");
  CHECK(marks("($all := items; $map($all, function($v) { $all[price > $v.price] }))") == "X5007 [price > $v.price]");
  CHECK(marks("$map(a, function($v) { $filter(a, function($w) { $w.n < $v.n }) })") == "X5007 $w.n < $v.n");
  CHECK(marks("a.($n := n; $id := id; $$.b[n > $n and id = $id])") == "X5007 [n > $n and id = $id]");
  CHECK(marks("a@$x.a@$y[$x.n < $y.n]") == "X5007 [$x.n < $y.n]");
  for (const char* source :
       {"$map(a, function($v) { a[n > $v.n] })", "$.($v := $; $$[n > $v.n])", "b.a[n > 1].($v := $; $$.b.a[n > $v.n])",
        "($all := $sort($.a); $all.($v := $; $all[n > $v.n]))",
        "($rank := function($v) { a[n > $v.n] }; [$map(a, $rank), $filter(a, $rank)])"}) {
    CAPTURE(source);
    CHECK(marks(source) == "X5007 [n > $v.n]");
  }
  check_silent({"payload.($t := temp; $$.limits[$t > min])", "a.($q := n; $$.tiers[min <= $q and $q <= max])",
                "a@$x.b@$y[$x.n < $y.n]", "($first := a[0]; $first.($n := n; $$.a[n > $n]))",
                "a[id = 5].($n := n; $$.a[n > $n])", "$single(a, $boolean).($n := n; $$.a[n > $n])",
                "$map($split('1,2', ','), function($n) { a[n > $n] })", "a.($n := n; a[n > $n])",
                "a.($r := ref; $$.a['Row/' & id = $r])",
                "$reduce(a, function($s, $v) { $s ~> |$|{'n': n + $v}| }, {'n': 0})",
                "$reduce(a, function($s, $v) { {'a': {'b': $merge([$s.a.b, {'n': $v}])}} }, {})"});
  CHECK(marks("($t := a.{id: n}; b.$lookup($t, id))") == "X5007 $lookup($t, id)");
  CHECK(marks("$reduce(a, function($all, $v) { $append([$v], $all) }, [])") == "X5007 $append([$v], $all)");
  CHECK(marks("$reduce(a, function($all, $v) { [$v, $all] }, [])") == "X5007 [$v, $all]");
  CHECK(marks("$reduce(a, function($all, $v) { $all ~> |$|$v| }, {})") == "X5007 |$|$v|");
  CHECK(marks("$reduce(a, function($s, $v) { {'a': {'b': $merge([$s.a.b, $v])}} }, {})") == "X5007 $s.a.b");
  check_silent({"a.($n := n; $id := id; $$.b[id = $id and n > $n])", "($n := n; a.$count($$.b[n > $n]))",
                "($bands := [{'to': 1}]; a.($n := n; $bands[to > $n]))", "a.($n := n; lines[n > $n])",
                "[1, 2].($n := $; $$.b[n > $n])", "a[0].($n := n; $$.b[n > $n])", "a@$x.b@$y[$x.id = $y.id]",
                "function($n) { $$.b[n > $n] }(1)", "$reduce(a, function($m, $v) { $max([$v, $m]) })",
                "$reduce(a, function($all, $v) { $append($all, $v) }, [])", "($t := a{id: n}; b.$lookup($t, id))"});
}

TEST_CASE("the lint looks into imports") {
  const auto findings =
      jsonata::lint(jsonata::compile("$lib.g()", {.imports = {{"lib", "{'f': $nope}", "lib.jsonata"}, {"idle", "1"}}}));
  REQUIRE(findings.size() == 2);
  CHECK(findings[0].file.empty());
  CHECK(findings[0].hint.empty());
  CHECK(findings[1].file == "lib.jsonata");
  CHECK(findings[1].span.begin == 6);
}

TEST_CASE("the built-in functions are listed with their signatures") {
  const auto all = jsonata::builtin_functions();
  const auto named = [&](const char* name) {
    return *std::find_if(all.begin(), all.end(), [&](const jsonata::BuiltinInfo& one) { return one.name == name; });
  };
  CHECK(all.at(0).name == "abs");
  CHECK(named("substring").signature == "<s-nn?:s>");
  CHECK(!named("substring").is_extension);
  CHECK(named("uuid").is_extension);
}
