// Input documents, as JSON text.
//
// Every record draws on the same fields, each with a usual kind of value, so an expression can be aimed at a document
// without seeing it. Now and then a field is absent, null, wrapped in an array or of another kind. The fields `a` and
// `b` hold trees of any shape, which is where flattening and singletons are tried.
import { words } from './random.mjs';
import { key, number, string } from './scalars.mjs';

/** @import { Random } from './random.mjs' */

/** The fields of a record that hold each kind of the grammar. @type {Record<string, string[]>} */
export const fields = {
  integer: ['id'],
  number: ['n', 'n', 'id'],
  key: ['k'],
  string: ['s', 's', 'k'],
  boolean: ['ok'],
  numbers: ['ns'],
  strings: ['ss'],
  record: ['o'],
  records: ['rows'],
  any: words('a a a b b ns ss o rows n s'),
};

const oddKeys = ['"0"', '"2"', '"10"', '"01"', '"-1"', '"c"', '"c"', '"two words"', '"é"', '""', '"\\u0061"', '"and"'];

/** @param {Random} random @param {string[]} members */
function object(random, members) {
  while (random.chance(0.12)) {
    members.splice(random.between(0, members.length), 0, `${random.pick(oddKeys)}:${tree(random, 1)}`);
  }
  if (random.chance(0.1)) members.reverse();
  return `{${members.join(random.chance(0.9) ? ',' : ' , ')}}`;
}

/** @param {Random} random @param {() => string} item @param {number} longest @returns {string} */
function array(random, item, longest) {
  const roll = random.fraction();
  if (roll < 0.05) return '[]';
  if (roll < 0.17) return `[${item()}]`;
  return `[${random.several(2, longest, () => (random.chance(0.02) ? array(random, item, 2) : item())).join(',')}]`;
}

/** @param {Random} random @param {number} depth @returns {string} */
function tree(random, depth) {
  const roll = random.fraction();
  if (depth > 0 && roll < 0.45)
    return `[${random.several(random.chance(0.8) ? 1 : 0, 3, () => tree(random, depth - 1))}]`;
  if (depth > 0 && roll < 0.85) {
    const names = ['a', 'b'].filter(() => random.chance(0.85));
    return object(
      random,
      names.map((name) => `"${name}":${tree(random, depth - 1)}`),
    );
  }
  if (random.chance(0.5)) return String(random.between(0, 4));
  return random.chance(0.5) ? key(random) : random.pick(words('null null true false [] [] {} "" [[]] 1.5 -1'));
}

/** @param {Random} random @param {number} depth @param {boolean} long Whether its arrays are long enough to index. */
function record(random, depth, long = false) {
  /** @type {string[]} */
  const members = [];
  /** @param {string} name @param {() => string} make */
  const add = (name, make) => {
    const roll = random.fraction();
    if (roll < 0.025) return;
    members.push(`"${name}":${roll < 0.035 ? tree(random, 1) : roll < 0.042 ? `[${make()}]` : make()}`);
  };
  /** @param {() => string} item @param {number} longest */
  const list = (item, longest) =>
    long ? `[${random.several(8, random.chance(0.9) ? 14 : 40, item)}]` : array(random, item, longest);

  add('id', () => String(random.between(0, 5)));
  add('n', () => number(random));
  add('k', () => key(random));
  add('s', () => string(random));
  add('ok', () => String(random.chance(0.6)));
  add('a', () => tree(random, depth + 2));
  if (depth >= 0) {
    add('b', () => tree(random, depth + 1));
    add('ns', () => list(() => number(random), 4));
    add('ss', () => list(() => (random.chance(0.5) ? key(random) : string(random)), 3));
  }
  if (depth > 0) {
    add('o', () => record(random, depth - 1));
    add('rows', () => list(() => record(random, long ? -1 : depth - 1), depth > 1 ? 3 : 2));
  }
  return object(random, members);
}

/** Mostly a record; empty for no input. @param {Random} random */
export function document(random) {
  const roll = random.fraction();
  if (roll < 0.3) return record(random, 2);
  if (roll < 0.88) return record(random, 1);
  if (roll < 0.95) return array(random, () => record(random, 1), 2);
  return roll < 0.995 ? tree(random, 4) : '';
}

/** A tree of any shape under the keys `a` and `b`. @param {Random} random */
export function treeDocument(random) {
  return random.chance(0.7) ? `{"a":${tree(random, 4)},"b":${tree(random, 3)}}` : tree(random, 5);
}

/** A record whose arrays have 8 to 40 items. @param {Random} random */
export const longDocument = (random) => record(random, 1, true);
