// The sections on single calls of the library, in a process that is already warm.
import { execFileSync } from 'node:child_process';
import path from 'node:path';

import { baseline, built, expectSameOutput, here, workloadsIn } from './setting.mjs';
import { atLeast, figure, geometricMean, row, table } from './table.mjs';

/**
 * The least time of a call by each command, and its result. The commands take turns.
 * @param {string[][]} commands Each prints as `calls.cpp` does.
 * @param {number} rounds
 */
function timeCalls(commands, rounds) {
  const best = commands.map(() => ({ us: Infinity, digest: '' }));
  for (let round = 0; round < rounds; round++) {
    for (const [index, [program, ...args]] of commands.entries()) {
      const [nanoseconds, digest] = execFileSync(program, args, { encoding: 'utf8' }).split('\n');
      best[index] = { us: Math.min(best[index].us, Number(nanoseconds) / 1000), digest };
    }
  }
  return best;
}

/** @type {(what: string, file: string, input: string) => string[][]} */
const oldAndNew = (what, file, input) => [baseline('calls'), built('bench/calls')].map((program) => [program, what, file, input]);
const inputBeside = (/** @type {string} */ file) => file.replace(/jsonata$/, 'json');

export function parsed() {
  table('Small mappings on parsed documents', 'Mapping', 'Version 1.0, µs', 'Now, µs', 'Times as fast');
  const ratios = workloadsIn('mappings').map((mapping) => {
    const [old, mine] = timeCalls(oldAndNew('evaluate', mapping.file, inputBeside(mapping.file)), 25);
    expectSameOutput(mapping, old, mine);
    row(mapping.name, figure(old.us), figure(mine.us), figure(old.us / mine.us));
    return old.us / mine.us;
  });
  row('**Geometric mean**', '', '', `**${atLeast(geometricMean(ratios), 2)}**`);
}

export function text() {
  table('Small mappings, text to text', 'Mapping', 'Reference, µs', 'Ours, µs', 'Times the reference');
  const ratios = workloadsIn('mappings').map((mapping) => {
    const files = [mapping.file, inputBeside(mapping.file)];
    const reference = [process.execPath, path.join(here, 'reference_calls.mjs'), ...files];
    const [theirs, mine] = timeCalls([reference, [built('bench/calls'), 'transform', ...files]], 3);
    expectSameOutput(mapping, theirs, mine);
    row(mapping.name, figure(theirs.us), figure(mine.us), atLeast(theirs.us / mine.us, 6));
    return theirs.us / mine.us;
  });
  row('**Geometric mean**', '', '', `**${atLeast(geometricMean(ratios), 45)}**`);
}

export function compiling() {
  table('Compiling', 'Mapping', 'Version 1.0, µs', 'Now, µs', 'Times as fast');
  const [old, mine] = timeCalls(oldAndNew('compile', path.join(here, 'workloads/invoice.jsonata'), path.join(here, 'mappings/task.json')), 50);
  row('invoice', figure(old.us), figure(mine.us), atLeast(old.us / mine.us, 2));
}
