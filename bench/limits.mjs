// The sections on the limits: how soon they stop an evaluation, and what they cost one that keeps within them.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { built, expectSameOutput, here, options, ours, stopwatch, workloadsIn } from './setting.mjs';
import { atMost, figure, geometricMean, row, table } from './table.mjs';

export function stopping() {
  table('How soon an evaluation stops (within 100 ms)', 'Work on', 'Expressions', 'Median, ms', 'Worst, ms');
  for (const group of fs.readFileSync(path.join(here, 'stopping.txt'), 'utf8').split('\n\n')) {
    const [title, ...expressions] = group.trim().split('\n');
    const lines = execFileSync(built('bench/stopping'), expressions, { encoding: 'utf8' }).trim().split('\n');
    const delays = lines.map(Number);
    for (const [index, delay] of delays.entries()) {
      if (delay > 100) console.error(`${figure(delay)} ms: ${expressions[index]}`);
    }
    delays.sort((a, b) => a - b);
    row(title.slice(3, -3), `${delays.length}`, figure(delays[delays.length >> 1]), atMost(Math.max(...delays), 100));
  }
}

/** The differences are smaller than the machine's noise, so this takes many runs, and the quickest of them. */
export function checks() {
  table('What the checks cost (at most 3%)', 'Workload', 'Without, ms', 'With, ms', 'Cost, %');
  const percent = (/** @type {number} */ ratio) => 100 * (ratio - 1);
  const ratios = workloadsIn('workloads').map((workload) => {
    const [, ...words] = ours(workload);
    const [without, checked] = stopwatch.compare([[path.resolve(options.unchecked, 'cli/jsonata-cpp'), ...words], ours(workload)], 41, Infinity);
    expectSameOutput(workload, without, checked);
    row(workload.name, figure(without.least), figure(checked.least), percent(checked.least / without.least).toFixed(1));
    return checked.least / without.least;
  });
  row('**Geometric mean**', '', '', `**${atMost(percent(geometricMean(ratios)), 3)}**`);
}
