// How each kind of expression ends: a variable in scope, the context value, a field or a literal.
import { fields } from './documents.mjs';
import { datePicture, integerPicture, numberPicture, time, timestamp, zone } from './pictures.mjs';
import { words } from './random.mjs';
import { regex, replacement } from './regexes.mjs';
import { key, number, string } from './scalars.mjs';

/** @import { Random } from './random.mjs' */
/** @import { Leaf } from './grammar.mjs' */

/**
 * A variable's name tells its kind. Some are the names of extension functions, which a user's variable must hide.
 * @type {Record<string, string[]>}
 */
const variablesOf = {
  integer: ['i', 'j'],
  number: ['n', 'm', 'i', 'j'],
  key: ['k'],
  string: ['s', 'k', 'format'],
  numbers: ['ns', 'range'],
  strings: ['ss'],
  record: ['r', 'q', 'hash'],
  records: ['rs'],
  function: ['f', 'g', 'parse'],
  any: words('x y x y i j n m k s ns ss r q rs'),
};

/** @param {string} kind @param {(random: Random) => string} literal @param {number} literalChance @returns {Leaf} */
function valueOf(kind, literal, literalChance) {
  return (random, { context, variables }) => {
    const named = variables.filter((name) => variablesOf[kind]?.includes(name));
    if (named.length > 0 && random.chance(0.65)) return `$${random.pick(named)}`;
    if ((context === kind || (kind === 'any' && context !== 'record')) && random.chance(0.4)) return '$';
    if (random.chance(literalChance)) return literal(random);
    if (context === 'any' && kind === 'any') return random.pick(['a', 'b']);
    const field = random.pick(fields[kind]);
    const holders = variables.filter((name) => variablesOf.record.includes(name));
    if (holders.length > 0 && random.chance(0.7)) return `$${random.pick(holders)}.${field}`;
    return context === 'record' && random.chance(0.9) ? field : `$$.${field}`;
  };
}

/** @param {string} text @returns {(random: Random) => string} */
function oneOf(text) {
  const options = words(text);
  return (random) => random.pick(options);
}

/** @param {(random: Random) => string} item @returns {(random: Random) => string} */
const listOf = (item) => (random) =>
  `[${random.several(random.chance(0.9) ? 1 : 0, 4, () => item(random)).join(', ')}]`;

/** @param {Random} random */
const recordLiteral = (random) =>
  `{"id": ${random.between(0, 5)}, "k": ${key(random)}, "n": ${number(random)}, "s": ${string(random)}}`;

const anyLiteral = oneOf(`0 1 2 -1 1.5 "" "x" 'a' true false null null [] [] {} [1] [[1]] [[]] [1,2] [[1,2],[3]] [null]
  [0,"a"] {"a":1} {"a":[1]} {"a":{"b":2},"b":[]} [{"a":1},{"a":[2,3]}] {"2":1,"b":2,"1":3} nothing $ $$`);

const builtIn =
  oneOf(`$string $string $count $boolean $not $exists $type $keys $spread $distinct $reverse $sum $max $number
  $length $uppercase $trim $abs $sort $merge $append $zip $join $round $substring $lookup $clone $single $pad $split`);

/** @type {Record<string, Leaf>} */
export const leaves = {
  integer: valueOf('integer', oneOf('0 0 1 1 1 2 2 3 4 5 -1 -1 -2 -4'), 0.8),
  number: valueOf('number', number, 0.4),
  key: valueOf('key', key, 0.4),
  string: valueOf('string', string, 0.45),
  boolean: valueOf('boolean', oneOf('true false'), 0.4),
  numbers: valueOf('numbers', listOf(number), 0.3),
  strings: valueOf('strings', listOf(string), 0.3),
  record: valueOf('record', recordLiteral, 0.15),
  records: valueOf('records', listOf(recordLiteral), 0.05),
  any: valueOf('any', anyLiteral, 0.25),
  function(random, { variables }) {
    const named = variables.filter((name) => variablesOf.function.includes(name));
    return named.length > 0 && random.chance(0.7) ? `$${random.pick(named)}` : builtIn(random);
  },
  tangle: oneOf('a b o o rows rows rows ns id k $ $ $$ * $x $x $y $i 0 1 "x" [] [1,2] rows[0] o.ns rows.id'),
  path: oneOf('a a a a a b b b $ $$ * ** a.a a.b b.a'),
  step: oneOf('a a a a b b b $ *'),
  field: oneOf('id n k s ok a a b ns ss o rows'),
  oddName: oneOf('c `0` `2` `10` `01` `é` é "a" \'b\' `a` and `` nothing constructor'),
  nothing: oneOf('nothing nothing $nothing () null'),
  index: oneOf('0 0 0 0 1 1 -1 -1 2 -2 0.5 -0.5 9'),
  small: oneOf('0 1 2 3 4 5 8 12'),
  keyLiteral: key,
  numberLiteral: number,
  stringLiteral: string,
  regex,
  replacement,
  numberPicture,
  integerPicture,
  datePicture,
  time,
  zone,
  timestamp,
  signature(random) {
    const type = oneOf('x x x j j a a n s b o l f a<n> a<s> a<o> a<a> (ns) (sao) (nsb) f<n:n> u');
    const parameter = () => type(random) + random.pick(['', '', '', '', '?', '?', '-', '+']);
    return `<${random.chance(0.05) ? random.pick('-?+') : ''}${random.several(1, 2, parameter).join('')}${random.pick(['', ':x', ':n', ':a<s>'])}>`;
  },
};
