// For each optimisation, expressions that it must speed up and expressions that it must leave alone. Either way the
// answer must be that of the plain evaluator.
#include <doctest/doctest.h>

#include <algorithm>
#include <initializer_list>
#include <string>

#include "api/tests/outcomes.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::testing {
namespace {

/// Twenty rows, each with a few lines.
const Value& document() {
  static const Value rows = jsonata::compile(R"({"o": {"a": 1}, "ids": [0..19], "rows": [0..19].{
    "id": $, "k": "K" & $ % 5, "ok": $ % 2 = 0, "tags": [$ % 3, 7], "lines": [{"sku": $}, {"sku": $ + 1}]}})")
                                .evaluate();
  return rows;
}

bool is_used(std::string_view optimisation, std::string_view source) {
  const auto names = optimisation_names();
  const auto bit = std::find(names.begin(), names.end(), optimisation) - names.begin();
  REQUIRE(bit < std::ssize(names));
  const Value table = Value::parse(jsonata::compile(R"([0..99].{"id": $, "k": "K" & $ % 5})").evaluate().to_json());
  const Options options{.bindings = {{"table", table}, {"wanted", 7}}, .seed = 1};
  const auto result_with = [&](Optimisations optimisations) {
    return result_or_code(
        [&] { return compile(source, {}, optimisations).transform(document().to_json(), options).value_or(""); });
  };
  // Work that lasts is kept after a few evaluations.
  for (int round = 0; round < 4; ++round) CHECK(result_with(all_optimisations) == result_with(no_optimisations));
  const auto is_used_with = [&](Optimisations optimisations) {
    return (optimisations_used(compile(source, {}, optimisations), document(), options) >> bit & 1) != 0;
  };
  CHECK_FALSE(is_used_with(~(1U << bit)));
  return is_used_with(all_optimisations);
}

using Sources = std::initializer_list<std::string_view>;

void check(std::string_view optimisation, Sources fires, Sources declines) {
  for (const std::string_view source : fires) {
    CAPTURE(source);
    CHECK(is_used(optimisation, source));
  }
  for (const std::string_view source : declines) {
    CAPTURE(source);
    CHECK_FALSE(is_used(optimisation, source));
  }
}

TEST_SUITE_BEGIN("optimisations");

TEST_CASE("slots") {
  check("slots", {"($x := 1; $x)", "$map(ids, function($id) { $id })"},
        {R"(($x := 1; $eval("$x") + $x))", "($x := 1; rows#$i[$x := 2].$x)"});
}

TEST_CASE("fold-constants") {
  check("fold-constants", {R"($lookup({"K0": [1], "K1": [2]}, rows[0].k))", "ids[$ in [1, 2]]", "o in [[1], [2]]"},
        {R"({"a": o})", R"({"a": 1, "a": 2})", "[1..3]"});
}

TEST_CASE("records") {
  check("records", {R"(rows.{"id": id})", R"(rows{"all": id})", "rows.{k: id}"},
        {"rows{k: id}", R"({"a": o, "a": o})", R"(rows#$i{"all": $i})"});
}

TEST_CASE("direct-calls") {
  check("direct-calls",
        {"$count(rows)", "$substring(rows[0].k, 0, 1)", "$exists(o.b)", "$map(ids, function($id) { $string($id) })"},
        {"ids.$string()", "$zip(ids, ids)", "($count := function($all) { 1 }; $count(rows))", "ids ~> $count()"});
}

TEST_CASE("compared-members") {
  check("compared-members", {R"(rows[k = "K1"])", "rows[id >= $$.o.a]", "($k := 3; rows[id != $k])", "rows[k > 1]"},
        {"rows[id > id]", "rows[lines.sku = 1]", "rows[id in [1]]", "rows[id = $$.o.a + 1]", "rows#$i[id = $i]"});
}

TEST_CASE("a result is plain data, though a bound function helped to make it") {
  const Options options{.bindings = {{"one", function([] { return 1; })}}};
  const Value made = jsonata::compile("{'one': $one(), 'rows': rows}").evaluate(document(), options);
  const Expression search =
      jsonata::compile("($key := function($n) { $n * 2 }; rows.($i := id; $$.rows[$key(id) = $i]))");
  CHECK(optimisations_used(search, made) == optimisations_used(search, Value::parse(made.to_json())));
}

TEST_CASE("short-texts") {
  check("short-texts", {R"(rows.(k & "-" & id))", R"(o & ids & $pad("", 500) & 0.5)"},
        {R"(o.a & "b")", R"(o.a & "b" & "c" < "1bc")"});
}

TEST_CASE("stream-paths") {
  check("stream-paths", {"o.a", "$$.o.a", "rows[0].tags[-1]", "rows[ok].lines.sku", "**[$ = 7]"},
        {"*.a", "**[$ > 7]", "rows#$i.$i"});
}

