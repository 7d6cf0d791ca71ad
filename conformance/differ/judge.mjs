// Decides whether our outcome for a case is right.
import { loadAmendedReference } from './departures.mjs';
import { crashed } from './engine.mjs';
import { copyingObject, readSource, Reference } from './reference.mjs';

/** @import { Case } from './generate/cases.mjs' */
/**
 * @typedef {object} Verdict
 * @property {'same' | 'departs' | 'set aside' | 'differs'} finding
 * @property {string} expected
 * @property {string} actual
 * @property {string} [rule] For a case that departs or is set aside.
 */

/** Whatever the reference says, our ways must agree with each other, and end. @param {string} outcome */
const isSound = (outcome) => !outcome.includes('\t') && outcome !== crashed;

export async function loadJudge() {
  const untouched = await Reference.load(readSource());
  const quicker = await Reference.load(readSource(), { Object: copyingObject });
  const amended = await loadAmendedReference();
  /** @param {Case} test @param {string} actual @returns {Promise<Verdict>} */
  return async (test, actual) => {
    // One case in eleven goes without the short cut, which would show if it hid anything.
    const original = await (test.rotation % 11 === 0 ? untouched : quicker).outcome(test);
    if (original === actual) return { finding: 'same', expected: original, actual };
    const { outcome: expected, applied, setAside } = await amended(test, actual);
    if (expected === actual) return { finding: 'departs', expected, actual, rule: applied };
    if (setAside && isSound(actual)) return { finding: 'set aside', expected, actual, rule: setAside };
    return { finding: 'differs', expected, actual };
  };
}
