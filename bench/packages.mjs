// The sections on the Python and Node.js packages.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

import { dataFile, expectSameOutput, here, inputOf, options, workloadsIn } from './setting.mjs';
import { atLeast, atMost, figure, geometricMean, row, table } from './table.mjs';

/** @typedef {{name: string, source: string, json: string}} Job */

const readText = (/** @type {string} */ file) => fs.readFileSync(file, 'utf8');

/** The first orders, as an array of about this size. @param {number} bytes */
function ordersOf(bytes) {
  const lines = readText(inputOf({ name: '', file: '', input: 'orders.ndjson' })).slice(0, bytes + 2000).split('\n');
  let size = 0;
  return `[${lines.filter((line, index) => (size += line.length + 1) <= bytes || index === 0)}]`;
}

/** The small mappings, and two larger ones on more and more orders. @returns {Job[]} */
function jobs() {
  const small = workloadsIn('mappings').map(({ name, file }) => ({ name, source: readText(file), json: readText(file.replace(/jsonata$/, 'json')) }));
  const large = ['workloads/invoice', 'programs/shipment'].flatMap((file) =>
    Object.entries({ '10 KB': 1e4, '100 KB': 1e5, '1 MB': 1e6 }).map(([size, bytes]) => ({
      name: `${path.basename(file)}, ${size}`,
      source: `orders.(${readText(path.join(here, `${file}.jsonata`))})`,
      json: `{"orders":${ordersOf(bytes)}}`,
    })),
  );
  return [...small, ...large];
}

/** @returns {Job[]} */
const shortPaths = () =>
  Object.entries({ '1 KB': 1e3, '1 MB': 1e6 }).map(([size, bytes]) => ({
    name: `\`customer.name\`, ${size}`,
    source: 'customer.name',
    json: `{"customer":{"id":7,"name":"North Tools"},"orders":${ordersOf(bytes)}}`,
  }));

/** The least time of each call in µs, out of batches of some milliseconds that take turns. @param {(() => unknown)[]} calls */
async function timeInTurns(calls) {
  const best = calls.map(() => Infinity);
  for (let round = 0, began = performance.now(); round < 5 || performance.now() - began < 1200; round++) {
    for (const [index, call] of calls.entries()) {
      const batch = Math.ceil(5000 / best[index]) || 1;
      const batchBegan = performance.now();
      for (let count = 0; count < batch; count++) await call();
      best[index] = Math.min(best[index], ((performance.now() - batchBegan) * 1000) / batch);
    }
  }
  return best;
}

export async function node() {
  const require = createRequire(new URL('../third_party/npm/', import.meta.url));
  const [reference, jsonata] = [require('jsonata'), require('../..')];
  const time = async (/** @type {Job} */ job) => {
    const [theirs, ours, input] = [reference(job.source), jsonata(job.source), JSON.parse(job.json)];
    const theirText = async () => JSON.stringify(await theirs.evaluate(JSON.parse(job.json)));
    for (const digest of [ours.transform(job.json), JSON.stringify(await ours.evaluate(input))]) expectSameOutput(job, { digest }, { digest: await theirText() });
    return timeInTurns([() => theirs.evaluate(input), () => ours.evaluate(input), theirText, () => ours.transform(job.json)]);
  };

  table('The Node.js package', 'Mapping', 'Reference, µs', 'Objects, µs', 'Times the reference', 'Text, times the reference');
  /** @type {number[][]} */
  const [onObjects, onText] = [[], []];
  for (const job of jobs()) {
    const [theirs, ours, theirText, ourText] = await time(job);
    onObjects.push(theirs / ours);
    onText.push(theirText / ourText);
    row(job.name, figure(theirs), figure(ours), figure(theirs / ours), figure(theirText / ourText));
  }
  row('**Geometric mean**', '', '', `**${atLeast(geometricMean(onObjects), 8)}**`, `**${atLeast(geometricMean(onText), 25)}**`);
  for (const job of shortPaths()) {
    const [theirs, ours] = await time(job);
    row(job.name, figure(theirs), figure(ours), atLeast(theirs / ours, 1), '');
  }
}

export function python() {
  const [mappings, paths] = [jobs(), shortPaths()];
  const file = dataFile('python-jobs.json', () => '');
  fs.writeFileSync(file, JSON.stringify({ mappings, paths, threaded: mappings.find(({ name }) => name === 'invoice, 100 KB') }));
  const output = execFileSync(options.python, [path.join(here, 'python_calls.py'), file], { encoding: 'utf8' });
  /** @type {{mappings: number[][], paths: number[], threaded: number[]}} */
  const times = JSON.parse(output);

  table('The Python package', 'Mapping', 'Through JSON text, µs', 'Dict to dict, µs', 'Times as fast');
  times.mappings.forEach(([text, direct], index) => row(mappings[index].name, figure(text), figure(direct), figure(text / direct)));
  row('**Geometric mean**', '', '', `**${atLeast(geometricMean(times.mappings.map(([text, direct]) => text / direct)), 2)}**`);
  console.log(`\n\`customer.name\` takes ${figure(times.paths[0])} µs on 1 KB, and ${atMost(times.paths[1] / times.paths[0], 2)} times that on 1 MB.`);
  console.log(`With \`transform\` on 100 KB, two threads do ${atLeast(times.threaded[0] / times.threaded[1], 1.7)} times the work of one.`);
}
