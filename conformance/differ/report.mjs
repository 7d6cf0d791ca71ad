// What a run prints.

/** @import { Difference } from './job.mjs' */

/** An outcome as the fields of a case. @param {string} outcome */
function expectation(outcome) {
  const error = /^error (\w+)(?: token (".*"))?(?: position (\d+))?$/.exec(outcome);
  if (error) {
    const [, code, token, position] = error;
    return `"code":"${code}"${token ? `,"token":${token}` : ''}${position ? `,"position":${position}` : ''}`;
  }
  if (outcome.startsWith('a ')) return `"note":"the reference gives ${outcome}"`;
  return outcome === 'missing' ? '"undefinedResult":true' : `"result":${outcome}`;
}

/** A line for a file in `conformance/cases`, then what we gave. @param {Difference} difference */
export function showDifference({ test, verdict }) {
  const data = test.input === '' ? '' : `,"data":${test.input.trim()}`;
  const ours = verdict.actual.includes('\t')
    ? verdict.actual.replace(/([^\t]*)\t([^\t]*)\t?/g, '\n    $1: $2')
    : ` ${verdict.actual}`;
  return `{"expr":${JSON.stringify(test.expression)}${data},${expectation(verdict.expected)}}\n  we give${ours}`;
}

/** @param {Record<string, number>} counts */
export function showTotals(counts) {
  /** @param {string} label @param {string} name */
  const row = (label, name, whole = counts.cases) => {
    const count = counts[name] ?? 0;
    return `${String(count).padStart(9)} ${((100 * count) / whole).toFixed(2).padStart(6)}%  ${label}`;
  };
  /** @param {string} finding */
  const rules = (finding, whole = counts.cases) =>
    Object.keys(counts)
      .filter((name) => name.startsWith(`${finding}\t`))
      .sort((left, right) => counts[right] - counts[left])
      .map((name) => row(`  ${name.split('\t')[1]}`, name, whole));
  return [
    row('gave a result', 'result'),
    row('gave nothing', 'missing'),
    row('gave an error', 'error'),
    '',
    row('the same as the reference', 'same'),
    row('the same as the reference with a departure applied', 'departs'),
    ...rules('departs'),
    row('set aside', 'set aside'),
    ...rules('set aside'),
    '',
    'The optimisations that the last engine used, in a sample of the cases:',
    ...rules('used', counts['used\tsampled']),
  ].join('\n');
}
