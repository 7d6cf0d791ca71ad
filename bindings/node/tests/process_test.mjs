// Worker threads, the end of the process and leaks.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import v8 from 'node:v8';
import vm from 'node:vm';
import { Worker } from 'node:worker_threads';

import jsonata from 'jsonata-cpp';

v8.setFlagsFromString('--expose-gc');
const gc = vm.runInNewContext('gc');

async function collect() {
  for (let round = 0; round < 4; round++) await tick(gc());
}

const leaveWaiting = `
  const jsonata = require('jsonata-cpp');
  globalThis.kept = [];
  const f = () => new Promise((resolve) => kept.push(resolve));
  jsonata('$g(function() { $f() })').evaluate({}, { f, g: (lambda) => lambda() });
  jsonata('$').transformStream().write('[1');`;

test('worker threads evaluate, and may be terminated while evaluations wait', async () => {
  const source = `${leaveWaiting}
    const { parentPort, workerData } = require('node:worker_threads');
    jsonata('$f($) + 1').evaluate(workerData, { f: async (n) => n }).then((result) => {
      parentPort.postMessage(result);
      for (;;) jsonata('$f(1)').evaluateSync({}, { f: String });
    });`;
  const workers = [1, 2, 3].map((workerData) => new Worker(source, { eval: true, workerData }));
  assert.deepEqual((await Promise.all(workers.map((worker) => once(worker, 'message')))).flat(), [2, 3, 4]);
  await Promise.all(workers.map((worker) => worker.terminate()));
  assert.equal(await jsonata('1').evaluate(), 1);
});

test('the process can end at any point', () => {
  for (const ending of [
    '',
    "jsonata('$f()').evaluateSync({}, { f: () => process.exit() })",
    "jsonata('($f := function() { $f() }; $f())').transformAsync('1'); setTimeout(process.exit, 20)",
  ]) {
    const { status, stderr } = spawnSync(process.execPath, ['--eval', leaveWaiting + ending], { timeout: 60000 });
    assert.deepEqual([status, String(stderr)], [0, '']);
  }
});

test('an evaluation whose promise can never settle is freed', async () => {
  const mappings = () => fs.readFileSync('/proc/self/maps', 'utf8').split('\n').length;
  const before = mappings();
  for (let count = 0; count < 1000; count++) jsonata('$f()').evaluate({}, { f: () => new Promise(() => {}) });
  assert.ok(mappings() > before + 1000);
  await collect();
  assert.ok(mappings() < before + 200);
});

test('a string that is kept does not keep the rest of its result', async () => {
  const [pick, input] = [jsonata('[id, text]'), { id: 'an id of some length', text: 'x'.repeat(500000) }];
  await collect();
  const before = process.memoryUsage().heapUsed;
  const ids = Array.from({ length: 100 }, () => pick.evaluateSync(input)[0]);
  await collect();
  assert.ok(process.memoryUsage().heapUsed - before < 10 * input.text.length);
  assert.deepEqual(new Set(ids), new Set([input.id]));
});

test('a million calls leak nothing', async () => {
  const bindings = { later: async (value) => value, apply: (f) => ({ f, v: f(1) }), fail: () => Promise.reject(0) };
  const input = { a: ['text', { b: 1.5 }], date: new Date() };
  const sources = ['a', '$string(date)', 'a[0] + 1', '$later(a).b', '$apply(function($v) { [$v] }).v', '$fail()'];
  const calls = sources.map((source) => jsonata(source)).map((compiled) => () => compiled.evaluate(input, bindings));
  const text = jsonata('a');
  calls.push(
    async () => text.transform('{"a": "é"}'),
    async () => text.evaluateSync(input),
  );
  const run = async (rounds) => {
    for (let round = 0; round < rounds; round++) for (const call of calls) await call().catch(() => {});
    await collect();
    const { rss, heapTotal, heapUsed } = process.memoryUsage();
    return [heapUsed, rss - heapTotal];
  };
  const phases = [];
  const leastGrowth = (measure) =>
    Math.min(...phases.slice(1).map((after, phase) => after[measure] - phases[phase][measure]));
  const hasSettled = () => leastGrowth(0) < 100e3 && leastGrowth(1) < 500e3;
  // What is resident beside the heap grows for a while, as the compiler works. A leak would show in every phase.
  while (phases.length < 5 || (phases.length < 20 && !hasSettled())) phases.push(await run(200000 / calls.length));
  assert.ok(hasSettled(), phases.join(' '));
});
