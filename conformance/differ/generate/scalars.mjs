// Numbers and strings, spelt as JSON and JSONata both spell them.
//
// No integer beyond 2^53 is written in digits, since we keep those and the reference rounds them (departure 1).
import { words } from './random.mjs';

/** @import { Random } from './random.mjs' */

const edgeNumbers = words(`0 -0 0.0 1.0 1e2 2E0 0.5 1.5 2.5 -0.5 -1.5 -2.5 0.1 0.2 0.30000000000000004 1.005 2.675 1e-7
  0.000001 1.5e-10 1e21 1e20 1.5e300 1e308 5e-324 123456789.123456789 0.1234567890123456 99.995 999.9999999999999 255
  1000 1234.5678 2147483648 4294967296 -2147483649 9007199254740991 1e15 999999999999999.9 33.333333333333336`);

const keys = words('x y z x y a b 1 2 10');
const plainStrings = [
  ...words('a b ab abc aab ABC Hello banana foo_bar a,b,,c a-b-c 2024-03-09 x1y22z333 a.b id n s 12 -3.5 007'),
  ...['', 'hello world', 'The quick brown fox', '  two  words ', 'one\ntwo\n', 'a b\tc'],
];
const oddStrings = [
  ...words(`é Zürich straße İı ΟΔΟΣ ǅ ﬁ 日本語 e\u0301 \uffff \ue000 👋 a👋b 𐐀𐐨 \ud800 x\udc00 1e3 0x1F 0b101 0o17 1e999 1. +1
    true null {"a":1} [1,2] $1 $$ a%20b %E2%82%AC %zz %C3 a/b?c=d&e#f YWJj YQ== \\ " ' 4294967294 4294967295 -1 01 1.5
    __proto__ constructor toString`),
  ...['\u00a0x\u2003', '\r\n', '\u0000', '\u001f\u007f', '\u2028', ' ', '\ufeff'],
];
const letters = [...'aaabbbcABxy  012-_.,\né'];

/** @param {Random} random */
export function number(random) {
  const roll = random.fraction();
  if (roll < 0.55) return String(random.between(-2, 9));
  if (roll < 0.65) return String(random.between(-200, 2000));
  if (roll < 0.8) return String(random.between(-9999, 99999) / random.pick([10, 100, 1000]));
  if (roll < 0.85) return ((random.fraction() - 0.3) * 10 ** random.pick([-9, -3, 0, 1, 3, 9, 14, 25])).toExponential();
  return random.pick(edgeNumbers);
}

/** One of a few strings, so that groups and joins find equal ones. @param {Random} random */
export const key = (random) => `"${random.pick(keys)}"`;

/** @param {Random} random */
export function string(random) {
  const roll = random.fraction();
  if (roll < 0.55) return quote(random, random.pick(plainStrings));
  if (roll < 0.7) return quote(random, random.pick(oddStrings));
  if (roll < 0.97) return quote(random, random.several(0, 10, () => random.pick(letters)).join(''));
  return quote(
    random,
    random.several(3, 14, () => random.pick(random.chance(0.9) ? plainStrings : oddStrings)).join(' '),
  );
}

/** Now and then with escapes that it does not need. @param {Random} random @param {string} text */
export function quote(random, text) {
  const json = JSON.stringify(text);
  if (random.chance(0.95) || json.includes('\\')) return json;
  return json.replace(/[^ -`c-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
