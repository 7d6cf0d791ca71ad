// JSON text, whole and in streams, and the examples of docs/node.md.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { Readable } from 'node:stream';
import { text as readAll } from 'node:stream/consumers';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';

import jsonata from 'jsonata-cpp';

const endless = '($f := function() { $f() }; $f())';
const through = (stream, blocks) => readAll(Readable.from(blocks).pipe(stream));

for (const method of ['transform', 'transformAsync']) {
  const run = async (source, ...args) => jsonata(source)[method](...args);

  test(`${method} gives what it is given`, async () => {
    assert.equal(await run('[a, $b]', '{"a": "é\ud800"}', { b: { n: 1 } }), '["é\\ud800",{"n":1}]');
    assert.deepEqual(await run('a', Buffer.from('{"a": 9007199254740993}')), Buffer.from('9007199254740993'));
    assert.deepEqual(await run('$', new Uint8Array([0x78, 0x31]).subarray(1)), Buffer.from('1'));
    assert.equal(await run('a', '{}'), undefined);
    await assert.rejects(run('a', '{"a": }'), { code: 'X2001', inputOffset: 6 });
    await assert.rejects(run('a', { a: 1 }), TypeError);
  });
}

test('only transform can call functions', async () => {
  const expression = jsonata('a.$f($when)');
  expression.registerFunction('f', function (when) {
    return { context: this.input, when };
  });
  const bindings = { when: new Date(0) };
  assert.equal(
    expression.transform('{"a": {"b": 1}}', bindings),
    '{"context":{"b":1},"when":"1970-01-01T00:00:00.000Z"}',
  );
  await assert.rejects(expression.transformAsync('{"a": 1}', bindings), { code: 'X3004' });
});

test('transformAsync leaves the event loop free, and can be aborted', async () => {
  const controller = new AbortController();
  const result = jsonata(endless).transformAsync('1', {}, { signal: controller.signal });
  await tick();
  controller.abort(new Error('enough'));
  await assert.rejects(result, /enough/);
  await assert.rejects(jsonata('1').transformAsync('1', {}, { signal: controller.signal }), /enough/);
});

test('a stream takes blocks that are cut anywhere', async () => {
  const numbers = Array.from({ length: 30000 }, (_, n) => n);
  const bytes = Buffer.from(numbers.map((n) => `{"n": ${n}, "name": "é"}\n`).join(''));
  const blocks = Array.from({ length: Math.ceil(bytes.length / 997) }, (_, at) =>
    bytes.subarray(at * 997, (at + 1) * 997),
  );
  const stream = jsonata('n % 2 = 0 ? $f(n).text & name').transformStream({ f: async (n) => ({ text: String(n) }) });
  assert.ok((await through(stream, blocks)) === numbers.map((n) => (n % 2 === 0 ? `"${n}é"\n` : '')).join(''));
  assert.equal(await through(jsonata('$').transformStream(), []), '');
  assert.equal(await through(jsonata('$').transformStream(), ['1', '2 3']), '12\n3\n');
});

test('a stream of items', async () => {
  const items = (path) =>
    through(jsonata('n').transformStream({}, { items: path }), ['{"rows": [{"n": 1}, {"n', '": 2}]}']);
  assert.equal(await items('rows'), '1\n2\n');
  await assert.rejects(items('other'), { code: 'X2006' });
  assert.throws(() => items('a[0]'), { code: 'X1004' });
});

test('the results before a failure come first', async () => {
  const stream = Readable.from(['1 2 ', '3 "x" 4 ']).pipe(jsonata('$ + 1').transformStream());
  let output = '';
  const readSlowly = async () => {
    for await (const block of stream) output += await tick(block);
  };
  await assert.rejects(readSlowly(), { code: 'T2001', documentOffset: 6 });
  assert.equal(output, '2\n3\n4\n');
});

test('the time limit ends a wait in a stream', async () => {
  const f = (n) => (n < 3 ? n : new Promise(() => {}));
  const stream = Readable.from(['1 2 3 4 ']).pipe(jsonata('$f($)', { timeout: 200 }).transformStream({ f }));
  let output = '';
  const read = async () => {
    for await (const block of stream) output += block;
  };
  await assert.rejects(read(), { code: 'D1012' });
  assert.equal(output, '1\n2\n');
});

test('a stream can be destroyed while it waits', async () => {
  let finish;
  const stream = jsonata('$f()').transformStream({ f: () => new Promise((resolve) => (finish = resolve)) });
  stream.write('{} ');
  await tick();
  stream.destroy();
  await tick();
  finish(1);
  await tick();
  assert.equal(stream.read(), null);
});

test('the examples of the manual', () => {
  const page = fs.readFileSync(`${process.env.JSONATA_CHECKOUT}/docs/node.md`, 'utf8');
  const examples = [...page.matchAll(/^```js\n(.*?)^```\s*^```text\n(.*?)^```$/gms)];
  assert.equal(examples.length, page.split('```js\n').length - 1);
  for (const [, code, output] of examples) {
    const input = code.includes("from 'jsonata-cpp'") ? code : `import jsonata from 'jsonata-cpp';\n${code}`;
    assert.equal(execFileSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8' }), output);
  }
});
