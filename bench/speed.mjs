// The sections on speed and memory.
import fs from 'node:fs';
import path from 'node:path';

import { drawChart } from './chart.mjs';
import { baseline, built, dataFile, expectSameOutput, here, inputOf, itemsFile, jq, options, ours, reference, scalable, stopwatch, workloadsIn } from './setting.mjs';
import { atLeast, atMost, figure, geometricMean, row, table } from './table.mjs';

export function workloads() {
  /** @type {Record<string, number>} */
  const targets = JSON.parse(fs.readFileSync(path.join(here, 'targets.json'), 'utf8'));
  table('Workloads, one thread', 'Workload', 'Reference, ms', 'jq, ms', 'Ours, ms', 'Times the reference', 'Target', 'Times version 1.0');
  const bars = workloadsIn('workloads').map((workload) => {
    const first = [baseline('cli/jsonata-cpp'), ...ours(workload).slice(1)];
    const [theirs, mine, old, peer] = stopwatch.compare([reference(workload), ours(workload), first, ...jq(workload)]);
    expectSameOutput(workload, theirs, mine);
    const gain = old.ms / mine.ms;
    const target = targets[workload.name];
    row(workload.name, figure(theirs.ms), figure(peer?.ms), figure(mine.ms), atLeast(theirs.ms / mine.ms, target), `${target}`, atLeast(gain, 1));
    return { name: workload.name, ours: theirs.ms / mine.ms, jq: peer && theirs.ms / peer.ms, gain };
  });
  const mean = geometricMean(bars.map((bar) => bar.ours));
  row('**Geometric mean**', '', '', '', `**${atLeast(mean, 40)}**`, '40', `**${atLeast(geometricMean(bars.map((bar) => bar.gain)), 1.5)}**`);
  const chart = options.chart ?? built('speed.svg');
  fs.writeFileSync(chart, drawChart(bars));
  console.error(`The chart is in ${chart}`);
}

/** The same stream of look-ups, in an array of rows and in an object that has the rows by their ids. */
export function tables() {
  table('A million records looked up in 500,000 rows (at most 2 times the object)', 'Look-up', 'Time, ms', 'Times the object');
  const rows = Array.from({ length: 500_000 }, (_, index) => ({ id: `r${index}`, rate: index % 97 }));
  const records = dataFile('looking-up.ndjson', () => Array.from({ length: 1_000_000 }, (_, index) => `{"id":"r${(index * 7919) % 600_000}"}\n`).join(''));
  const byId = dataFile('by-id.json', () => JSON.stringify({ rates: Object.fromEntries(rows.map((rate) => [rate.id, rate])) }));
  const asRows = dataFile('rows.json', () => JSON.stringify({ rates: rows }));
  const ways = [
    ['$lookup($rates, id).rate', byId],
    ['$rates[id = $$.id].rate', asRows],
    ['$lookup($rates{id: rate}, id)', asRows],
  ];
  const times = stopwatch.compare(ways.map(([expression, bindings]) => [built('cli/jsonata-cpp'), '--jobs', '1', '--bindings', bindings, expression, records]), 5, Infinity);
  for (const [index, [expression]] of ways.entries()) {
    expectSameOutput({ name: expression }, times[0], times[index]);
    row(`\`${expression}\``, figure(times[index].ms), atMost(times[index].ms / times[0].ms, 2));
  }
}

export function programs() {
  table('Mappings that are programs', 'Mapping', 'Reference, ms', 'Ours, ms', 'Times the reference');
  for (const workload of workloadsIn('programs')) {
    const [theirs, mine] = stopwatch.compare([reference(workload), ours(workload)]);
    expectSameOutput(workload, theirs, mine);
    row(workload.name, figure(theirs.ms), figure(mine.ms), figure(theirs.ms / mine.ms));
  }
}

export function floors() {
  table('Against floors', 'What', 'Floor', 'Floor, ms', 'Ours, ms', 'Ratio', 'At most');
  for (const workload of workloadsIn('workloads').filter(({ name }) => name === 'pick' || name === 'route')) {
    const bare = [built('bench/bare-parse'), inputOf(workload)];
    const [floor, tokens, mine] = stopwatch.compare([bare, [...bare, '--first-stage'], ours(workload)], 21);
    row(workload.name, 'A bare simdjson parse', figure(floor.ms), figure(mine.ms), atMost(mine.ms / floor.ms, 1.5), '1.5');
    row(workload.name, "simdjson's first stage alone", figure(tokens.ms), figure(mine.ms), figure(mine.ms / tokens.ms), '');
  }
  const [floor, mine] = stopwatch.compare([[built('bench/empty')], [built('cli/jsonata-cpp'), '-n', '1']], 401);
  row('Start-up, `-n 1`', 'An empty C++ program', figure(floor.ms), figure(mine.ms), atMost(mine.ms / floor.ms, 1.3), '1.3');
}

