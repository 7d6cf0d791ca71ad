// Templates that combine the forms of the language with no regard for sense, on a few variables that are bound,
// hidden and captured at random. They find what the aimed templates never put side by side. See grammar.mjs.

export const tangles = {
  tangle: `
    10 ‹tangle›.‹tangle›
    8 ‹tangle›‹suffix›
    3 ‹tangle›‹suffix›‹suffix›
    4 ‹rows|rows|o|ns|*|$›‹@$x|@$y|#$i|@$x#$i|#$x|@$i›‹|||[0]|[$i]|[$x]|[]›.‹tangle›
    3 ‹rows|o|o.rows|rows[0]|*›.‹rows|ns|o|a|(ns)|(o.ns)›‹.%|.%.%|[%.id]|.(%.k & $)|^(%.id)|.[%.id, $]|{%.k: $}|.%#$i|.(%).id›‹|.id|[0]|[]›
    3 (‹tangle›)
    3 [‹tangle›, ‹tangle›]
    2 [‹tangle›]
    3 {‹"a"|"a"|k|$string($i)›: ‹tangle›, "b": ‹tangle›}
    5 ($‹x|x|y|i› := ‹tangle›; ‹tangle›)
    2 (‹tangle›; ‹tangle›; [$x, $y])
    2 $‹x|y› := ‹tangle›
    3 ‹tangle› ? ‹tangle› : ‹tangle›
    2 ‹tangle› ‹??|?:› ‹tangle›
    3 ‹tangle› ‹=|in|in|&|and|or› ‹tangle›
    3 function($‹x|y|i›) {‹tangle›}(‹tangle›)
    3 function($‹x|y›) {‹ending›}(‹tangle›)‹|||[]|[0]|.id›
    2 ($f := function($‹x|y›) {‹ending›}; ‹tangle›.$f(‹tangle›)‹|||[]|[0]›)
    2 ($f := function() {‹tangle›}; ‹tangle›; [$f(), $x := ‹tangle›, $f()])
    1 ‹tangle›.function() {‹tangle›} ~> $map(function($f) {$f()})
    3 $‹map|map|filter|each›(‹tangle›, function($x‹|, $i|, $i, $y›) {‹ending›})
    1 $reduce(‹tangle›, function($x, $y) {‹ending›}‹|, []›)
    3 $‹count|keys|distinct|reverse|spread|exists|string|type|boolean|clone›(‹tangle›)
    2 $‹append|append|zip›(‹tangle›, ‹tangle›)
    2 ‹tangle› ~> $‹count|keys|distinct|reverse|spread|append(1)|map($keys)|lookup("id")›‹|||[]|[0]›
    3 ‹o|$|rows|$x› ~> |‹tangle›|‹update›‹||, "n"|, k›|
    1 ‹tangle›.$eval("‹$x|$i|$|id|$x := 1|[$x, $y]|$$.id|*›"‹||, $|, $x|, ns›)
    1 ($‹exists|clone› := function($x) {‹true|false|$x|{"id": 1}›}; ‹tangle›)
    1 ‹1|"s"|true|null|-n|(1)|(a = b)|«t»|[1]|{}|*|$|$$|$x|o.n|a[0]|$count(1)›(‹|1|?›)`,
  suffix: `
    4 []
    4 [‹index›]
    5 [‹tangle›]
    2 [‹id > 1|$i = 0|$x = $|ok|$ in $x|id = $x.id›]
    1 [$‹x|y› := ‹tangle›]
    2 #$‹i|x›
    1 @$‹x|y›
    2 ^(‹|>›‹id|$i|$string($)|$x.id|$count($y)›)
    3 {‹"a"|k|$type($)|$string($i)|$x.k›: ‹tangle›}`,
  // The last thing that a function does.
  ending: `
    3 ‹tangle›
    3 ‹callOfX›
    1 (‹tangle›; ‹callOfX›)‹||[]|[0]|{"a": $}›
    1 ‹tangle› ? ‹callOfX› : ‹tangle›
    1 ‹callOfX› ‹??|?:› ‹tangle›`,
  callOfX: `
    3 $‹keys|spread|distinct|count|string|reverse›(‹$x|$x|$x|$y|›)‹||||[]|[0]|{"a": $}›
    1 $‹append|append|lookup›($x, ‹"id"|"ns"|$y|$x›)
    1 $‹map|filter›($x, function($y) {‹tangle›})
    1 function($y) {‹tangle›}($x)`,
  update: `
    3 {‹"id"|"o"|"ns"|"z"|k›: ‹tangle›}
    1 {"id": id + 1, "z": $‹x|y|$›.‹id|rows.id|rows[id = 2].k›}
    1 ‹tangle›`,
};
