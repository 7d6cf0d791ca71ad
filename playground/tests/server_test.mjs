// The program, without a browser.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { endless, file, folder, run, start } from './program.mjs';

/** Unlike `fetch`, this sends the path and the headers as they are given. */
function send(address, { path = new URL(address).pathname, body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const sent = request(address, { path, agent: false, ...options }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    });
    sent.on('error', reject).end(body);
  });
}

async function post(address, route, body) {
  const { status, text } = await send(address + route, { method: 'POST', body: JSON.stringify(body) });
  assert.equal(status, 200, text);
  return JSON.parse(text);
}

let turn = 0;
function question(expression, rest) {
  return { tab: 'a', turn: ++turn, clock: 0, expression, bindings: '', inputVersion: turn, input: '', ...rest };
}
const evaluate = (address, ...asked) => post(address, 'evaluate', question(...asked));
const explain = (address, ...asked) => post(address, 'explain', question(...asked));
const opening = async (address) => JSON.parse((await send(`${address}opening`)).text);

test('the first line is an address on the loopback interface, with a new token each time', async (t) => {
  const [first, second] = [await start(t), await start(t)];
  assert.match(first.address, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  assert.notEqual(new URL(first.address).pathname, new URL(second.address).pathname);
  const port = Number(new URL(first.address).port).toString(16).toUpperCase().padStart(4, '0');
  const listening = readFileSync('/proc/net/tcp', 'utf8').match(new RegExp(`\\w+(?=:${port} \\S+ 0A )`, 'g'));
  assert.deepEqual(listening, ['0100007F']);
});

test('a request needs the token, our own host and our own origin', async (t) => {
  const { address } = await start(t);
  const { pathname, port, origin } = new URL(address);
  const status = async (options) => (await send(address, options)).status;
  assert.equal(await status({ headers: { Origin: origin } }), 200);
  assert.equal(await status({ headers: { Host: `localhost:${port}`, Origin: `http://localhost:${port}` } }), 200);
  assert.equal(await status({ path: pathname.slice(0, -1) }), 302);
  for (const [route, method] of [
    ['', 'GET'],
    ['opening', 'GET'],
    ['page.js', 'GET'],
    ['evaluate', 'POST'],
  ]) {
    for (const prefix of ['/', `/${'0'.repeat(32)}/`, `${pathname.slice(0, -2)}/`, `${pathname.slice(0, -1)}0/`]) {
      assert.equal(await status({ method, path: prefix + route }), 403, prefix + route);
    }
    for (const headers of [
      { Host: `other.example:${port}` },
      { Host: `127.0.0.1.other.example:${port}` },
      { Host: '127.0.0.1' },
      { Origin: 'http://other.example' },
      { Origin: 'http://127.0.0.1:1' },
      { Origin: 'null' },
    ]) {
      assert.equal(await status({ method, path: pathname + route, headers }), 403, JSON.stringify(headers));
    }
  }
});

test('no file is served, and the page may load nothing from elsewhere', async (t) => {
  const neighbour = file('neighbour.json', '1');
  const { address } = await start(t, file('a.jsonata', '$'));
  for (const route of ['a.jsonata', 'neighbour.json', neighbour, `../../..${neighbour}`]) {
    assert.equal((await send(address, { path: new URL(address).pathname + route })).status, 404, route);
  }
  const { headers } = await send(address, { headers: { 'Accept-Encoding': 'br, gzip' } });
  assert.match(headers['content-security-policy'], /^default-src 'none'; script-src 'self';/);
  assert.equal(headers['content-encoding'], undefined);
});

test('a malformed request is refused, and the server goes on', async (t) => {
  const { address } = await start(t);
  for (const body of ['{', '[]', '{"tab": 1}', '['.repeat(5000), Buffer.from([0xff])]) {
    assert.equal((await send(`${address}evaluate`, { method: 'POST', body })).status, 400);
  }
  assert.equal((await send(`${address}other`, { method: 'POST', body: '{}' })).status, 404);
  assert.equal((await send(address, { method: 'DELETE' })).status, 405);
  assert.equal((await evaluate(address, '1 + 1')).result.text, '2');
});

test('a wrong command line or file is an error with a code', async (t) => {
  const taken = new URL((await start(t)).address).port;
  const expression = file('b.jsonata', '$');
  for (const [args, message] of [
    [['--colour'], /X4001: there is no option --colour/],
    [['-x'], /X4001: there is no option -x/],
    [['--import', 'lib'], /X4001: --import needs a name and a file/],
    [['--import', 'a b', expression], /--import: an import cannot be named/],
    [['--import', 'lib', file('broken.jsonata', '\n1 ]')], /S0201: .*broken.jsonata, line 2: /],
    [['--port'], /X4001: --port needs a value/],
    [['--port', '65536'], /X4001: --port takes/],
    [['--timeout', '-1'], /X4001: --timeout takes/],
    [['--max-memory', '1T'], /X4001: --max-memory takes/],
    [['a', 'b', 'c'], /X4001: give at most two files/],
    [['--port', taken], /X4002: cannot listen on port/],
    [[`${folder}/absent`], /X4002: cannot read .*absent: No such file/],
    [[expression, folder], /X4002: cannot read .*: Is a directory/],
    [[file('latin1.jsonata', Buffer.from([0xe9]))], /X1003: .*latin1.jsonata is not UTF-8/],
    [[expression, file('bad.json', `[\n${'1,'.repeat(600_000)}\n?]`)], /X2001: .*bad.json, line 3, byte 1200004/],
  ]) {
    const { status, stdout, stderr } = run(...args);
    assert.deepEqual([status, stdout], [2, ''], args.join(' '));
    assert.match(stderr, message);
  }
  assert.match(run('--version').stdout, /^jsonata-playground \d+\.\d+\.\d+\n$/);
});

test('every option is in the man page and the manual', () => {
  const flags = run('--help').stdout.match(/--[a-z-]+/g);
  assert.ok(flags.includes('--port'));
  for (const path of ['../jsonata-playground.1', '../../docs/debugging.md']) {
    const text = readFileSync(new URL(path, import.meta.url), 'utf8').replaceAll('\\-', '-');
    for (const flag of flags) assert.ok(text.includes(flag), `${flag} in ${path}`);
  }
});

test('a file of 1 MB can be edited, and a larger one stays on the server', async (t) => {
  const expression = file('c.jsonata', '\ufeff$length($)');
  const text = (size) => `"${'a'.repeat(size - 2)}"`;
  const small = await opening((await start(t, expression, file('small.json', text(2 ** 20)))).address);
  assert.deepEqual(small.expression, { name: 'c.jsonata', text: '$length($)' });
  assert.deepEqual(small.input, { name: 'small.json', text: text(2 ** 20) });

  const { address } = await start(t, expression, file('large.json', text(2 ** 20 + 1)));
  file('large.json', 'The file is read only once.');
  const { input } = await opening(address);
  assert.deepEqual([input.bytes, input.text], [2 ** 20 + 1, `"${'a'.repeat(2 ** 16)}…`]);
  assert.equal((await evaluate(address, '$length($)')).result.text, String(2 ** 20 - 1));
});

test('a result is laid out as the command does, and a long one is cut between characters', async (t) => {
  const { address } = await start(t);
  const value = { a: [1, [], {}, [null, true]], 'k"\n': 'é\ud800', b: { c: -1.5e300 } };
  const { result } = await evaluate(address, '$', { input: JSON.stringify(value) });
  assert.deepEqual([result.text, result.isCut], [JSON.stringify(value, null, 2), false]);
  for (const expression of ['$pad("", 200000, "👋")', '{$pad("", 200000, "é"): 1}', '[1..1000000]']) {
    const { text, isCut } = (await evaluate(address, expression)).result;
    assert.ok(isCut && text.endsWith('…') && text.isWellFormed?.() !== false, expression);
    assert.ok(Math.abs(Buffer.byteLength(text) - 2 ** 18) < 20, expression);
  }
});

test('each document of an input is evaluated, up to the first that fails', async (t) => {
  const { address } = await start(t);
  const { input, result } = await evaluate(address, 'n + 1', { input: '{"n": 1}\n{}\n{"n": 2}{"n": "x"}{"n": 3}' });
  assert.deepEqual([input.documents, result.text, result.failedDocument, result.error.code], [5, '2\n3', 4, 'T2001']);
});

test('each text that cannot be read has its own error', async (t) => {
  const { address } = await start(t);
  const errors = async (...asked) => (await evaluate(address, ...asked)).errors.map(({ pane, code }) => pane + code);
  assert.deepEqual(await errors('1 +', { input: '[', bindings: '{' }), [
    'inputX2001',
    'bindingsX2001',
    'expressionS0207',
  ]);
  for (const bindings of ['[]', '{"a": 1, "$a": 2}', '{"$": 1}']) {
    assert.deepEqual(await errors('1', { bindings }), ['bindingsX1002']);
  }
  assert.deepEqual(await errors('1'.padEnd(2 ** 20)), []);
  assert.deepEqual(await errors('1'.padEnd(2 ** 20 + 1)), ['expressionX2003']);
});

test('bound names are known to the evaluation and to the lint', async (t) => {
  const { address } = await start(t);
  const { result, lint } = await evaluate(address, '[$a, $b, $nowhere]', { bindings: '{"a": 1, "$b": 2}' });
  assert.deepEqual([JSON.parse(result.text), lint.map(({ span }) => span)], [[1, 2], [[9, 17]]]);
});

test('an input is kept for its tab, and asked for again once it is forgotten', async (t) => {
  const { address } = await start(t);
  const again = (rest) => evaluate(address, '$', { inputVersion: 1, input: undefined, ...rest });
  await again({ input: '7' });
  assert.equal((await again()).result.text, '7');
  assert.deepEqual(await again({ inputVersion: 2 }), { needsInput: true });
  for (const tab of '12345678') assert.deepEqual(await again({ tab }), { needsInput: true });
  assert.deepEqual(await again(), { needsInput: true });
});

test('the keys of an input are merged through arrays, and bounded', async (t) => {
  const { address } = await start(t);
  const keysOf = async (value) => (await evaluate(address, '1', { input: JSON.stringify(value) })).input.keys;
  const names = (keys) => keys.map(({ name, keys }) => (keys.length ? { [name]: names(keys) } : name));
  assert.deepEqual(names(await keysOf({ a: [{ b: 1 }, [{ c: { d: 2 } }]], e: 3 })), [{ a: ['b', { c: ['d'] }] }, 'e']);
  const wide = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`k${index}`, { inner: 1 }]));
  assert.deepEqual(
    (await keysOf({ wide, last: 1 })).map(({ keys }) => keys.length),
    [1000, 0],
  );
});

