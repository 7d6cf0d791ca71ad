// Templates in which an optimisation would change the answer if it evaluated something early, kept something too long
// or took two values for one. See grammar.mjs. They run on the same documents as those of optimised.mjs.

export const traps = {
  optimised: `
    3 ‹guarded›
    2 ‹evaluated›
    1 ‹calledBack›
    3 ‹compared›
    1 ‹gathered›
    1 ‹changing›`,

  // $f ends only on a whole number from 0 up, and a test in front keeps it from any other.
  guarded: `
    4 (‹countdown›; [‹3, -1, 2, 1|2, 2, 0, -2, 1|-1, -1, -1, 4|1, 0, 2, 3›].($k := $; ‹$$.rows|$$.rows|$$.o.rows|$$.rows[ok]›[‹guardedTest›].id))
    2 (‹countdown›; ([2, -1, 0, 1])@$k.$$.rows‹||#$i›[‹guardedTest›].id)
    2 (‹countdown›; $map([1, 3, -1, 0], function($k) {$filter(rows, function($q) {‹$k >= 0 and $q.id = $f($k)|$q.id in [1, 2, 3] and $f($q.id - 1) = $k|$k >= 0 and $q.id in [2, 5] and $f($q.id - 2) = $f($k)›}).n}))
    2 [1..4].($k := $; [0, 3, -1, 1, 2, -2, 4, 1, 5][‹$ >= 0|$ > 0|$ in [0..9]|$k > 0 and $ >= 0› and (‹countdown›; $f($)) ‹=|=|in› $k])
    1 [0..3].($k := $; $$.rows[‹ok|$k > 9|k = "none"|$k = 9|id > 9› and ‹id = $count([1..$k * 900])|$length($pad("", id * 900)) = $k|id = $error("early")|$error(k) = $k|id = $k + "x"›].id)
    2 ($g := function($rs, $k) {$rs[‹$k != -1 and ||n != -1 and ›‹f(n)|$lookup($, "f")(n)› = $k]}; $q := [0..‹2|9›].{"n": 9 - $, "f": function($n) {$n}}; $r := [0..‹3|9›].{"n": $, "f": function($n) {‹$g($q, 9 - $n).n|$g($q, $n).n|$count($g($q, $n))|$n›}}; [‹-1|-1, -1|2›, 3, 1, 9, 0].$g($r, $).n)`,
  countdown: `
    2 $f := function($n) {$n = 0 ? 0 : 1 + $f($n - 1)}
    1 $f := function($n) {$n = 0 ? 1 : $n * $f($n - 1)}
    1 $f := function($n) {$n = 0 ? 1 : $f($n - 1)}
    1 $f := function($n) {$n = 0 ? 0 : $sum($map([$n - 1], $f)) + 1}`,
  guardedTest: `
    3 $k >= 0 and ‹id = $f($k)|$f($k) = id|id in [$f($k), 5]|$f($k) in [id, 1]|ok and id = $f($k)›
    2 ‹$k in [0..4]|$k != -1 and $k != -2|($k >= 0 or ok) and $k > -1› and id = $f($k)
    2 ‹id in [1, 2, 3]|ok and id in [1, 4]|(id = 1 or id = 5)› and ‹$f(id - 1) = $k|$k = $f(id - 1)|$f(id - 1) in [$k, 2]›
    1 id = $k and $f($k) ‹>|=› 1`,

  evaluated: `
    3 (‹|$eval("0"); |[1..3].$eval($string($)); ›‹["id", "n"]|["k", "id", "s"]|["id", "ok", "n", "id"]|["id", "id + 1"]›.$eval("[0..‹3|5›].($k := $; ‹$count($$.rows[" & $ & " = $k])|$$.rows[" & $ & " = $k].id|$count($$.rows[$k in " & $ & "])›)"))
    2 (‹|$eval("0"); ›‹["ns", "ss"]|["rows.id", "ns", "rows.n"]|["rows", "o.ns"]›.$eval("($x := $$." & $ & "; [0..4].‹($ in $x)|($k := $; $count($x[$ = $k]))›)"))
    2 [1..4].($k := ‹0|$›; $$.rows[‹|ok and ›id ‹=|=|in› $k and $eval("$k := ‹$k + 1|id + 1|3›")].id)
    1 ($e := $eval; $g := function($s) {$eval($s)}; [1..4].($k := 0; [$$.rows[id = $k and ‹$e|$g›("$k := $k + 1")].id, $k]))
    1 [1..4].($k := 0; $$.rows[id = $k and ($ ~> |$|{"x": $k := $k + 1}|)].id)
    1 rows.($r := $; $eval("$$.rows[‹id = $r.id|k = $r.k|ok and id = $r.id›].id"))`,

  // A callback that takes its context from where it was written.
  calledBack: `
    3 ‹|o.|rows.|rows[0].›$map([1‹|, 2›], function($q) {$‹map|map|filter›([1], function($o)<‹o-n?|o-n|(oa)-n?|x-n›:x>{$o.‹field›})})
    2 ‹|o.|rows.›($f := function($o)<‹o-n?|o-n|x-n›:x>{$o.‹field›}; ‹$map([1], $f)|function() {$map([1], $f)}()|$f(1)|[1, 2].function() {$map([1], $f)}()|$$.o.$f(1)›)
    1 ‹o|rows|ns›.$map([1], function($q) {$map([1], function() {$‹string|keys|spread|boolean›()})})
    1 ($exists := function($x, $y)<x-x>{$x.ok}; rows.(‹$$.id|1|$$.nothing› ?? "no"))
    2 ($f := function($x) {$random()}; $count($distinct([1..5].‹$reduce([[1], $f], $map)|$map([1], $f)|$reduce([[1], $f], $map(?, ?))|([1] ~> $map($f))|$reduce([{"a": 1}, $f], $each)›)))
    1 ($f := function($s) {{"match": $string($random()), "start": 0, "end": 1, "groups": [], "next": function() {()}}}; $count($distinct([1..5].‹$match("a", $f)|$match("a", function($s) {{"match": "", "start": 0, "end": 0, "groups": [], "next": $f}})[1]|("a").$match($f, 1)›.match)))`,

  // Values that are alike and yet not the same one.
  compared: `
    4 (‹shared›; $y := $map([1‹|, 2›], function($i) {‹again›}); $count($filter([1..‹6|9|20›], function($i) {‹again› in $y})))
    3 (‹shared›; $y := $map([1..‹3|6|9›], function($i) {‹again›}); ‹$count($distinct($y))|$y[0] = $y[-1]|$map($y, function($q) {$q in [$y[0]]})|$map($y, function($q) {$q in $y})|$map($y, function($q) {$q = $x})›)
    3 ($x := [1..‹2|3|6›].{"r": ‹made›}; ‹$x[0] = $x[1]|$x[0] != $x[-1]|$x[0].r = $x[1].r|$x[0] = $x[0]|$count($distinct($x))|$count($distinct($x.r))|$x[0].r in $x[1].r|$x[0].r in $x.r|$x[1] in $x›)
    2 ($q := ‹made›; $x := [1..‹2|5›].‹[$q]|{"r": $q}|$append([], $q)|($q)|$lookup({"r": $q}, "r")›; ‹$x[0] = $x[1]|$count($distinct($x))|$q in $x|$x[0] in $x[[1..4]]›)
    1 ($g := function($f) {$f}; $f := ‹$sum|/a/|function() {1}|$g($sum)›; $y := [$g($f), $f]; $count([1..‹5|9›][‹$g($f) in $y|$g($f) = $y[0]|$f in $y|$y[0] = $y[0]›]))`,
  shared: `
    3 $x := $append(‹[1..20]|[1, 2]|ns|[0 / 0, 1]|[[1], [2]]›, 1)
    2 $x := ‹ns.($ + 1)|rows.id|[1..20].$|[1, 2].(0 / 0)|rows[id > 0]›
    1 $x := ‹ns|rows|[1, 2, 3]|{"a": 1}|o|[]›`,
  again: `
    3 $append($x, ‹[]|[]|$i < 0 ? 1 : []|nothing|1|$i < 4 ? [] : 1›)
    2 ‹$x|$x.$|$x[]|[$x]|[$x, nothing]|($x)[true]|$x^(1)|{"a": $x}.a|($q := {"a": $x}; $q.a)|$i.($x)›
    2 ‹[1, 2, 3]|{"a": 1}|$keys($$)|$reverse($x)|$$.ns.$|$merge([$$.o])|[[1], $x]›`,
  made: `
    3 ‹0 / 0|[0 / 0]|{"n": 0 / 0}|[[1, 5 % 0]]|$$.ns.($ % 0)|$append($$.ns, 0 / 0)›
    3 ‹/a/|$sum(?)|$substring(?, 1)|function() {1}|($sum ~> $string)|$sum|[/a/]|{"f": $sum(?)}|/a/("a").next›
    1 ‹$$.o|$$.ns|[1]|{"a": [1]}|$keys($$)|$$.rows.id›`,

  // Some items lack the field that the predicate is on.
  gathered: `
    3 [‹1, 2, "x"|0, 1, 2, 3|1, 1, 1, null|2, 3, 1, [1]›].($w := $; $$.‹rows.nothing|rows.a|rows.a.a|rows.a.b|o.a.a|rows.id›[‹id|a|$|a.a› ‹=|=|in› ‹$w + 1|$w|-$w|[$w * 2]›])
    1 ($x := rows.{"rows": ok ? [$, $$.o]}; [1, 2, 3, ‹0|"x"›].($w := $; $x.rows[‹|ok = true and ›id = $w + 0].k))`,

  // A transform changes objects that a function has already looked at.
  changing: `
    2 ($x := o ~> |$|($r := $; $f := function() {‹$r.id + 1|$sum([$r.id, 1])|$r.id & ""|$count($keys($r))›}; {"f": $f, "was": $f(), "id": 50})|; [$x.was, $x.f()])
    1 ($ ~> |rows|($r := $; {"id": $count([1..3].($k := $; $$.rows[id = $k])) + $count([0..3].($k := $; [$r, $r, $r][id = $k]))})|).rows.id
    1 ($ ~> |$.($r := $; rows.($q := $; $q))|{"id": id + $sum($$.rows.id)}|).rows.id`,
};