/** Two cores may share hardware. What the machine can give is shown by two processes that share nothing else. */
export function cores() {
  table('Streams on two cores (at least 1.7)', 'Workload', 'Data', 'One, ms', 'Two, ms', 'Ratio', 'Two processes give');
  for (const workload of workloadsIn('workloads').filter(({ input }) => input.endsWith('.ndjson'))) {
    for (const size of [1, 10]) {
      const input = inputOf(workload, size);
      const single = ours(workload, input);
      const [one, two, pair] = stopwatch.compare([single, ours(workload, input, 2), ['--twice', ...single]], size === 1 ? 31 : 9, Infinity);
      expectSameOutput(workload, one, two);
      row(workload.name, `×${size}`, figure(one.ms), figure(two.ms), atLeast(one.ms / two.ms, 1.7), figure((2 * one.ms) / pair.ms));
    }
  }
}

export function scale() {
  table('Ten times the data (at most 12 times as long)', 'Workload', '×1, ms', '×10, ms', 'Ratio', '×1, MB', '×10, MB');
  for (const workload of workloadsIn('workloads').filter(({ input }) => scalable.test(input))) {
    const commands = [ours(workload), ours(workload, inputOf(workload, 10))];
    // A virtual machine may be slow the first time that it is asked for this much memory.
    stopwatch.compare(commands, 1);
    const [small, large] = stopwatch.compare(commands);
    row(workload.name, figure(small.ms), figure(large.ms), atMost(large.ms / small.ms, 12), figure(small.megabytes), figure(large.megabytes));
  }
}

export function memory() {
  table("A large document's peak memory (at most 5 times its size)", 'Workload', 'Size, MB', 'jq, MB', 'Ours, MB', 'Times its size');
  for (const workload of workloadsIn('workloads').filter(({ input }) => input.endsWith('.json'))) {
    const size = fs.statSync(inputOf(workload)).size / 1e6;
    if (size < 5) continue;
    const [mine, peer] = stopwatch.compare([ours(workload), ...jq(workload)], 1);
    row(workload.name, figure(size), figure(peer.megabytes), atMost(mine.megabytes, peer.megabytes), atMost(mine.megabytes / size, 5));
  }
}

export function shapes() {
  const [checked, ...timed] = [500, 20000, 200000].map(itemsFile);
  table('Shapes that must be linear (quadratic would be 100)', 'Shape', '20,000 items, ms', '200,000 items, ms', 'Ratio');
  for (const workload of workloadsIn('shapes')) {
    const [theirs, mine] = stopwatch.compare([reference(workload, checked), ours(workload, checked)], 1);
    expectSameOutput(workload, theirs, mine);
    const [small, large] = stopwatch.compare(timed.map((input) => ours(workload, input)));
    const title = fs.readFileSync(workload.file, 'utf8').match(/\/\* (.*) \*\//)?.[1] ?? workload.name;
    row(title, figure(small.ms), figure(large.ms), atMost(large.ms / small.ms, 20));
  }
}

/** For each optimisation, a mapping of the kind that it is for. `lasting-work` has the section `tables`. */
const served = {
  slots: 'recurse',
  'fold-constants': 'codes',
  records: 'invoice',
  'direct-calls': 'invoice',
  'compared-members': 'atlas',
  'short-texts': 'shipment',
  'stream-paths': 'descend',
  'sort-by-keys': 'sort',
  hoist: 'invariant-aggregate',
  'remember-walks': 'parameter-aggregate',
  'uniform-predicates': 'variable-index',
  joins: 'join',
  gathering: 'nested-lookup',
  'updates-in-place': 'reduce-merge',
  projection: 'pick',
  'vector-reader': 'identity',
  'record-reader': 'pick',
};

export function optimisations() {
  table('What each optimisation gives', 'Optimisation', 'Mapping', 'With it, ms', 'Without, ms', 'Ratio');
  const mappings = ['workloads', 'programs', 'shapes'].flatMap(workloadsIn);
  for (const [optimisation, name] of Object.entries(served)) {
    const workload = mappings.find((mapping) => mapping.name === name);
    if (!workload) continue;
    const input = workload.input ? inputOf(workload) : itemsFile(2000);
    const [all, without] = stopwatch.compare(['none', optimisation].map((off) => [built('bench/switches'), off, workload.file, input]), 21);
    expectSameOutput(workload, all, without);
    row(optimisation, name, figure(all.ms), figure(without.ms), figure(without.ms / all.ms));
  }
}
