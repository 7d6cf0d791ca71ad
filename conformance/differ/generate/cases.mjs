// Cases from a seed: an expression and a document each.
import { builtIns } from './built_ins.mjs';
import { document, longDocument, treeDocument } from './documents.mjs';
import { Grammar } from './grammar.mjs';
import { language } from './language.mjs';
import { leaves } from './leaves.mjs';
import { optimised } from './optimised.mjs';
import { Random, words } from './random.mjs';
import { tangles } from './tangles.mjs';
import { traps } from './traps.mjs';

/**
 * @typedef {object} Case
 * @property {string} expression
 * @property {string} input JSON text, or empty for none.
 * @property {number} rotation Chooses the one optimisation that is switched off in one of the runs.
 */

const grammar = new Grammar([language, builtIns, optimised, traps, tangles], leaves);

/** What a run of cases is about, each as often as it should come up. */
const themes = [
  ...Array(9).fill({ kinds: words('value value value value any call'), context: 'record', input: document }),
  ...Array(5).fill({ kinds: words('path path any'), context: 'any', input: treeDocument }),
  ...Array(2).fill({ kinds: ['tangle'], context: 'record', input: document }),
  ...Array(4).fill({ kinds: ['optimised'], context: 'record', input: longDocument }),
];
export const batchSize = 500;
const casesPerDocument = 5;

const slips = words(
  '. , ; : ( ) [ ] { } ? | % @ # ^ * ** .. := ~> ! ~ = < > - & " \' ` / /* « » << \\ $ 1 a e and null',
);

/** A slip of the keyboard, to try the parser's errors and its odd corners. @param {Random} random @param {string} text */
function mistype(random, text) {
  const characters = [...text];
  const added = random.chance(0.6) ? [random.pick(slips)] : [];
  characters.splice(random.between(0, characters.length), added.length > 0 ? random.between(0, 1) : 1, ...added);
  return characters.join('');
}

/** The templates hide what chance gives, as in `$floor($random())`, and a slip could uncover it. @param {string} text */
export const usesChance = (text) => /\$(random|shuffle)/.test(text);

/** @param {number} seed @param {number} batch @param {number} count @returns {Case[]} */
export function generateCases(seed, batch, count) {
  const random = new Random(seed, batch);
  /** @type {Case[]} */
  const cases = [];
  while (cases.length < count) {
    const theme = random.pick(themes);
    const input = theme.input(random);
    for (let left = casesPerDocument; left > 0; left--) {
      const kind = random.chance(0.0005) ? 'longSort' : random.pick(theme.kinds);
      const depth = random.pick(kind === 'optimised' ? [0, 1, 1] : [1, 1, 2, 2, 2, 3, 3, 4]);
      const text = grammar.expand(random, kind, { context: theme.context, variables: [] }, depth);
      cases.push({
        expression: random.chance(0.02) && !usesChance(text) ? mistype(random, text) : text,
        input,
        rotation: random.between(0, 9999),
      });
    }
  }
  return cases.slice(0, count);
}