TEST_CASE("sort-by-keys") {
  check("sort-by-keys", {"rows^(k, >id)", "rows^($lowercase(k))", "rows#$i^(>$i)"},
        {"rows^($random())", "rows^(ok ? id : k)", R"(rows^(id, $error("never needed")))",
         "($spin := function() { $spin() }; rows^(id, $spin()))"});
}

TEST_CASE("hoist") {
  check(
      "hoist",
      {"rows.(id / $sum($$.ids))", "rows.$lookup($$.rows{k: id}, k)", "rows[id in $$.rows[ok].id]",
       "rows.($all := $reverse($$.ids); o in $all)", "rows.tags[[0..$count($$.rows[ok])]]",
       R"($ ~> |$|($ids := ids; {"shares": $map($ids, function($id) { $id / $sum($ids) })})|)"},
      {"rows.(id + 1)", "rows.(id + $random() * 2)", R"($count(ids.{"r": /a/}))", "($n := 0; $n := 1; ids.($n + 1))"});
}

TEST_CASE("remember-walks") {
  check("remember-walks",
        {"$map(rows, function($row, $i, $all) { $row.id / $sum($all.id) })", "rows.$max(%.ids)",
         "ids.($id := $; $$.**[id = $id])", "rows.($k := k; id = $max($table[k = $k].id))",
         "rows.($k := k; $table[k = $k]^(>id)[0])", "rows.($k := k; $ok := ok; $count($table[k = $k and $ok]))",
         R"(($s := $pad("", 300, "é"); ids.$substring($s, $, 1)))"},
        {"rows.($id := id; $sum($table[id > $id].id))", "rows.($k := k; $table[k = $k]^(>id).{'id': id})",
         R"(($s := $pad("", 300, "e"); ids.$substring($s, $, 1)))",
         "$map(rows, function($row, $i, $all) { $sum($all.$random()) })"});
}

TEST_CASE("uniform-predicates") {
  check("uniform-predicates",
        {"($i := 2; rows[$i])", "rows[[1..3]]", "ids[[1..30]][[2..$count($$.ids)]]", "(rows.id)[[0..18]]"},
        {"rows[id]", "rows[$floor($random() * 3)]", "($i := 0; rows[$i := $i + 1])"});
}

TEST_CASE("joins") {
  check("joins",
        {"ids.($id := $; $$.rows[id = $id])", "ids.($id := $; $$.rows[ok and id = $id and id > 2])",
         "rows.($k := $lowercase(k); $$.rows[$lowercase(k) = $k])", "ids.($id := $; $$.rows[$id in tags])",
         "ids.($ids := [$, 3]; $$.rows[id in $ids])", "rows[id in $$.ids]",
         "rows.($r := 'Row/' & id; $$.rows['Row/' & id = $r])", "ids.($id := $; $$.rows[$id + 1 = id and ok])",
         "ids.($id := $; $$.rows[id = $id or ok and $id in tags])",
         "$reduce(rows, function($all, $row) { $row.id in $all.id ? $all : $append($all, $row) }, [])",
         "rows@$a.rows@$b[$a.id = $b.id].$b.k",
         "$map(ids, function($id) { $filter(rows, function($row) { $row.id = $id }) })",
         "($half := function($n) { $floor($n / 2) }; ids.($id := $; $$.rows[$half(id) = $id]))",
         "($f := function($n) { $n = 0 ? 0 : $f($n - 1) }; [-5..5].($k := $; $$.rows[$k >= 0 and id = $f($k)]))",
         "($f := function($n) { $n = 0 ? 0 : $f($n - 1) }; ids.($k := $; $$.rows[id in [4, 5] and $f(id - 4) = $k]))"},
        {"($id := 3; rows[id = $id])", "ids.($id := $; $$.rows[id = $id or ok])", "ids.($id := $; $$.rows[id > $id])",
         "ids.($id := $; $$.rows[id = $id * $random()])", "ids.($id := $; $$.rows[$random() < 2 and id = $id])",
         R"(ids.($id := $; $$.rows[id = $id and $eval("$id := 1")]))",
         "($spin := function($n) { $spin($n) }; ids.($k := $; $$.rows[id = $k + 50 = true and $spin(id) = $k]))"});
}

TEST_CASE("gathering") {
  check(
      "gathering",
      {"ids.($sku := $; $$.rows.lines[sku = $sku])",
       R"(($all := [1..8].{"orders": [1..500].{"lines": [{"sku": $}]}}; [1..8].($sku := $; $all.orders.lines[sku = $sku])))"},
      {"ids.($sku := $; $$.rows.lines[sku + 1 = $sku])", "ids.($sku := $; $$.rows.lines[sku = $sku][0])"});
}

