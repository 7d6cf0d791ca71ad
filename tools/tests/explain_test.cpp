#include <doctest/doctest.h>

#include <algorithm>
#include <jsonata/tools.hpp>
#include <string>

#include "api/tests/checks.hpp"

namespace {

using jsonata::Explanation;

struct Explained : Explanation {
  Explained(std::string text, std::string_view documents, const jsonata::Options& options = {})
      : source(std::move(text)) {
    jsonata::Explainer explainer(jsonata::compile(source));
    const jsonata::Value all = jsonata::Value::parse_all(documents);
    for (std::size_t index = 0; index < all.size(); ++index) {
      jsonata::checks::code_of([&] { explainer.evaluate(all[index], options); });
    }
    Explanation::operator=(explainer.explanation());
  }

  std::string text_at(jsonata::Error::Span span) const { return source.substr(span.begin, span.end - span.begin); }

  /// Of the first part with this text: its kind, runs, values in and out, and samples.
  std::string part(const std::string& text) const {
    const auto found =
        std::find_if(parts.begin(), parts.end(), [&](const Part& one) { return text_at(one.span) == text; });
    if (found == parts.end()) return "no part";
    std::string row = found->kind;
    for (const auto count : {found->runs, found->values_in, found->values_out}) row += " " + std::to_string(count);
    for (const std::string& sample : found->samples) row += " " + sample;
    return row;
  }

  std::string said() const {
    std::string text;
    for (const jsonata::Finding& finding : findings)
      text += finding.code + " " + finding.message + "; " + finding.hint + "\n";
    return text;
  }

  std::string stack() const {
    std::string text;
    for (const Call& call : calls) {
      text += call.name + "(";
      for (const std::string& argument : call.arguments) text += (text.ends_with('(') ? "" : ", ") + argument;
      text += ") ";
    }
    return text;
  }

  std::string source;
};

void check_says(const std::string& source, std::string_view documents, const std::string& words) {
  const std::string said = Explained(source, documents).said();
  CAPTURE(source);
  CAPTURE(said);
  CHECK((words.empty() ? said.empty() : said.find(words) != std::string::npos));
}

constexpr std::string_view shop = R"({"rate": 2, "Account": {"Order": [
  {"id": "6", "state": "Open", "tags": ["a"], "lines": [{"n": 1}, {"n": 2}]},
  {"id": "7", "state": "Shut", "tags": ["b"], "lines": [{"n": 3}]}]}})";

}  // namespace

TEST_CASE("an explanation counts what each part took and gave") {
  const Explained explained(
      "($big := Account.Order.lines[n > 1]^(>n); $count($big) * 2 + 1 > 9 ? 'many' : $big{'k': n})", shop);
  CHECK(explained.part("lines") == R"(step 2 2 3 [{"n":1},{"n":2}] [{"n":3}])");
  CHECK(explained.part("[n > 1]") == R"(predicate 2 3 2 {"n":2} {"n":3})");
  CHECK(explained.part("n > 1") == "operator 3 3 3 false true");
  CHECK(explained.part("^(>n)") == R"(sort 1 2 2 [{"n":3},{"n":2}])");
  CHECK(explained.part("$count($big)") == "call 1 2 1 2");
  CHECK(explained.part("$count($big) * 2") == "operator 1 1 1 4");
  CHECK(explained.part("'many'") == "branch 0 0 0");
  CHECK(explained.part("{'k': n}") == R"(grouping 1 2 1 {"k":[3,2]})");
  CHECK(explained.part("$big := Account.Order.lines[n > 1]^(>n)").starts_with("binding 1 1 2"));
  CHECK(explained.findings.empty());
  CHECK(Explained("a ~> $string() ~> $length", R"({"a": 100})").part("$length") == "call 1 1 1 3");
  CHECK(Explained("a@$x[$x > 1].$x", R"({"a": [1, 2, 3]})").part("[$x > 1]") == "predicate 1 3 2 [2,3]");
}

TEST_CASE("a tail call is given the result that it leads to") {
  const Explained explained("($f := function($n) { $n = 0 ? 'end' : $f($n - 1) }; $f(1000))", "1");
  CHECK(explained.part("$f($n - 1)") == R"(branch 1000 1000 1000 "end")");
}

TEST_CASE("samples are short, whatever the value") {
  for (const char* source :
       {"[1..100000]", "$pad('', 100000, 'é')", "$reduce([1..900], function($a, $b) { {'a': $a} })"}) {
    for (const Explanation::Part& part : Explained(source, "1").parts) {
      CHECK(part.samples.size() <= 3);
      for (const std::string& sample : part.samples) CHECK(jsonata::Value(sample).as_string().size() < 210);
    }
  }
}

TEST_CASE("an explanation says where a value went missing") {
  check_says("Account.Ordr.id", shop,
             "X5101 `Account.Ordr` found nothing, in objects that have `Order`; did you mean Order?\n");
  check_says("Account.Order.cost", shop, "have `id`, `state`, `tags` and `lines`");
  check_says("Account.Order.(id & rate)", shop, "write $$.rate");
  check_says("Order", shop, "write Account.Order");
  check_says("rate.value", shop, "found nothing in the number 2, which is no object");
  check_says("content-type", R"({"content-type": 1})", "did you mean `content-type`?");
  check_says("id", R"({"true": {"id": 1}})", "write `true`.id");
  check_says("id", R"({"a`b": {"id": 1}})", R"(write "a`b".id)");
  check_says("a.b", R"({"a": []})", "`a` was an empty array");
  check_says("userId", R"({"userId": 1} {"user_id": 2})", "1 of 2 times, in objects that have `user_id`");
  check_says("($total := 1; $totl)", shop, "did you mean $total?");
  check_says("$lookup(Account, 'x')", shop, R"($lookup found nothing for "x")");
  check_says("$exists(Acount)", shop, "`Account`");
  check_says("[$exists(coupon), coupon ?? 0, coupon ? 1, rate and coupon, undefined]", shop, "");
  check_says("errors[0].message ?? 'none'", R"({"errors": []})", "");
  check_says("note", R"({"note": 1} {})", "");
}

