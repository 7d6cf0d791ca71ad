// Templates for the language itself: operators, paths, constructors, blocks and functions. See grammar.mjs.

/** What can give a value of any one kind. @param {string} kind */
const control = (kind) => `
  2 ‹boolean› ? ‹${kind}› : ‹${kind}›
  1 ‹${kind}› ‹??|?:› ‹${kind}›
  1 (‹${kind}›)
  2 ‹record›.‹${kind} @record›
  1 ($n := ‹number›; $s := ‹string›; ‹${kind} +n +s›)
  1 ($r := ‹record›; ‹${kind} +r›)
  1 ($‹ns := $range|range := $ns› := ‹numbers›; ‹${kind} +ns +range›)
  1 ($rs := ‹records›; ‹${kind} +rs›)
  1 function($n, $x) {‹${kind} +n +x›}(‹number›, ‹any›)`;

/** What can give a list of `item`. @param {string} item @param {string} name The variable for one item. */
const lists = (item, name) => `
  3 [‹${item}›, ‹${item}›]
  1 [‹${item}›]
  2 [‹${item}s›, ‹${item}›, ‹${item}s›]
  4 ‹records›.‹${item} @record›
  1 ‹records›.‹${item}s @record›
  2 ‹${item}s›.‹${item} @${item}›
  4 ‹${item}s›[‹boolean @${item}›]
  1 ‹${item}s›[‹boolean @${item}›][]
  1 ‹${item}s›[[‹integer›‹..|, ›‹small›]]
  1 ‹${item}s›#$i[‹boolean @${item} +i›]
  1 ‹${item}s›#$i.‹${item} @${item} +i›
  1 ‹records›@$r.‹${item} +r›
  1 ‹${item}s›@$${name}.‹records›[‹boolean @record +${name}›].‹${item} @record +${name}›
  2 $map(‹${item}s›, function($${name}, $i) {‹${item} +${name} +i›})
  1 ‹records› ~> $map(function($r) {‹${item} +r›})
  2 $filter(‹${item}s›, function($${name}, $i, $${name}s) {‹boolean +${name} +i +${name}s›})
  1 $append(‹${item}s›, ‹${item}s›)
  1 $‹reverse|distinct›(‹${item}s›)`;

/** @param {string} item */
const selections = (item) => `
  2 ‹${item}s›[‹index›]
  1 (‹${item}s›)[‹integer›]
  1 ‹${item}s›[‹boolean @${item}›][0]`;

