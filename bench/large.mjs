// The sections on large files, beside the programs that people use for them.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { built, expectSameOutput, inputOf, stopwatch } from './setting.mjs';
import { atLeast, atMost, figure, row, table } from './table.mjs';

const command = built('cli/jsonata-cpp');
const task = (/** @type {string} */ name, input = '') => ({ name, file: '', input });

/** Its name and version, or nothing if it is not on the path. */
function installed(/** @type {string} */ program) {
  const { status, stdout } = spawnSync(program, ['--version'], { encoding: 'utf8' });
  return status === 0 ? `${program} ${stdout.match(/\d+\.\d+/)?.[0]}` : undefined;
}

/** Writes what our command gives to a file beside `input`, unless that is there, and gives its path. */
function derived(/** @type {string} */ name, /** @type {string} */ input, /** @type {string[]} */ ...words) {
  const file = path.join(path.dirname(input), name);
  if (!fs.existsSync(file)) execFileSync(command, [...words, '-o', file, input]);
  return file;
}

/** @type {(name: string, mine: string[], peers: string[][], target?: number) => void} */
function beside(name, mine, peers, target) {
  const present = peers.filter(([program]) => installed(program));
  const [ours, ...theirs] = stopwatch.compare([[command, ...mine], ...present], 5);
  row(name, 'jsonata-cpp', figure(ours.ms), figure(ours.megabytes), '');
  for (const [index, peer] of theirs.entries()) {
    const [program] = present[index];
    expectSameOutput(task(`${name}, ${program}`), ours, peer);
    row('', `${installed(program)}`, figure(peer.ms), figure(peer.megabytes), atLeast(peer.ms / ours.ms, (program === 'duckdb' && target) || 0));
  }
}

export function large() {
  const [document, stream] = ['orders.json', 'orders.ndjson'].map((input) => inputOf(task('', input), 10));
  const array = derived('orders-array.json', document, '-c', '--items', 'orders', '--array', '$');
  const both = (/** @type {string[]} */ ...words) => ['jq', 'jaq'].map((program) => [program, ...words]);
  const duckdb = (/** @type {string} */ query) => ['duckdb', '-noheader', '-list', '-c', query];
  const sum = (/** @type {string} */ file) => duckdb(`select sum(list_sum([line.quantity for line in lines])) from '${file}'`);

  table('Large files', 'Task', 'Program', 'ms', 'MB', 'Times ours');
  const copy = `copy (select json from read_json_objects('${array}', format = 'array')) to '/dev/stdout' (format csv, header false, quote '', escape '')`;
  beside('An array to JSON Lines', ['-c', '--items', '$', '$', array], [...both('-c', '.[]', array), duckdb(copy)]);
  beside('A sum over an array', ['$sum(lines.quantity)', array], [...both('[.[].lines[].quantity] | add', array), sum(array)]);
  const reduce = 'reduce inputs.lines[].quantity as $n (0; . + $n)';
  beside('A sum over JSON Lines', ['-s', '$sum(lines.quantity)', stream], [...both('-n', reduce, stream), sum(stream)], 2);

  table('Items against the same records as JSON Lines (at most 1.3 times as long, and 64 MB)', 'Array', 'Lines, ms', 'Items, ms', 'Ratio', 'MB');
  const records = derived('orders-array.ndjson', array, '-c', '--items', '$', '$');
  const pretty = derived('orders-pretty.json', array, '--items', '$', '--array', '$');
  for (const [layout, file] of Object.entries({ 'On one line': array, 'Pretty-printed': pretty })) {
    const [lines, items] = stopwatch.compare([[command, '-c', '$', records], [command, '-c', '--items', '$', '$', file]], 9, Infinity);
    expectSameOutput(task(layout), lines, items);
    row(layout, figure(lines.ms), figure(items.ms), atMost(items.ms / lines.ms, 1.3), atMost(items.megabytes, 64));
  }

  table('Memory for what an expression reaches (at most 0.6 times the file)', 'Command', 'File, MB', 'Peak, MB', 'Ratio');
  for (const words of [['$sum(orders.lines.quantity)', document], ['-s', '$count($)', stream]]) {
    const size = fs.statSync(words[words.length - 1]).size / 1e6;
    const [{ megabytes }] = stopwatch.compare([[command, ...words]], 1);
    row(`\`${words.slice(0, -1).join(' ')}\``, figure(size), figure(megabytes), atMost(megabytes / size, 0.6));
  }
}

/** An array past 4 GB, through a pipe, so that nothing that large is written to the disk. */
export function huge() {
  const stream = inputOf(task('', 'orders.ndjson'), 10);
  table('An array past 4 GB in a pipe (at most 64 MB)', 'Array', 'Size, GB', 'Seconds', 'MB');
  for (const [layout, isPretty] of Object.entries({ 'On one line': false, 'Pretty-printed': true })) {
    const body = `$string($, ${isPretty}) & ",${isPretty ? '\\n' : ''}"`;
    const records = derived(`orders-body${isPretty ? '-pretty' : ''}.txt`, stream, '-j', body);
    const copies = Math.ceil(4.4e9 / fs.statSync(records).size);
    const script = `(printf '['; for i in $(seq ${copies}); do cat "$1"; done; echo '{"last": 1}]') | "$0" --items '$' last`;
    const [{ ms, megabytes }] = stopwatch.compare([['sh', '-c', script, command, records]], 1);
    if (fs.readFileSync(stopwatch.outputFile, 'utf8') !== '1\n') throw new Error('the last item of the huge array was not mapped');
    row(layout, figure((copies * fs.statSync(records).size) / 1e9), figure(ms / 1000), atMost(megabytes, 64));
  }
}
