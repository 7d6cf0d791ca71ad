// Templates in the shapes that the optimisations look for, and in shapes that only resemble them. See grammar.mjs.
// They run on documents whose arrays are long enough for an index to be built.

export const optimised = {
  optimised: `
    3 ‹projected›
    4 ‹hoisted›
    5 ‹joined›
    4 ‹accumulated›
    1 ‹constant›
    1 ‹descended›
    3 ‹lasting›
    2 ‹remembered›
    2 ‹followed›
    5 ‹everyday›
    1 ‹sliced›`,

  // The parts of everyday mappings that have nodes of their own.
  everyday: `
    4 ‹|||$.|$$.|o.|rows.|rows[0].›‹hops›‹||||[]|.{"v": $}|.$count($)|.[$]›
    2 ($r := ‹$|o|rows|a|nothing|rows[0]|rows.{"a": a[], "o": [[id]], "rows": $$.rows.id}|rows.[a]|1›; $r.‹hops›)
    3 ($x := ‹any›; ‹rows|rows|o|a|nothing|rows.a|[rows, [o], 1]›[‹field› ‹=|!=|<|>=› ‹$x|$x.id|$$.id|$$.k|$$.ns|2|"x"|null|true›]‹|.id|.a|[0]|[]|.a.a›)
    3 rows.(‹joinable› & ‹joinable› & ‹joinable›‹|| & k| & id & "."›)
    2 rows.{"id": id, "x": ‹field›.‹field›, "2": ‹hop›, "y": ok ? n, "1": ‹any @record›}‹|.*|.x|.$keys($)›
    2 ‹rows|rows.a|o|[[rows]]›.{‹k|s|id|nothing|$string(id)|"_jsonata_" & "lambda"›: ‹n|nothing|$|a|1 / 0 + s›}
    1 rows.$exists(‹hops›)
    1 rows.[$not($exists(‹any @record›))‹||, $map([1], $exists)›]
    2 $map(rows, function($r) {‹|ok ? ›$‹count|sum|join|string|substring|append|lookup|keys|split|filter›(‹$r.a|$r.s|$r.id|$r|ns›‹||, $r.id|, $r.k|, $boolean›)})
    1 ($q := {"a_rather_long_key_1": 1, "a_rather_long_key_2": 2, "a_rathXr_long_key_1": 3, "eight_01": 4, "eight_02": 5, "": 6, "sevenXa": 7}; $q.‹a_rather_long_key_1|a_rather_long_key_3|a_rathXr_long_key_1|eight_02|eight_03|sevenXa|sevenYa›)`,
  // Written out, since a hole after a dot may get parentheses.
  hops: `
    2 ‹hop›
    4 ‹a|o|rows|ns|nothing›‹||[0]|[1]|[-1]|[ok]|[true]|[id > 1]|[0][0]›.‹a|o|id|k|nothing›‹||[0]|[-2]|[$ = 1]|[true]|[1 + s]›
    2 ‹a|o|rows›‹||[0]|[k = "x"]›.‹a|a|o›‹|||[0]|[true]›.‹a|id›‹||[0]|[$$.id]›`,
  hop: `
    3 ‹a|o|id|k|rows|ns|nothing›‹||[0]|[1]|[-1]|[-2]|[5]›
    2 ‹a|o|id|rows|ns|nothing›[‹ok|true|id > 1|$ = 1|k = "x"|$$.id|0.5|nothing|1 + s|[0, 1]›]‹||[0]|[true]›`,
  joinable: `
    6 ‹k|s|id|n|nothing|"-"|""|"é"›
    2 ‹a|ok|null|-0|1e15|0.1 + 0.2|1 / 0|9007199254740993|$pad(k, 200)|"\\ud83d"|"\\udc4b"|$string›`,

  sliced: `
    3 ‹sliceable›[[‹0|1|2|-1|id|nothing|1.5|s›..‹3|7|40|$$.id|$count($$.ns) - 1|-1|1e8›]]‹|[0]|[[1..9]]|.a|[]|^($)›
    2 ($f := function($rs, $x) {$count($rs) = 0 ? $x : $f($rs[[1..$count($rs) - 1]]‹|[]›, $append($x, $rs[0]))}; $count($$.ns) > 1 ? $f($$.ns, []))
    2 ($x := ‹sliceable›; $y := $x[[1..‹4|30›]]; [‹$y = $x[[1..4]]|$append($y, 1)|$append($x, 1)|{"y": $y}|$distinct([[$y], [$y]])›, $y])`,
  sliceable: `
    1 ‹ns|rows|ss|(rows.id)|(rows.a)|(rows.{"id": id})|[0..20]|(ns.($ % 0))|(rows.[a])›`,

  // $table is a binding, with the same members as the input.
  lasting: `
    3 $table.rows[‹id|k|n|a|a.a|$lowercase(k)|id + 1|id + $$.id|id + $table.id|$string(ok)› ‹=|=|in› ‹$$.id|$$.k|$table.k|$$.ns|$$.a|$$.o.id›‹|| and ok| or k = $$.k›]‹|.id|[0].n|.k[]›
    1 $table.rows[‹ok|n > 1|id < $$.id|$$.ok|s < "m"› and ‹id = $$.id|$$.id in a›].n
    1 rows.($r := $; $table.rows[‹joinTest›].id)
    1 $filter($table.rows, function($q) {$q.‹id|k|a› = $$.‹id|k|n›}).n
    2 ‹id|k|n|s|o|rows[0]› in ‹$table.ns|$table.ss|$table.rows.id|$table.rows.a|$keys($table)|$table.rows[ok].k|$table.rows›
    3 ($x := ‹ofTable›; ‹$x|[$x]|$x[0]|$x.*|$lookup($x, k)|$x = $x|$append($x, id)|$merge([$x, o])|[$x.a, $x[id = $$.id]]|ns.$x|$x ~> $type()›)
    2 ‹ofTable› ‹=|!=|in|&› ‹ofTable›
    1 ($x := ns.{"v": ‹ofTable›}; [$x[0] = $x[1], $count($distinct($x)), $x[0].v])
    1 ‹ofTable› ~> |‹$|*›|{"z": 1}|`,
  ofTable: `
    3 ‹$table.rows{k: id}|$table.rows{k: $}|$table.rows{k: {"n": n, "a": a[]}}|$keys($table)|$table.rows^(id).k|$table.ns.[$]|$table.rows.{"id": id, "c": [1]}|$table.rows[0].a[]|$table.rows.a|$table.ns.($ % 0)|$table.ss.$match(/./)|$table.rows.{"f": /a/}|$table.rows#$i.[$i, k]›
    2 $table.‹any @record›
    1 $table.rows.‹any @record›`,

  remembered: `
    3 rows.($k := ‹k|id|ok|a|n|s|$|$string(a)›; ‹$max|$sum|$count›($$.rows[‹k|id|ok|a› ‹=|!=|in› $k].‹n|id›))
    2 rows.($k := ‹k|id|ok›; $r := ‹$|$$.o|ok|ns›; $$.rows[‹k = $k|id != $k|id > $r.id|ok = $r›]^(‹|>›‹id|n›)‹[0]|[0]|[-1].id||.a|[0].{"k": k}|[0].a[]›)
    1 ($x := rows.($k := ok; $$.rows[ok = $k]^(id)[0]‹|.{"n": n}|.[[n]]|.{"n": 0 / 0}›); [$x[0] in $x[[1..9]], $count($distinct($x))])
    1 rows.($k := id; $y := $count($$.ns[$ > $k]); $k := 1; [$y, $sum($$.rows[id = $k].id)])
    1 rows.($k := id; $f := function($q) {$q.id > $k}; $count($$.rows[$f($)]))
    2 $reduce(rows, function($rs, $r) {$r.‹id|k|n|a|ok› in $rs.‹id|k|n|a|ok› ? $rs : $append($rs, ‹$r|$r|[[$r]]|{"id": $r.a, "k": $r.k}›)}, ‹[]|nothing|o›).id
    2 ($s := ‹s & "é👋" & k|$join(ss, "ü")›; [‹0..9|3, 2, 1, 0, 7, 6|-1, -2, 30, 4, 4›].[$substring($s, $‹|, 1|, 2›), $length($s‹|| & "é"›)])`,

  // The input goes through functions of the user's, which decides how much of it must be read.
  followed: `
    4 ($f := function($r‹||, $x›)‹|||<o>|<x-x?>› {‹body›}; ‹$f($)|$f($$)|[$f(o), $f(rows[0])]|$f(o, rows)|$f($f(o))|o ~> $f|o ~> $f(rows)|$map(rows, $f)|$filter(rows, $f).k|rows.$f($)|$f(?)(o)|o ~> ($f ~> $f)›‹||.id|.o.n›)
    1 ($g := function($r) {‹body›}; $f := function($q) {[$g($q.o), $g($q.rows[0])‹|.k›]}; $f($))
    1 ($f := function($r) {function($q) {[$r.‹field›, $q.‹field›]}}; ‹$f(o)($)|$map(rows, $f(o))|($g := $f(o); $x := $f($); $g(o))›)
    1 ($f := function($r, $i) {$i = 0 ? $r.‹field› : $f(‹$r|$r.o|$r.rows›, $i - 1)}; $f($, ‹0|1|2›))
    1 ($f := function($r) {$r.id}; ‹ok ? |›$f := function($r) {$r.k}; $f(o))
    1 $‹map|filter›(rows, function($r, $i, $rs) {‹$rs[0].k|$rs[$i + 1]|$count($rs)|$r.id = $rs[-1].n›})`,
  body: `
    3 $r.‹field›
    1 ‹$r|$r.o|[$r, $x]|$keys($r)|$r.id > 1|$string()|($r := $r.o; $r.n)|$r ?? id|$x.k›
    2 ‹any +r›`,

  projected: `
    2 {"x": ‹field›.‹field›, "y": rows[‹index›].‹field›, "z": ‹value›}
    2 rows[‹boolean @record›].‹field›
    1 rows[‹field›].{"k": k, "up": %.‹field›, "all": ‹$|*|$keys($)|$string()|$count($)|$eval("n")|$$.o›}
    1 $‹count|exists|boolean|type|keys|string|distinct›(‹rows|o|rows.a|rows[id > 2]|o.a|$|rows[0]›)
    1 [o.‹field›, ‹o|rows|a› ‹=|in|and|&|?› ‹o|rows[0]|b›]
    1 ($r := ‹o|$|rows[0]|rows›; [$r.‹field›, ‹any +r›])
    1 rows^(‹|>›‹field›)‹[0]|[-1]|›.‹field›
    2 ‹*|o.*|rows.*|*.*|$.*[0]|*[ok]|a.*|[*, o]›‹.id|.a.a|.o.k|[id > 1].n|.*.id| ~> $count()|.$count(*)›
    1 {"x": *.‹id|a|o.n›, "y": ‹o.k|rows[0]|o.*.k|a.a.a|$count(rows.a)›}
    1 rows{k: ‹field›}‹|.x|.*›`,

  hoisted: `
    2 rows.(‹number @record› ‹+|/|>› $‹sum|max|count|average›($$.‹ns|rows.n|rows.id|rows[ok].id›))
    2 rows[‹number @record› ‹>|=|<› $$.‹number @record›].id
    2 rows.{"k": k, "v": $$.‹any @record›}
    1 rows.(ok ? $$.‹value @record› : id)
    1 ($x := ‹any›; ns.[$, $x‹|[]|[0]|.a|.[a]›, ‹any @number +x›])
    1 $map(ns, function($n) {‹number +n› + $‹sum|count›(‹numbers›)})
    1 $map([1..3], function($i) {$$.rows[id > $i].(id + $count($$.ns[$ > $i]))})
    1 ($n := 0; ns.($n := $n + 1; $count($$.ns[$ > $n])))
    1 ($n := 1; $f := function() {$$.ns.($ * $sum([$n, 1]))}; $x := $f(); $n := ‹number›; [$x, $f()])
    1 rows#$i.($$.ns[$i] & $$.ss[‹index›] & $count($$.rows[id = $i]))
    1 ($x := ns.{"v": $$.‹o|ns|rows[0]|{"a": 1}|[[1]]|ns.[$]›}; [$x[0].v in $x[1].v, $x[0] = $x[1], $count($distinct($x))])
    1 ($x := ns.‹{"a": 1}|$merge([$$.o])|$$.{"a": id}|$$.$spread(o)[0]›; $x[0] in $x[[1..3]])
    1 rows^(n * $count($$.‹field›), $$.‹field›).id
    2 ‹rows|ns|ss|rows.a›.‹displaceable›
    2 $map(‹rows|rows|ns|[rows, ns]|rows.{"n": n}›, function($r, $i, $rs) {‹|$i + ›‹walk›})
    2 ($f := function($rs) {‹walk›}; ‹[$f(rows), $f(rows), $f(ns), $f(o), $f(rows[ok]), $f(rows)]|rows.$f(a)|rows.$f($$)›)
    1 ($f := function($rs) {‹walk›}; ($ ~> |rows|{"n": $f(‹$$.rows|[$]|$›), "id": $f($$)}|).rows.[n, id])
    1 $reduce(ns, function($rs, $n) {$append($rs, [‹walk›, ‹walk›])}, ‹[]|ns|rows›)
    2 ‹rows|rows|rows|rows.a|rows[ok]|o.*›.[‹walkUp›, id]
    1 rows[n < ‹walkUp›].id`,
  walk: `
    4 $‹sum|max|min|count|average›($rs‹|.n|.id|.a|[ok].id|[n > 1]|.rows.id|[id = $$.id].n|.(n * 2)|^(id)[0].id|.n[]|.$count($rs)›)
    1 $rs‹|.n|.id› ~> $‹sum|sum()|max()|count›
    1 ($sum($rs.id))‹|[0]|[1]›`,
  walkUp: `
    1 $‹sum|max|count›(%‹.rows.id|.rows.n|.ns|.id||.a|.rows[ok].n|.%.ns›)`,
  // Calls that take the context only if their arguments do not fit without it.
  displaceable: `
    1 $‹string|round|toMillis|fromMillis|formatBase|pad|substring|split|lookup›($$.‹id|n|s|k|ok|nothing|o›‹||, 1|, "x"|, true|, /x/|, $$.n|, "x", "y"|, 1, 1|, "x", 1›)
    1 ($$.‹id|s|ok|nothing› ~> $‹string|round|pad|replace|match|formatNumber›(‹|1|"x"|/x/|"x", "y"|"x", 1›))`,

  joined: `
    3 rows.($r := $; $$.rows[‹joinTest›]‹.id|.id|[0].n|.k[]|[-1].s| ~> $count()›)
    3 rows@$r.rows‹|||#$i›[‹joinTest›].‹[$r.id, id]|n|{"l": $r.k, "r": k}›
    2 rows@$r.rows@$q[$r.‹id|k|a|n› = $q.‹id|k|a|n›‹|| and $r.n < $q.n| or $q.ok›]‹.[$r.id, $q.id]|.$q.n|{$r.k: $q.id}›
    2 ($rs := ‹records›; $map(rows, function($r) {$rs[‹joinTest›].id}))
    1 ($f := function($rs, $x) {$rs[‹id|k|a› = $x].n}; [ns.$f($$.rows, $), ss.$f($$.rows[ok], $)])
    1 ns@$n.rows[‹id|n|a› = $n].k
    3 ($f := function($r, $w, $z) {$$.rows[‹joinTest›].id}; [rows.$f($, "id", ‹1|0|id|"x"›), rows.$f($, ‹"n"|"id"|k›, ‹2|-0|nothing|[1]›)])
    1 rows@$r#$z.$$.rows‹|#$w|#$z›[‹joinTest›].id
    2 ($f := function($r, $w) {$filter($$.rows, function(‹$q|$q, $i|$q, $i, $rs|$q, $q|$i, $q|$q, $w›) {‹$q.id|$lookup($q, $w)|$q.id + $i|$q.id & $w|$count($rs)› = $r.id}).n}; [rows.$f($, "id"), rows.$f($, "n")])
    1 rows.($r := $; ‹$$|$$|$$.o|$r›.**[‹joinTest›]‹.id|[0].k|#$i.$i›)
    1 $map(rows, function($r) {$single(rows, function($q) {$q.‹id|id|k|n› ‹=|=|in› $r.‹id|id|k|a›}).n})
    1 rows@$r.rows@$q[‹$q.id in $r.a|$r.id in $q.a|$q.k in [$r.k, $r.s]|$r.n in $q.a.a›].[$r.id, $q.id]
    1 ns.($n := $; $count($$.‹ns|ss|rows.a|rows.id›[$ = $n]))
    1 $map(rows, function($r) {$count($filter(rows, function($q) {$q.‹id|k|a› = $r.‹id|k|a›}))})
    2 $map(rows, function($r) {$filter(rows, function($q) {‹|$q.ok and |$q.n > 1 and |$q.id < $r.id and |id and |$q.a[$ = $q.id + 1] and |$map($q.a, function() {$q.n * 2}) and ›‹$q.id|$q.id + 1|$length($q.s)|$q.a[0]|($x := $q.id; $x)› = $r.id}).n})
    3 rows[‹id|n|k|s|a|ok|$› in $$.‹ns|ss|rows.a|rows.id|rows[ok].k|rows|rows[id > 1]›].id
    2 ($x := ‹list›; ‹ns|ss|rows.a|rows.n›[‹$ in $x|$not($ in $x)|$ in $x and $ != 1›])
    1 ($r := rows{k: n}; ss[$ in $keys($r)])
    1 ‹ns|ss|rows.a›[$ in [0, 1, 2, 3, "x", "y", null, true, 1.5, -0, "1"‹|, [4]|, {}|, $$.id›]]
    1 $distinct(‹list›)
    1 ($r := $merge([1..‹9|20|40›].{"k" & $ % 17: $, $string(40 - $): 0}); [ns.$lookup($r, "k" & $), $r.k3, $keys($r)])`,
  joinTest: `
    4 ‹id = $r.id|k = $r.k|$r.id = id|n = $r.n|a = $r.a|id = $r.n|s = $r.k|ok = $r.ok|a.a = $r.id|$r.nothing = id›
    2 ‹id = $r.id|k = $r.k› ‹and|and|or› ‹boolean @record +r›
    1 ‹boolean @record +r› and id = $r.id
    2 ‹id = $r.id|ok and k = $r.k|(n = $r.id or s = $r.k)|n > 1 and id = $r.id|$r.id in a› or ‹k = $r.k|n = $r.id|id + 1 = $r.id and ok|(id in $r.a)|$r.ok and id = $r.n›
    2 ‹ok|a|n > 2|id + 1 < 4|s < "m"|(ok or n > 1)|$length(s)|1 / id|k = "x" and n >= 0|ns[0] > 0|s ~> $length() > 1› and ‹id = $r.id|$r.k = k|(id = $r.id and ok)›
    1 ‹any @record› and k = $r.k
    2 ‹||ok and ›‹id + 1|"k" & k|id * 2 - n|s & $r.k|1 / id|$r.id + 1|$r.k & ""|id + $r.n› ‹=|=|in› ‹$r.id|$r.k|id|k|"k" & $r.k|$r.a›‹|| and ok| = true›
    2 ‹||ok and |n > 1 and ›‹id|k|a|n|a.a|(id + 1)› in ‹$r.a|$r.id|[$r.id, $r.n]|[$r.k, $r.id, $r.k, null]|[$r.a]|[$r.id, $r]›‹|| and ok| and k = $r.k›
    2 ‹||ok and |n > 1 and ›$r.‹id|k|n|a› in ‹a|a|id|ns|a.a|a.id|[id, n]|[k, a]|[id..3]|$›
    2 ‹$lookup($, $w)|id + $z|(n > $z)|($y := $z; id * $y)|k & $w|$lookup($, $r.k)|id * $r.id|(1 / $z > id)› ‹=|=|in› $r.‹id|n|k|ok›
    1 ‹n > $z|id + $z < 4|s < $w|n > $r.n|($z ?? id)› and ‹id = $r.id|k = $r.k›
    1 $string(‹id|n|k›) = $‹string|round›($r.‹id|n|k›)
    1 ‹number @record› = ‹number @record +r›
    1 ‹id + 1|function() {n}()|$map([1], function() {id})|k & ""|$string(a)|-n|[id]› = $r.‹id|k|n|(id + 1)›`,
  list: `
    4 ‹ns|ss|rows.a|rows.k|rows.id|[ns, ss]|rows.[id]|rows.{"k": k}|rows.{"id": id, "ok": ok}|[0..20]›
    1 ‹numbers›
    1 ‹strings›`,

  accumulated: `
    3 $reduce(‹list›, function($x, $y) {‹appended›}, ‹[]|[]|ns|[[]]|nothing|a|[0]›)
    2 $reduce(rows, function($q, $r) {‹merged›}, ‹{}|{}|o|{"x": 1}|nothing›)
    2 $reduce(‹list›, function($s, $y) {‹$s & $y|$s & "," & $y|$y & $s|$s & $length($s)|$y ? $s & "." : $s|«{$s}{$y}»|($x := $s & "a"; $s & $length($x))›}, ‹""|s|"é"›)
    1 $reduce(‹list›, $append‹|, []›)
    2 ($ns := ‹[1, 2]|ns|$append(ns, 1)|ns.($ + 1)›; $rs := $reduce(ss, function($x, $y) {‹appended›}, $ns); [$count($ns), $rs, $ns])
    1 ($q := ‹{"x": 1}|$merge([o])›; [$reduce(rows, function($q, $r) {‹merged›}, $q).x, $q])
    1 ($x := ‹any›; $x := $append($x, ‹any +x›); $y := $x; $x := $append($x, ‹any +x›); [$count($y), $x, $y])
    1 ($s := s & k; $x := $s & "1"; $s := $s & "2"; $s := $s & $s; [$s, $x])
    1 ($f := function($i, $x) {$i = 0 ? $x : ($y := $i; $f($i - 1, ‹appended›))}; $f(‹small›, ‹[]|ns|nothing›))
    1 $reduce(ns, function($r, $n) {{"ns": $append($r.ns, $n), "s": $r.s & $n, "o": ‹$r.ns|$r.s|$count($r.ns)›}}, {})
    1 $reduce(ns, function($x, $n) {$append($x, function() {$count($x)})}, []) ~> $map(function($f) {$f()})
    1 ns.$reduce([1, 2], function($x, $y) {‹appended›}, [0])`,
  appended: `
    4 $append($x, ‹$y|[$y]|[[$y]]|$count($x)|$x[-1]|{"v": $y}|nothing›)
    1 $append($x, ‹any +y›)
    1 ‹$append($y, $x)|[$x, $y]|$x ~> $append($y)|$append($append($x, $y), $count($x))|$append($x, $y)[]›
    1 $y in $x ? $x : $append($x, $y)
    1 ($ns := $append($x, $y); ‹$count($ns) > 4 ? $x : $ns|$append($x, $count($ns))|$append($ns, $count($x))›)
    1 $count($x) < 6 ? $append($x, ‹$x|[[$x]]|{"x": $x}›) : $x`,
  merged: `
    4 $merge([$q, {‹$r.k|$string($r.id)|$r.s›: ‹$r.n|$r.id|$count($keys($q))|$lookup($q, $r.k) & "+"|$append($lookup($q, $r.k), $r.id)›}])
    1 ‹$merge([$q, $r])|$merge([$r, $q])|$merge([$q, {"id": $r.id}, $q])|$merge([$q, $r.a])|[$q, $r] ~> $merge()›
    1 ($x := $merge([$q, {$r.k: $r.id}]); $r.ok ? $x : $q)
    1 ($x := $merge([$q, {$r.k: $r.n}]); ‹$x|$x|[$x, $q][0]|$q.x ? $x : {}|$merge([$x, {"n": $q.x}])|$merge([$x, $r])›)
    2 {‹"o"|"o"|"1"›: $merge([$q.‹o|o|o[0]|o.o|*›, {$r.k: ‹$r.id|$lookup($q.o, $r.k) & "+"|$q.n›}]), ‹"n"|"0"›: ‹$count($q.n) + 1|$q.o.x|$count($keys($q.o))|$count($q.*)|$q.n.%.o.x|$q.$count(o.*)|$q[0].o.x|$q.n[$q.o.y]›}
    1 ($y := $q; $x := $merge([$q.o, {$r.k: 1}])‹|||[$q.o]| ?? 1|.x›; {"o": $x, "n": ‹$y.o.x|$q.n|1›})
    1 ‹$merge([$q, {$r.k: 1}]) ?? {}|($merge([$q, {$r.k: 1}]); $merge([$q, {"n": 1}])) ?: {}|[1, 2].$merge([$q, {$r.k: $}]) ~> $merge()›
    1 $r.id = 1 ? $merge([$q, {"was": $q}]) : $q ~> |$|{$r.k: $r.id}|`,

  constant: `
    1 ns.‹[1, [2]]|{"a": [1], "b": {}}|[]|{}|[[]]|[1..3]|(1 + 2)|("a" & 1)|{"a": 1, "a": 2}|{"2": 1, "1": nothing}›
    1 ‹[1, 2]|[[1], [2]]|{"a": [1]}|[]›‹[0]|[]|.$|.a|[$ > 1]|{"k": $}|^(>$)|#$i.$i|@$x.$x›
    1 [1, 2].({"a": {"b": 1}} ~> |a|{"b": b + 1}|)
    1 ‹boolean› ? ‹1 / 0|"a" + 1|-"a"|[1..1.5]|{1: 2}|1 < "a"|$length(1)› : ‹numberLiteral› ‹+|*|&|<› ‹numberLiteral›
    1 ‹rows|nothing|[]|[[]]|a›.({"x": 1, "y": ‹stringLiteral›})`,

  descended: `
    3 **[‹id = 2|k = "x"|a|ok|$ = 1|$type($) = "string"|0|-1|[0, 1]|id|id > 2|$exists(ns)›]‹|.id|.k|[0]|[]›
    1 ‹o|a|rows|$›.**‹.id|.a|.a[0]|[a].b|.*|#$i[$i < 3]›
    1 **[‹predicate @any›]
    1 $count(**.‹field›)`,

  // Long enough for a sort to change its method.
  longSort: `
    3 ($ns := [1..‹513|600|700›].(‹$ * 7919 % 1009|($ * 31 % 17 - 8) / 4|-$|$ % 2 * -0|($ % 7 - 3) * 1e300 / $›); ‹$sort($ns)|$sort($ns)|$sort($ns.$string())|$ns^(>$)|$ns#$i^($).$i›)
    1 [1..520].{"i": $, "n": ‹$ * 37 % 11|$ % 5 ? $ % 9 - 4|$ = 300 ? "x" : $ % 3›}^(‹|>›n).i`,
};