export const language = {
  integer: `
    2 ‹integer› ‹+|-|*› ‹integer›
    1 $count(‹any›)
    1 $length(‹string›)
    1 ‹integer› ‹/|%› 2`,
  number: `${control('number')}${selections('number')}
    12 ‹number› ‹+|-|*|+|-|*|/|%› ‹number›
    2 ‹number› ‹+|-|*› ‹number› ‹+|-|*|/› ‹number›
    2 -‹number›
    1 ‹integer›`,
  key: `
    1 $string(‹integer›)
    1 ‹key› & ‹integer›
    1 ‹boolean› ? ‹key› : ‹key›
    1 $type(‹any›)
    1 ‹string›`,
  string: `${control('string')}${selections('string')}
    5 ‹string› & ‹string›
    3 ‹string› & ‹any› & ‹number›
    2 «‹a |é||\\{|\\n|> |\\u0041›{‹any›}‹| and |{}›{‹number›}»
    1 <<{‹string›}‹-|\\>|»|›{‹value›}>>`,
  boolean: `${control('boolean')}
    10 ‹number› ‹=|!=|<|<=|>|>=› ‹number›
    5 ‹string› ‹=|!=|<|<=|>|>=› ‹string›
    3 ‹key› ‹=|=|!=› ‹key›
    3 ‹integer› ‹=|=|!=› ‹integer›
    4 ‹any› ‹=|!=|in› ‹any›
    2 ‹number› in ‹numbers›
    2 ‹key› in ‹strings›
    5 ‹boolean› ‹and|or› ‹boolean›
    2 ‹any› ‹and|or› ‹any› ‹and|or› ‹boolean›`,
  numbers: `${control('numbers')}${lists('number', 'n')}
    3 [‹integer›..‹small›]
    1 [‹small›..‹small›, ‹number›, ‹index›..‹integer›]
    2 ‹numbers›^(‹|<|>›‹number @number›)`,
  strings: `${control('strings')}${lists('string', 's')}
    2 ‹strings›^(‹|<|>›‹string @string›)`,
  record: `${control('record')}${selections('record')}
    4 {"id": ‹integer›, "n": ‹number›, "s": ‹string›, "k": ‹key›, "a": ‹any›}
    1 {"ns": ‹numbers›, "rows": ‹records›, "o": ‹record›}
    3 ‹record› ~> ‹transform›`,
  records: `${control('records')}${lists('record', 'r')}
    3 ‹records›^(‹|<|>›‹number @record›)
    2 ‹records›^(‹|<|>›‹key @record›, ‹|<|>›‹field›)
    1 ‹records›#$i^(‹|>›‹number @record +i›)
    1 ‹records›^(‹field›)#$i[‹boolean @record +i›]
    1 ‹records›.‹field›.%
    1 **[‹boolean @record›]
    1 ‹records› ~> ‹transform›`,
  object: `
    3 {‹key›: ‹value›, ‹key›: ‹any›}
    1 {"a": ‹any›, "b": ‹any›}
    4 ‹records›{‹key @record›: ‹value @record›}
    2 ‹records›{‹key @record›: ‹field›, "all": $‹count|string|type›(‹field›)}
    1 ‹records›#$i{‹key @record +i›: ‹any @record +i›}
    1 ‹records›@$r.‹records›@$q{‹key +r +q›: ‹any +r +q›}
    1 ‹strings›{$: ‹any @string›}
    1 ‹numbers›{$string($): ‹any @number›}
    2 ‹record›`,
  transform: `
    3 |‹$|$|o|rows|*|**|rows[0]|o.rows|[o, rows]|a|**[id]|$$›|{‹key @record›: ‹value @record›}|
    2 |‹records @record›|{"n": ‹number @record›, "o": ‹any @record›}, ‹"s"|["a", "b"]|k|ss|nothing|[]|"n"|$keys($)›|
    1 |‹path @any›|‹{}|{"a": b}|{"b": [a]}|{"c": $count(*)}|a|{"1": a.a}›‹|, "a"|, ["b", "c"]|, b›|
    1 |‹any @record›|‹object @record›|`,

  // Paths with no aim but their shape, on trees of any shape.
  path: `
    12 ‹path›.‹step @any›
    4 ‹path›.‹step @any›.‹step @any›
    6 ‹path›[‹predicate @any›]
    2 ‹path›[‹predicate @any›][‹predicate @any›]
    3 ‹path›[]
    2 (‹path›)
    2 [‹any›].‹step @any›
    1 [‹any›, ‹any›][‹predicate @any›].‹step @any›
    3 ‹any›.‹step @any›
    2 ‹path›^(‹|>›‹sortKey @any›)‹||[0]|[]|.a|.$|#$i|[0][0]|.[$]›
    2 ‹path›{‹groupKey @any›: ‹any @any›}‹||||.*|[]|.x|^($)›
    2 ‹path›.‹step @any›@$x.‹step @any +x›
    1 ‹a|b|*|$|(a)|$$.a›@$x[‹predicate +x›]‹||.$x|.[$x]|.b|[]|{"k": $x}›
    1 ‹a|b›@$x.‹a|b|$x|$x.a›@$y‹||[$x = $y]|[0]|#$i›.‹step +x +y›
    3 ‹path›#$i.‹step @any +i›
    2 ‹path›#$i[‹predicate @any +i›]‹|||#$j|#$j.[$i, $j]|.$i›
    1 ‹path›#$i^(‹>$i|$i|$type($)›)‹|.$i|.[$i]|[0]|#$j.$j|[$i > 0]|.a›
    1 ‹path›#$i{‹groupKey @any +i›: ‹any @any +i›}
    4 ‹path›.‹a|b|*|a[0]|(a)|(a.b)|a[]|a#$i|b@$x›.‹parentStep›
    1 ‹path›.‹a|b|*›[‹%.a|%.b = $|$exists(%.b)|%.a[0]|%.%.b|% = $$›]
    1 ‹path›.‹a|b›^(‹$count(%.a)|$string(%)›)`,
  step: `
    6 ‹a|b|*|$|**›[‹predicate @any›]
    2 ‹a|b|*|$›[]
    1 ‹**|$$|$$.a›
    1 ‹oddName›
    4 (‹any›)
    4 [‹any›]‹|||||[]|[0]›
    2 [‹any›, ‹any›]
    3 {"a": ‹any›‹|, "b": $›}
    2 $‹count|string|type|keys|reverse|distinct|exists|boolean|spread›(‹any›)
    1 $‹string|keys|boolean|spread›()
    1 ‹function›($)
    2 ‹any›`,
  parentStep: `
    3 ‹%|%.a|%.b|%.%|%.%.b|%.*|%[0]|%[a]|%[]|(%)|(%.a)|%.a.%|%@$y|%#$j.$j›
    2 {"a": ‹$|a›, "b": ‹%|%.b|%.a[0]|%.%.a|$count(%.*)›}
    1 [‹$|a›, ‹%|%.b|%.%›]
    1 (‹%.a|%.b|%› ‹=|&|in|??› ‹any @any›)`,
  predicate: `
    8 ‹index›
    2 ‹integer›
    1 ‹(0)|(-1)|0 + 1|[0]|[0, 0]|[1, 0]|[0..1]|[-1, 0]|[]|[[0]]|[0, "a"]|true|false|"a"|null›
    5 ‹any›
    3 ‹any› ‹=|!=|in› ‹any›
    1 $type($) ‹=|!=› "‹array|object|number›"
    1 ‹boolean›`,
  sortKey: `
    3 ‹$string($)|$count($)|$type($)|$count(*)|1|$|a|b|nothing›
    1 $string(‹any›)`,
  groupKey: `
    3 ‹"x"|"x"|$type($)|$string($)|$string(a)|$type(b)|nothing›
    1 ‹key›`,
  any: `
    24 ‹path›
    6 ‹value›
    3 [‹any›]
    3 [‹any›, ‹any›]
    1 [[‹any›], ‹any›][‹predicate @any›]
    2 {"a": ‹any›, "b": ‹any›}‹|||.a|.*|[]|[0]›
    2 (‹any›)‹|[]|[0]|[-1]|[0][0]|[true]|{"x": $}›
    2 ‹any› ? ‹any› : ‹any›
    1 ‹any› ? ‹any›
    2 ‹any› ‹??|?:› ‹any›
    3 ($x := ‹any›; ‹any +x›)
    1 ($x := ‹any›; $y := ‹$x[]|$x[0]|[$x]|$x.$|$x.a|$x›; [‹any +x +y›, $x])
    1 ($x := ‹any›; (‹any +x›; $x := ‹any +x›); ‹boolean› ? $y := ‹any +x›; [$x, $y])
    1 ($x := ‹any›; ‹path›[$x := ‹any @any +x›].[$x, $x := ‹any @any +x›]‹|.$x›)
    1 /* note */ ‹any›
    1 ‹$exists($uuid)|$type($range)|[$format]|$hash.a|$parse ?? 1|$string($repeat)|function($x) {$x}($quote)›
    8 ‹call›`,
  value: `
    3 ‹number›
    4 ‹string›
    2 ‹boolean›
    2 ‹numbers›
    2 ‹strings›
    1 ‹records›
    3 ‹object›`,

  function: `
    6 ‹function|function|λ›($x) {‹any +x›}
    2 function($x, $y) {‹any +x +y›}
    1 function() {‹any›}
    2 function($x, $y)‹signature› {[$x, ‹$y|[$y]|$count($y)›]}
    1 function($x, $y) {‹any +x +y›}(‹?, 1|[], ?|?, ?|?|1, 2, ?›)
    1 $‹append|lookup|zip|join|sort|string|filter|power|contains›(?, ‹any›)
    1 $‹substring(?, 1)|pad(?, 4, "-")|split(?, ",")|round(?, 1)|append([0], ?)|count(?)|map(?, $string)|sum(?)|keys(?)›
    2 ‹function› ~> ‹function›
    1 function($y) {function($x) {‹any +x +y›}}(‹any›)
    1 (‹boolean› ? ‹function› : ‹function›)
    1 ‹transform›
    1 ‹regex›`,
  call: `
    4 ‹function›(‹any›)
    2 ‹function›(‹any›, ‹any›)
    1 ‹path›.‹function›()
    3 ‹any› ~> ‹function›
    2 ‹any› ~> ‹function›(‹|||1|a›)‹|||[]|[0]›
    1 ‹any› ~> ‹function› ~> ‹function›
    4 ($f := ‹function -f›; ‹$f(a)|[$f(a), $f(b)]|a.$f($)|$map(a, $f)|a ~> $f|$f(?)(b)|$f(a)[0]|$f(a).a|$f(a)[]›)
    2 ($f := ‹function -f -g›; $g := ‹function +f -g›; ‹any +f +g›)
    1 ($parse := ‹function -parse›; $format := ‹string›; $hash := ‹record›; ‹any +parse +format +hash›)
    1 ($‹count|string|sum|keys|type› := function($x) {‹$x|[$x]|1›}; ‹value›)
    1 ($f := function() {$x}; $x := ‹any›; $y := $f(); $x := ‹any +x›; [$y, $f()])
    1 ($g := $map(‹numbers›, function($n) {function($x) {‹any +n +x›}}); $map($g, function($f) {$f(‹any›)}))
    1 {"f": ‹function›, "a": ‹any›}.‹f(a)|f($)|(f)(a)|a.%.f(1)|count(a)|f(?)(a)|sum(?)›
    2 function($x, $y)‹signature› {‹[$x, $y]|{"x": $x, "y": $y}›}(‹any›‹|, a|, 1|, "s", 2›)
    1 ‹value›.function($x, $y)‹signature› {{"x": $x, "y": $y}}(‹|1|"s"|$›)
    2 function($x) {‹boolean +x› ? ‹function›(‹any +x›) : ‹call +x›}(‹any›)
    1 function($f, $x) {‹$f($x)|$map($x, $f)|$x ~> $f|$f($f($x))|[$f($x)]|$f(?)($x)|$x.$f()›}(‹function›, ‹any›)
    2 ($f := function($i, $x) {$i <= 0 ? $x : $f($i - 1, ‹any +i +x -f›)}; $f(‹0|1|2|3›, ‹any -f›))
    1 ($f := function($i) {$i > 0 ? ‹number +i -f› ‹+|*|&› $f($i - 1) : ‹number -f›}; $f(‹small›))
    1 ($f := function($i) {$i = 0 ? ‹any -f -g› : $g($i - 1)}; $g := function($i) {($i; $f($i))}; $f(‹small›))
    1 ($f := function($x) {$type($x) = "object" ? $each($x, $f) : $type($x) = "array" ? $map($x, $f) : ‹any +x -f›}; $f(a))`,
};
