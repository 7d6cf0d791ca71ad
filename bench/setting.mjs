// What every section of the benchmark works with: the command line, the inputs and the commands to time.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

import { Stopwatch } from './measure.mjs';

/** @typedef {{name: string, file: string, input: string}} Workload */

export const here = path.dirname(fileURLToPath(import.meta.url));
export const { values: options, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: {
    build: { type: 'string', default: 'build' },
    baseline: { type: 'string', default: 'build-baseline' },
    unchecked: { type: 'string', default: 'build-unchecked' },
    python: { type: 'string', default: 'python3' },
    data: { type: 'string' },
    only: { type: 'string' },
    runs: { type: 'string', default: '9' },
    chart: { type: 'string' },
  },
});
export const built = (/** @type {string} */ name) => path.resolve(options.build, name);
/** A program of the first release. */
export const baseline = (/** @type {string} */ name) => path.resolve(options.baseline, name);
const dataRoot = options.data ?? built('bench-data');
fs.mkdirSync(dataRoot, { recursive: true });
export const stopwatch = new Stopwatch(built('bench/stopwatch'), path.join(dataRoot, 'output'), Number(options.runs));
/** The inputs that `make-data.mjs` generates, and so can make larger. */
export const scalable = /\.ndjson$|^orders|^ledger/;

/** The folder of inputs at a scale, made at first use. */
function dataAt(/** @type {number} */ scale) {
  const folder = path.join(dataRoot, `x${scale}`);
  if (!fs.existsSync(path.join(folder, 'compat.json'))) {
    execFileSync(process.execPath, [path.join(here, 'make-data.mjs'), folder, String(scale)], { stdio: 'inherit' });
  }
  return folder;
}

/** @returns {Workload[]} */
export function workloadsIn(/** @type {string} */ folder) {
  return fs
    .readdirSync(path.join(here, folder))
    .filter((name) => name.endsWith('.jsonata'))
    .map((name) => ({ name: path.basename(name, '.jsonata'), file: path.join(here, folder, name) }))
    .filter(({ name }) => options.only?.split(',').includes(name) ?? true)
    .map((found) => ({ ...found, input: fs.readFileSync(found.file, 'utf8').match(/input: (\S+)/)?.[1] ?? '' }));
}

export const inputOf = (/** @type {Workload} */ workload, scale = 1) => path.join(dataAt(scale), workload.input);
/** @type {(workload: Workload, input?: string, jobs?: number) => string[]} */
export const ours = (workload, input = inputOf(workload), jobs = 1) => [built('cli/jsonata-cpp'), '-c', '--jobs', String(jobs), '-f', workload.file, input];
/** @type {(workload: Workload, input?: string) => string[]} */
export const reference = (workload, input = inputOf(workload)) => [process.execPath, path.join(here, 'reference.mjs'), workload.file, input];
/** jq's command, if the workload has a twin in its language. */
export function jq(/** @type {Workload} */ workload) {
  const file = workload.file.replace(/jsonata$/, 'jq');
  return fs.existsSync(file) ? [['jq', '-c', '-f', file, inputOf(workload)]] : [];
}

/** @type {(workload: {name: string}, one: {digest: string}, other: {digest: string}) => void} */
export function expectSameOutput(workload, one, other) {
  if (one.digest === other.digest) return;
  console.error(`${workload.name}: the outputs differ`);
  process.exitCode = 1;
}

/** Writes a file of data unless it is there, and gives its path. */
export function dataFile(/** @type {string} */ name, /** @type {() => string} */ makeText) {
  const file = path.join(dataRoot, name);
  if (!fs.existsSync(file)) fs.writeFileSync(file, makeText());
  return file;
}

/** Writes the input of the shapes, and gives its path. */
export function itemsFile(/** @type {number} */ count) {
  const items = Array.from({ length: count }, (_, id) => ({
    id,
    other: (id * id) % count,
    name: `item-${id}`,
    kind: 'abc'[id % 3],
    amount: (id * 37) % 1000,
  }));
  return dataFile(`items-${count}.json`, () => JSON.stringify({ items }));
}