test('the explanation has the same clock and random numbers as the result', async (t) => {
  const { address } = await start(t);
  const asked = ['$now() & $random()', { clock: 86_400_000 }];
  const { text } = (await evaluate(address, ...asked)).result;
  assert.match(text, /^"1970-01-02T00:00:00.000Z0\./);
  assert.deepEqual((await explain(address, ...asked)).explanation.parts[0].samples, [text]);
});

test('evaluating and explaining have limits of time, memory and depth', async (t) => {
  const brief = await start(t, '--timeout', '100');
  const small = await start(t, '--timeout', '0', '--max-memory', '16m');
  const down = (depth) => `($down := function($n) { $n = 0 ? 0 : 1 + $down($n - 1) }; $down(${depth}))`;
  for (const [{ address }, expression, expected, input = ''] of [
    [brief, endless, /^D1012 .* 100 ms/],
    [brief, '$sum([1..20000])', /^D1012 .* 100 ms/, '1 '.repeat(200_000)],
    [small, '$reduce([1..40], function($s, $i) { $s & $s }, "x")', /^X2003 .* 16777216 bytes/],
    [small, down(9900), /^none/],
    [small, down(20000), /^D1011/],
  ]) {
    const { result } = await evaluate(address, expression, { input });
    const { explanation } = await explain(address, expression, { input });
    for (const { error } of [result, explanation])
      assert.match(error ? `${error.code} ${error.message}` : 'none', expected);
  }
});

test("a tab's next request cancels its evaluation, and no other tab's", async (t) => {
  const { address } = await start(t, '--timeout', '0');
  let hasOtherEnded = false;
  const other = explain(address, endless, { tab: 'b' }).finally(() => (hasOtherEnded = true));
  const own = evaluate(address, endless);
  await setTimeout(200);
  assert.equal((await evaluate(address, '1')).result.text, '1');
  assert.equal((await own).result.error.code, 'X2004');
  assert.equal((await evaluate(address, endless, { turn: 0 })).result.error.code, 'X2004', 'an overtaken request');
  assert.equal(hasOtherEnded, false);
  await evaluate(address, '1', { tab: 'b' });
  assert.equal((await other).explanation.error.code, 'X2004');
});