TEST_CASE("an explanation says why a predicate rejected everything") {
  check_says("Account.Order[id = 7]", shop,
             R"(X5102 `[id = 7]` rejected all 2 items: it compares the string "7" with the number 7)");
  check_says("Account.Order[lines and id in [7, 8]]", shop, R"(the string "7" with the number 7)");
  check_says("$filter(Account.Order, function($o) { $o.id = 7 })", shop, R"(the string "7" with the number 7)");
  check_says("Account.Order[state = 'open']", shop, "differ only in case");
  check_says("Account.Order[tags = 'a']", shop, "value in array");
  check_says("Account.Order[cost > 1]", shop, "`cost` was always missing");
  check_says("Account.Order[id = '9']", shop, R"(`id` was "6" or "7")");
  check_says("Account.Order[2]", shop, "at most 2 items");
  check_says("$exists(Account.Order[id = '9'])", shop, "");
  check_says("$exists(Account.Order[id = 7])", shop, R"(the string "7" with the number 7)");
  check_says("$[n = 2]", R"({"n": 1} {"n": 2})", "");
}

TEST_CASE("an explanation says where a result is an array only at times") {
  constexpr std::string_view two = R"({"a": [{"n": 1}, {"n": 2}]} {"a": [{"n": 3}]})";
  check_says("a.n", two,
             "X5103 `a.n` gave an array 1 time (document 1: [1,2]) and a single value 1 time (document 2: 3)");
  check_says("Account.Order.{'all': lines.n}", shop, "write lines.n[]");
  check_says("($v := a[n > 0].n; {'v': true ? $v})", two, "write a[n > 0].n[]");
  check_says("($f := function($x) { $x.n }; $f(a))", two, "write $x.n[]");
  check_says("$map(a, function($v) { $v.n })", two, "[$map(a, function($v) { $v.n })]");
  check_says("3 = a.n", two, "value in array");
  check_says("a.n != 3", two, "value in array");
  for (const char* single : {"a.n * 2", "'n: ' & 1 & a.n", "$abs(a.n)", "$string(a.n)"})
    check_says(single, two, "one value is expected here");
  check_says("a.[n, 0]", two,
             "an array of arrays 1 time ([[1,0],[2,0]]) and just one of them 1 time; for an array every time, write "
             "a.[n, 0][]");
  for (const char* sound : {"a.n[]", "a.[n, 0][]", "[a.n]", "$sum(a.n)", "($v := a.n; $count($v))", "3 in a.n"})
    check_says(sound, two, "");
}

TEST_CASE("an explanation has the calls that led to the first error") {
  const std::string functions = "$c := function($x) { $number($x) }; $b := function($x, $y) { $c($x & $y) }; ";
  const Explained explained("(" + functions + "$count($map(a, function($v) { $b($v, '0') })))",
                            R"({"a": ["1", "x"]} {"a": "y"})");
  CHECK(explained.stack() == R"($number("x0") $c("x0") $b("x", "0") function("x") $map(["1","x"], function) )");
  CHECK(explained.error->code() == "D3030");
  CHECK(explained.failures == 2);
  CHECK(Explained("1 ~> $string() ~> $abs()", "1").stack() == R"($abs("1") )");

  const Explained deep("($f := function($n) { 1 + $f($n + 1) }; $f(0))", "1", {.limits = {.max_depth = 50}});
  CHECK(deep.stack().starts_with("$f(50) $f(49) "));
  CHECK(deep.calls.size() + deep.calls_left_out == 51);
  CHECK(Explained("{'f': $sum}", "1").error->code() == "X1002");
}

TEST_CASE("an explainer keeps to the options, and calls the host once") {
  int calls = 0;
  jsonata::Options options;
  options.bindings["next"] = jsonata::function([&] { return ++calls; });
  CHECK(Explained("[$next(), $next()]", "1", options).part("[$next(), $next()]") == "array 1 1 2 [1,2]");
  CHECK(calls == 2);
  options.limits.timeout = std::chrono::milliseconds(20);
  CHECK(Explained(std::string(jsonata::checks::endless), "1", options).error->code() == "D1012");
}

TEST_CASE("an explainer's stream may outlive it, and its parts name their files") {
  const jsonata::Expression expression =
      jsonata::compile("($lib.f)(a)", {.imports = {{"lib", "{'f': function($x) { $x.b }}", "lib.jsonata"}}});
  std::optional<jsonata::Explainer> explainer(expression);
  jsonata::Stream stream = explainer->stream();
  stream.open(R"({"a": {"c": 1}} {"a": {"b": 2}})");
  stream.next();
  CHECK(explainer->explanation().findings.at(0).file == "lib.jsonata");
  CHECK(explainer->explanation().parts.at(0).file.empty());
  CHECK(explainer->explanation().parts.back().file == "lib.jsonata");
  explainer.reset();
  stream.next();
  CHECK(stream.output() == "2\n");
}
