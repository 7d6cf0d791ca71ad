// Times the command beside the reference, jq and a few floors, and prints Markdown tables. Fails if an output differs
// from the reference's; a missed target is shown, since it may be the machine's doing.
// Usage: run.mjs --build DIR [--data DIR] [--only WORKLOAD,...] [--runs N] [--chart FILE] [SECTION...]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

import { drawChart } from './chart.mjs';
import { Stopwatch } from './measure.mjs';

/** @typedef {import('./measure.mjs').Measurement} Measurement */
/** @typedef {{name: string, file: string, input: string}} Workload */

const here = path.dirname(fileURLToPath(import.meta.url));
const { values: options, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: {
    build: { type: 'string', default: 'build' },
    data: { type: 'string' },
    only: { type: 'string' },
    runs: { type: 'string', default: '9' },
    chart: { type: 'string' },
  },
});
const built = (/** @type {string} */ name) => path.resolve(options.build, name);
const dataRoot = options.data ?? built('bench-data');
fs.mkdirSync(dataRoot, { recursive: true });
const stopwatch = new Stopwatch(built('bench/stopwatch'), path.join(dataRoot, 'output'), Number(options.runs));
/** The inputs that `make-data.mjs` generates, and so can make larger. */
const scalable = /\.ndjson$|^orders|^ledger/;

/** The folder of inputs at a scale, made at first use. */
function dataAt(/** @type {number} */ scale) {
  const folder = path.join(dataRoot, `x${scale}`);
  if (!fs.existsSync(path.join(folder, 'compat.json'))) {
    execFileSync(process.execPath, [path.join(here, 'make-data.mjs'), folder, String(scale)], { stdio: 'inherit' });
  }
  return folder;
}

/** @returns {Workload[]} */
function workloadsIn(/** @type {string} */ folder) {
  return fs
    .readdirSync(path.join(here, folder))
    .filter((name) => name.endsWith('.jsonata'))
    .map((name) => ({ name: path.basename(name, '.jsonata'), file: path.join(here, folder, name) }))
    .filter(({ name }) => options.only?.split(',').includes(name) ?? true)
    .map((found) => ({ ...found, input: fs.readFileSync(found.file, 'utf8').match(/input: (\S+)/)?.[1] ?? '' }));
}

const inputOf = (/** @type {Workload} */ workload, scale = 1) => path.join(dataAt(scale), workload.input);
/** @type {(workload: Workload, input?: string, jobs?: number) => string[]} */
const ours = (workload, input = inputOf(workload), jobs = 1) => [built('cli/jsonata-cpp'), '-c', '--jobs', String(jobs), '-f', workload.file, input];
/** @type {(workload: Workload, input?: string) => string[]} */
const reference = (workload, input = inputOf(workload)) => [process.execPath, path.join(here, 'reference.mjs'), workload.file, input];
/** jq's command, if the workload has a twin in its language. */
function jq(/** @type {Workload} */ workload) {
  const file = workload.file.replace(/jsonata$/, 'jq');
  return fs.existsSync(file) ? [['jq', '-c', '-f', file, inputOf(workload)]] : [];
}

/** @type {(workload: Workload, one: Measurement, other: Measurement) => void} */
function expectSameOutput(workload, one, other) {
  if (one.digest === other.digest) return;
  console.error(`${workload.name}: the outputs differ`);
  process.exitCode = 1;
}

const row = (/** @type {string[]} */ ...cells) => console.log(`| ${cells.join(' | ')} |`);
/** @type {(title: string, ...columns: string[]) => void} */
function table(title, ...columns) {
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map((_, index) => (index === 0 ? '---' : '---:')));
}
const figure = (/** @type {number | undefined} */ value) => value?.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0) ?? '';
const atLeast = (/** @type {number} */ value, /** @type {number} */ target) => figure(value) + (value >= target ? '' : ' (missed)');
const atMost = (/** @type {number} */ value, /** @type {number} */ target) => figure(value) + (value <= target ? '' : ' (missed)');

function workloads() {
  /** @type {Record<string, number>} */
  const targets = JSON.parse(fs.readFileSync(path.join(here, 'targets.json'), 'utf8'));
  table('Workloads, one thread', 'Workload', 'Reference, ms', 'jq, ms', 'Ours, ms', 'Times the reference', 'Target');
  const bars = workloadsIn('workloads').map((workload) => {
    const [theirs, mine, peer] = stopwatch.compare([reference(workload), ours(workload), ...jq(workload)]);
    expectSameOutput(workload, theirs, mine);
    const target = targets[workload.name];
    row(workload.name, figure(theirs.ms), figure(peer?.ms), figure(mine.ms), atLeast(theirs.ms / mine.ms, target), `${target}`);
    return { name: workload.name, ours: theirs.ms / mine.ms, jq: peer && theirs.ms / peer.ms };
  });
  const mean = Math.exp(bars.reduce((sum, bar) => sum + Math.log(bar.ours), 0) / bars.length);
  row('**Geometric mean**', '', '', '', `**${atLeast(mean, 40)}**`, '40');
  const chart = options.chart ?? built('speed.svg');
  fs.writeFileSync(chart, drawChart(bars));
  console.error(`The chart is in ${chart}`);
}