TEST_CASE("lasting-work") {
  check("lasting-work",
        {"$table[id = $$.o.a].k", "$table[$lowercase(k) = $$.o.k]",
         "$filter($table, function($row) { $row.id = $wanted })", "o.a in $table.id",
         "$lookup($table{k: id}, rows[0].k)", "($by := $table{$string(id): $}; ids.$lookup($by, $string()))"},
        {"$table[id + $$.o.a = $wanted]", "$table[id + $wanted = $$.o.a]", "$table[id + $millis() = $$.o.a]",
         "$table.(id * $wanted)", "$count($table.$random())", "$table.{'n': id % 0} = o",
         "$table.{'r': /a/}[0].r('a').match", "($all := $table.{'id': id}; o in $all)"});
}

TEST_CASE("updates-in-place") {
  check("updates-in-place",
        {"$reduce(ids, function($all, $id) { $append($all, $id) }, [])",
         "$reduce([1..40], function($all, $id) { [$all, $id] }, [])",
         R"($reduce(rows, function($text, $row) { $text & $row.k }, ""))",
         "$reduce(rows, function($all, $row) { $merge([$all, {$row.k: 1}]) }, {})",
         "$reduce(rows, function($all, $row) { [$all, {$row.k: 1}] ~> $merge() }, {})",
         R"($reduce(rows, function($s, $row) { {"all": $merge([$s.all, {$row.k: 1}])} }, {"all": {}}))",
         R"($ ~> |o|{"b": 2}|)"},
        {"$append(ids, 1)", R"(($all := {"a": o}; [$merge([$all, o]), $all]))",
         R"(($ ~> |o|{"b": 2}|).rows[0] in rows)"});
}

TEST_CASE("projection") {
  check("projection",
        {"o.a", "$count(rows)", "*.id", "[*.lines.sku, rows.k]", "$map(rows, function($row) { $row.id })",
         "($check := function($all) { $all.o.a > 0 }; [$check($$), $ ~> $check, $map([$], $check)])"},
        {"$", "*", "$keys()", R"($eval("o"))",
         "($f := function($all, $n) { $n = 0 ? $all.o : $f($all, $n - 1) }; $f($, 1))",
         "$map([1], function($all)<o-n?> { $all.o })"});
}

TEST_CASE("an optimisation spends no limit that the plain evaluator stays within") {
  const std::string json = document().to_json();
  // Nothing gets past the first test, so the plain evaluator never evaluates what follows it.
  for (const std::string costly : {"$deep(id)", "$count([0..id * 1000])", R"($length($pad("", id * 400000)))"}) {
    CAPTURE(costly);
    const auto around = [&](std::string_view before, std::string_view after) {
      std::string source = "($deep := function($n) { $n = 0 ? 0 : 1 + $deep($n - 1) }; ";
      source.append(before).append(costly).append(after).append(")");
      return outcome(source, {.max_depth = 5, .max_sequence = 100, .max_memory = 1 << 20}, json);
    };
    CHECK(around("ids.($k := $; $$.rows[k = $k and ", " in [$k]])") == "missing");
    CHECK(around("ids.($k := $; $$.rows[k != $k = false and ", " = $k])") == "missing");
    CHECK(around("rows^(id, ", ")[0].id") == "0");
  }
}

TEST_CASE("slices keep little alive") {
  const Options options{.limits = {.max_memory = 12 << 20}};
  const std::string rows = jsonata::compile(R"({"rows": [1..1500].{"id": $}})").evaluate().to_json();
  const auto result_of = [&](std::string_view source) { return jsonata::compile(source).transform(rows, options); };
  CHECK(result_of("$sum([1..16].($n := $; $count([$n..100000][[0..79999]])))") == "1280000");
  CHECK(result_of(R"(($f := function($l, $n) {
    $count($l) < 2 ? $n : $f($l[[1..$count($l) - 1]], $n + $count([1, 2, 3, 4].($k := $; $l[id = $k])))
  }; $f(rows, 0)))") == "10");
}

TEST_CASE("an array gets an index at its third search, if it has eight items") {
  const auto searches = [](std::size_t count, std::size_t items) {
    return is_used("joins", "($all := [1.." + std::to_string(items) + "]; [1.." + std::to_string(count) +
                                "].($k := $; $all[$ = $k]))");
  };
  const std::size_t count = engine::threshold(3, 2);
  const std::size_t items = engine::threshold(8, 2);
  CHECK(searches(count, items));
  CHECK_FALSE(searches(count - 1, items));
  CHECK_FALSE(searches(count, items - 1));
}

TEST_SUITE_END();

}  // namespace
}  // namespace jsonata::testing
