// Templates that call every built-in function. See grammar.mjs.
//
// `$random` and `$shuffle` appear only where chance cannot show, and `$power` only where its last digit is exact or
// is rounded away.

export const builtIns = {
  number: `
    4 $‹sum|max|min|average|count›(‹numbers›)
    1 ‹numbers› ~> $‹sum|max|min|average|count›‹|()›
    3 $‹abs|floor|ceil|round|number›(‹number›)
    1 ‹number›.$‹abs|floor|ceil|round|sqrt|number›()
    2 $round(‹number›, ‹integer›)
    1 $sqrt(‹$abs(n)|id|2|n›)
    1 $power(‹integer›, ‹0|1|2|3|nothing›)
    1 $round($power(‹small›, ‹0.5|-1|-2|1.5|999›), 6)
    1 $number(‹string›)
    1 $number(‹$string(n)|ok|"1e2"|"-0"|"0x1f"|"0B11"|"1.50"|id & ".5"›)
    2 $length(‹string›)
    2 $count(‹any›)
    1 $reduce(‹numbers›, function($n, $m‹||, $i|, $i, $ns›) {‹number +n +m›}‹|, 0|, n›)
    1 $single(‹numbers›‹|, function($n, $i) {$i = 1}|, function($n) {$n > 3}›)
    1 $floor($random())
    1 ‹converted›`,
  converted: `
    1 $millis()
    3 $toMillis(‹timestamp›)
    5 ($s := ‹datePicture›; $toMillis($fromMillis(‹time›, $s‹||, "+0530"›), $s))
    1 $toMillis(‹timestamp›, ‹datePicture›)
    4 ($s := ‹integerPicture›; $parseInteger($formatInteger(‹whole›, $s), $s))
    1 $parseInteger(‹"12"|"1,234"|"xiv"|"MCM"|"twenty-one"|"3rd"|"ab"|s›, ‹integerPicture›)`,
  whole: `
    2 ‹integer›
    1 ‹small›‹1|00|13|012|999›
    1 ‹1000000|1234567890123|4000|1e15|702|703|-45|12.7›`,
  string: `
    4 $string(‹any›‹|||, true|, ok›)
    2 $string(‹number›)
    3 $substring(‹string›, ‹integer›‹||, 1|, 2|, id|, -1|, 1.5|, n›)
    1 $substring(‹string›, ‹number›, ‹number›)
    2 $substring‹Before|After›(‹string›, ‹separator›)
    3 $‹uppercase|lowercase|trim›(‹string›)
    2 ‹string›.$‹uppercase()|lowercase()|trim()|string()|substring(1)|substring(1, 2)|pad(5)|substringAfter("a")|replace("a", "b")›
    1 ‹string› ~> $‹uppercase|trim()|substring(-2)|pad(-6, "0")|substringBefore(" ")|split(" ") ~> $join("+")›
    2 $pad(‹string›, ‹integer›‹| * 3| * 3›‹||, "#"|, "ab"|, "👋é"|, ""|, k›)
    2 $join(‹strings›‹|, ", "|, ""|, k›)
    2 $replace(‹string›, ‹separator›, ‹string›‹|||, 1|, 0|, id|, 1.5|, -1›)
    4 $replace(‹string›, ‹matcher›, ‹replacement›‹||||, 1|, 2|, 0|, 1.5›)
    1 $replace(‹string›, ‹matcher›, function($x) {‹$uppercase($x.match)|$string($x.groups)|$x.start & "-" & $x.end|$x.groups[0]|"$0"|$x.next().match & ""›})
    1 $replace(‹string›, ‹matcher›, ‹function›)
    1 $type(‹any›)
    1 $‹encodeUrl|encodeUrlComponent|decodeUrl|decodeUrlComponent|base64encode›(‹string›)
    1 $decodeUrl‹|Component›($encodeUrl‹|Component›(‹string›))
    1 $base64decode(‹$base64encode(s)|$base64encode(k)|"YWJj"|"YQ"|"YW Jj"|"_-8="|"YQ==YQ=="|s›)
    1 $formatBase(‹number›‹|, 2|, 16|, 36|, 2.5|, id›)
    6 ‹formatted›`,
  formatted: `
    6 $formatNumber(‹number›, ‹numberPicture›)
    1 $formatNumber(‹number›, ‹numberPicture›, {‹"zero-digit": "٠"|"minus-sign": "−"|"decimal-separator": ",", "grouping-separator": "."|"percent": "kg"|"digit": "x"|"per-mille": "pm"|"other": 1›})
    4 $formatInteger(‹whole›, ‹integerPicture›)
    1 $fromMillis(‹time›)
    4 $fromMillis(‹time›, ‹datePicture›)
    2 $fromMillis(‹time›, ‹datePicture›, ‹zone›)
    1 $fromMillis(‹number›, (), ‹zone›)
    1 $now(‹|"[Y]-[M]"|"[H]:[m] [Z]", "-0500"›)`,
  separator: `
    4 ‹"a"|"b"|" "|","|"-"|""|"ab"|"o"|"é"|"."›
    1 ‹string›`,
  matcher: `
    20 ‹regex›
    1 function($s) {$contains($s, "a") ? {"match": "a", "start": $length($substringBefore($s, "a")), "end": $length($substringBefore($s, "a")) + 1, "groups": ‹[]|["g"]›, "next": function() {()}}}
    1 function($s) {‹()|{"a": 1}|/b/($s)|$s ~> /a./›}`,
  boolean: `
    4 $‹boolean|not|exists›(‹any›)
    1 $not(‹boolean›)
    2 $contains(‹string›, ‹separator›)
    3 $contains(‹string›, ‹matcher›)
    1 ($assert(‹boolean›‹|, "no"›); true)
    1 ‹boolean› or ‹true or |true or ||›$error(‹|s|"stop"›)`,
  numbers: `
    2 $sort(‹numbers›)
    1 $sort($shuffle(‹numbers›))
    2 $sort(‹numbers›, function($n, $m) {‹$n > $m|$n < $m|$n >= $m|$n - $m|true|$n % 2 > $m % 2|[]›})
    1 $sort(‹numbers›, function($n, $m) {‹boolean +n +m›})
    1 $map(‹strings›, $length)
    1 $map(‹numbers›, $‹abs|round|floor|number|sum|count›)
    1 $match(‹string›, ‹matcher›).index`,
  strings: `
    2 $sort(‹strings›)
    2 $keys(‹any›)
    3 $split(‹string›, ‹separator›‹|||, 2|, 0|, 1.5|, id›)
    3 $split(‹string›, ‹matcher›‹|||, 2|, 0|, 1.5|, id›)
    2 $match(‹string›, ‹matcher›).‹match|groups|groups[0]›
    1 $map(‹strings›, $‹uppercase|trim|string|substring|pad|type›)
    1 $each(‹object›, function($x, $k) {‹string +x +k›})`,
  records: `
    1 $sort(‹records›, function($r, $q) {$r.‹id|n|k› ‹>|<› $q.‹id|id|n›})
    1 $sort(‹records›, function($r, $q) {‹boolean +r +q›})`,
  record: `
    2 $merge([‹record›, ‹object›])
    1 $merge(‹records›)
    1 $clone(‹record›)`,
  object: `
    2 $sift(‹object›, function($x, $k‹|, $r›) {‹boolean +x +k›})
    1 ‹object›.$‹sift|each›(‹function›)
    1 $merge($spread(‹any›))
    1 $merge($each(‹object›, function($x, $k) {{‹key +k›: ‹any +x +k›}}))
    3 $match(‹string›, ‹matcher›‹|||, 1|, 0|, 2.5›)
    1 ‹regex›(‹string›)‹|.match|.next()|.[start, end]|.groups|.next().next()›
    1 ‹string› ~> ‹regex›`,
  any: `
    6 $‹reverse|distinct|spread|keys|count|sort|merge|clone|single|zip|string|boolean›(‹any›)‹|||||[]|[0]|.a›
    3 $append(‹any›, ‹any›)‹|||||[]|[0]|.a›
    1 $zip(‹any›, ‹any›‹||, ns›)
    2 $lookup(‹any›, ‹"a"|"a"|"b"|"0"|k|"n"›)
    4 $‹map|map|map|filter|filter|each|sift|single›(‹any›, ‹function›)‹|||||[]|[0]|.a›
    1 $reduce(‹any›, function($x, $y) {‹any +x +y›}‹||, []|, a›)
    1 $‹reduce|sort›(‹any›, ‹function›)
    1 $eval(‹"a"|"$"|"a.b"|"$x"|"[a, $n]"|"$count($)"|"*"|"$[0]"|"1 +"|"$x := 2"|"$$.a"|"a + 1"|"$string()"|"{'k': $}"›‹|, a|, b|, [1, 2]|, a.a›)
    1 ($x := ‹any›; $eval(‹"$x"|"$x[0]"|"$x := [$x]"|"function($y) {$x}(1)"|"$eval('$x')"›)‹|; $x›)
    1 $eval($string(‹any›))
    1 $‹builtInName›(‹arguments›)`,
  builtInName: `
    1 ‹sum|count|max|min|average|string|substring|substringBefore|substringAfter|lowercase|uppercase|length|trim|pad›
    1 ‹match|contains|replace|split|join|formatNumber|formatBase|formatInteger|parseInteger|number|floor|ceil|round|abs›
    1 ‹sqrt|boolean|not|map|zip|filter|single|reduce|sift|keys|lookup|append|exists|spread|merge|reverse|each|error›
    1 ‹assert|type|sort|distinct|base64encode|encodeUrl|decodeUrl|eval|toMillis|fromMillis|clone|millis|unknown›`,
  arguments: `
    1 ‹|nothing|nothing, nothing|s, nothing|n, nothing|s, k, nothing|nothing, s|nothing, 1›
    2 ‹argument›
    3 ‹argument›, ‹argument›
    1 ‹argument›, ‹argument›, ‹argument›`,
  argument: `
    4 ‹s|k|"a"|id|2|ns|ss|o|ok|null|nothing|[]|$string|/a/|0 / 0|1 / 0|-0.5›
    1 ‹any›`,
};