function programs() {
  table('Mappings that are programs', 'Mapping', 'Reference, ms', 'Ours, ms', 'Times the reference');
  for (const workload of workloadsIn('programs')) {
    const [theirs, mine] = stopwatch.compare([reference(workload), ours(workload)]);
    expectSameOutput(workload, theirs, mine);
    row(workload.name, figure(theirs.ms), figure(mine.ms), figure(theirs.ms / mine.ms));
  }
}

function floors() {
  table('Against floors', 'What', 'Floor', 'Floor, ms', 'Ours, ms', 'Ratio', 'At most');
  for (const workload of workloadsIn('workloads').filter(({ name }) => name === 'pick' || name === 'route')) {
    const [floor, mine] = stopwatch.compare([[built('bench/bare-parse'), inputOf(workload)], ours(workload)], 21);
    row(workload.name, 'A bare simdjson parse', figure(floor.ms), figure(mine.ms), atMost(mine.ms / floor.ms, 1.5), '1.5');
  }
  const [floor, mine] = stopwatch.compare([[built('bench/empty')], [built('cli/jsonata-cpp'), '-n', '1']], 401);
  row('Start-up, `-n 1`', 'An empty C++ program', figure(floor.ms), figure(mine.ms), atMost(mine.ms / floor.ms, 1.3), '1.3');
}

function cores() {
  table('Streams on two cores (at least 1.7)', 'Workload', 'Data', 'One, ms', 'Two, ms', 'Ratio');
  for (const workload of workloadsIn('workloads').filter(({ input }) => input.endsWith('.ndjson'))) {
    for (const size of [1, 10]) {
      const input = inputOf(workload, size);
      const [one, two] = stopwatch.compare([ours(workload, input), ours(workload, input, 2)], 21);
      expectSameOutput(workload, one, two);
      row(workload.name, `×${size}`, figure(one.ms), figure(two.ms), atLeast(one.ms / two.ms, 1.7));
    }
  }
}

function scale() {
  table('Ten times the data (at most 12 times as long)', 'Workload', '×1, ms', '×10, ms', 'Ratio', '×1, MB', '×10, MB');
  for (const workload of workloadsIn('workloads').filter(({ input }) => scalable.test(input))) {
    const commands = [ours(workload), ours(workload, inputOf(workload, 10))];
    // A virtual machine may be slow the first time that it is asked for this much memory.
    stopwatch.compare(commands, 1);
    const [small, large] = stopwatch.compare(commands);
    row(workload.name, figure(small.ms), figure(large.ms), atMost(large.ms / small.ms, 12), figure(small.megabytes), figure(large.megabytes));
  }
}

function memory() {
  table("A large document's peak memory (at most 5 times its size)", 'Workload', 'Size, MB', 'jq, MB', 'Ours, MB', 'Times its size');
  for (const workload of workloadsIn('workloads').filter(({ input }) => input.endsWith('.json'))) {
    const size = fs.statSync(inputOf(workload)).size / 1e6;
    if (size < 5) continue;
    const [mine, peer] = stopwatch.compare([ours(workload), ...jq(workload)], 1);
    row(workload.name, figure(size), figure(peer.megabytes), atMost(mine.megabytes, peer.megabytes), atMost(mine.megabytes / size, 5));
  }
}

function shapes() {
  const [checked, ...timed] = [500, 20000, 200000].map((count) => {
    const items = Array.from({ length: count }, (_, id) => ({
      id,
      other: (id * id) % count,
      name: `item-${id}`,
      kind: 'abc'[id % 3],
      amount: (id * 37) % 1000,
    }));
    const file = path.join(dataRoot, `items-${count}.json`);
    fs.writeFileSync(file, JSON.stringify({ items }));
    return file;
  });
  table('Shapes that must be linear (quadratic would be 100)', 'Shape', '20,000 items, ms', '200,000 items, ms', 'Ratio');
  for (const workload of workloadsIn('shapes')) {
    const [theirs, mine] = stopwatch.compare([reference(workload, checked), ours(workload, checked)], 1);
    expectSameOutput(workload, theirs, mine);
    const [small, large] = stopwatch.compare(timed.map((input) => ours(workload, input)));
    const title = fs.readFileSync(workload.file, 'utf8').match(/\/\* (.*) \*\//)?.[1] ?? workload.name;
    row(title, figure(small.ms), figure(large.ms), atMost(large.ms / small.ms, 20));
  }
}

/** @type {Record<string, () => void>} */
const sections = { workloads, programs, floors, cores, scale, memory, shapes };
if (chosen.some((name) => !Object.hasOwn(sections, name))) {
  console.error(`The sections are: ${Object.keys(sections).join(', ')}`);
  process.exit(2);
}
console.log(`${os.cpus()[0].model}, ${os.cpus().length} cores; Node.js ${process.versions.node}`);
for (const name of chosen.length > 0 ? chosen : Object.keys(sections)) sections[name]();
