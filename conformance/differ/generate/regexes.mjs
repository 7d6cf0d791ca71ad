// Regex literals, on the alphabet of the generated strings.
//
// They keep out of what is unspecified: no capture stands in a repeated group, a back-reference names only a group
// that must have matched, and a look-behind has a bound.
import { words } from './random.mjs';

/** @import { Random } from './random.mjs' */

const characters =
  words(String.raw`a a a b b c o e l x A B 1 2 - , _ é . . . \. \d \d \w \w \s \S \W \D \n \x61 \u0062 \/
  \- [ab] [a-c] [a-z] [A-Z] [^a] [^,] [0-9] [^\s] [\w.] [\d-] [^] [a-zé] [^\W\d] [\b] \cJ \0 ß σ \t`).concat(' ');
const assertions = words(String.raw`^ $ ^ $ \b \b \B`);
const counts = words('+ + + * ? ? +? *? ?? {2} {1,2} {2,} {0,1} {1,3}?');

/** @param {Random} random @param {number} depth @param {boolean} captures @returns {string} */
function term(random, depth, captures) {
  const roll = random.fraction();
  if (roll < 0.08) return random.pick(assertions);
  if (depth === 0 || roll < 0.65) return random.pick(characters) + (random.chance(0.35) ? random.pick(counts) : '');
  if (roll < 0.85 && captures) return `(${choice(random, depth - 1, true)})${random.chance(0.15) ? '?' : ''}`;
  if (roll < 0.93) return `(?:${choice(random, 0, false)})${random.chance(0.6) ? random.pick(counts) : ''}`;
  if (roll < 0.97) return `(?${random.pick('=!')}${choice(random, depth - 1, captures)})`;
  return `(?<${random.pick('=!')}${random.several(1, 2, () => random.pick(characters)).join('')})`;
}

/** @param {Random} random @param {number} depth @param {boolean} captures */
function choice(random, depth, captures) {
  const run = () => random.several(1, random.pick([1, 2, 3]), () => term(random, depth, captures)).join('');
  return random.chance(0.2) ? `${run()}|${run()}` : run();
}

/** @param {Random} random */
export function regex(random) {
  const flags = random.pick(['', '', '', '', 'i', 'i', 'm', 'im']);
  if (random.chance(0.04)) return `/(${random.pick(['', '?<first>'])}${choice(random, 0, false)}).?\\1/${flags}`;
  if (random.chance(0.01)) return `/${'(.)?'.repeat(random.between(9, 11))}(.)/`;
  return `/${choice(random, 2, true)}/${flags}`;
}

const replacementParts = words('$0 $1 $1 $2 $3 $$ $ $10 $11 $01 $a $-1 x - < > é');

/** The third argument of `$replace`. @param {Random} random */
export const replacement = (random) => `"${random.several(0, 3, () => random.pick(replacementParts)).join('')}"`;
