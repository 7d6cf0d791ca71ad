// JavaScript's functions, with and without promises.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';

import jsonata from 'jsonata-cpp';

const evaluate = (source, bindings, input) => jsonata(source).evaluate(input, bindings);
const evaluateSync = (source, bindings, input) => jsonata(source).evaluateSync(input, bindings);
const later = (value) => tick(value);

for (const [name, run] of Object.entries({ evaluate, evaluateSync: async (...args) => evaluateSync(...args) })) {
  test(`${name} calls a function once for each call`, async () => {
    let calls = 0;
    assert.deepEqual(await run('[1..3].($f() * 10)', { f: () => ++calls }), [10, 20, 30]);
    assert.deepEqual(await run('[1..2].($$.next() + 0)', {}, { next: () => ++calls }), [4, 5]);
    assert.deepEqual(await run('$map([7], $f)', { f: (item, index) => [item, index] }), [7, 0]);
  });

  test(`${name} reads only the arguments that a lambda has parameters for`, async () => {
    let reads = 0;
    const items = [1, 2, 3].map((n) => Object.defineProperty({}, 'n', { enumerable: true, get: () => (reads++, n) }));
    const each = (lambda) => items.map(lambda);
    assert.deepEqual(await run('$each(function($item) { $item.n })', { each }), [1, 2, 3]);
    assert.equal(reads, 3);
    assert.deepEqual(await run('$each(function($item, $at, $all) { $count($all) + $at })', { each }), [3, 4, 5]);
    const twice = (lambda) => lambda(1, 2);
    await assert.rejects(run('$twice(function($n)<n> { $n })', { twice }), { code: 'T0410' });
  });

  test(`${name} throws what a function throws`, async () => {
    const error = new RangeError('no');
    const f = () => {
      throw error;
    };
    await assert.rejects(run('1 + $f()', { f }), (thrown) => thrown === error);
    assert.deepEqual([error.position, error.token], [7, 'f']);
    await assert.rejects(run('$g($f)', { f, g: (action) => action() }), (thrown) => thrown === error);
    await assert.rejects(run('$eval("$f()")', { f }), { code: 'D3121', cause: error });
    for (const value of ['text', undefined, Object.freeze({})]) {
      const g = () => {
        throw value;
      };
      await assert.rejects(run('$g()', { g }), (thrown) => thrown === value);
    }
  });

  test(`${name} lends lambdas until it ends`, async () => {
    let kept;
    const keep = (lambda) => ((kept = lambda), (n) => lambda(n + 1));
    assert.equal(await run('($by := 3; $keep(function($n) { $n * $by })(1))', { keep }), 6);
    await assert.rejects(async () => kept(1), { code: 'X3002' });
    assert.equal(await run('$same($sum)([1, 2])', { same: (f) => f }), 3);
    assert.equal(await run('$f(function($a, $b) { $exists($a) ? 0 : $b })', { f: (g) => g(undefined, 5) }), 5);
  });

  test(`${name} calls back from deep recursion`, async () => {
    const source = '($down := function($n) { $n = 0 ? $f() : 1 + $down($n - 1) }; $down(9000))';
    assert.equal(await run(source, { f: () => 1 }), 9001);
    await assert.rejects(run('($g := function() { 1 + $f($g) }; $g())', { f: (g) => g() }), (error) =>
      name === 'evaluate' ? error.code === 'D1011' : error instanceof RangeError,
    );
    assert.equal(await run('$f()', { f: () => 2 }), 2);
  });

  test(`${name} converts a large argument once`, async () => {
    const given = [];
    await run('[1..3].$f($$.rows)', { f: (rows) => void given.push(rows) }, { rows: Array(5000).fill(1) });
    assert.ok(given[0] === given[2] && given[0].length === 5000);
  });
}

test('a registered function has a signature and a focus', async () => {
  const input = { order: { id: 1, hidden: 2 } };
  const expression = jsonata('order.$f(id)');
  expression.assign('rate', 5);
  expression.registerFunction(
    'f',
    function (ids) {
      const { environment } = this;
      return [ids, this.input === input.order, environment.lookup('rate'), environment.timestamp instanceof Date];
    },
    '<a<n>>',
  );
  assert.deepEqual(await expression.evaluate(input), [[1], true, 5, true]);
  await assert.rejects(expression.evaluate({ order: { id: 'x' } }), { code: 'T0412' });
  expression.registerFunction('f', function* first() {
    yield 'first';
  });
  assert.equal(await expression.evaluate(input), 'first');
});

test('the callback gets the result', async () => {
  const calls = [];
  assert.equal(await jsonata('1').evaluate({}, {}, (...args) => calls.push(args)), 1);
  assert.deepEqual(calls, [[null, 1]]);
});

test('only evaluate waits', async () => {
  assert.deepEqual(await evaluate('[$f(1), $f(2)]', { f: later }), [1, 2]);
  await assert.rejects(evaluate('$f()', { f: () => Promise.reject(new Error('late')) }), /late/);
  assert.throws(() => evaluateSync('$f()', { f: () => Promise.reject(new Error('late')) }), { code: 'X3004' });
});

test('a promise among the values is awaited where the expression names it', async () => {
  const never = new Promise(() => {});
  const input = { list: [later({ name: later('a') })], never };
  const f = () => ({ value: later(2), never });
  const g = (lambda) => lambda(later(4));
  const source = '[list[0].name, $bound, $f().value, $g(function($n) { $n + 1 })]';
  assert.deepEqual(await evaluate(source, { bound: later(3), f, g }, input), ['a', 3, 2, 5]);
  assert.equal(await evaluate('$', {}, input), input);
});

test('lambdas that are called together take turns', async () => {
  const all = (items, lambda) => Promise.all(items.map((item) => lambda(item)));
  const afterwards = async (items, lambda) => all(await later(items), lambda);
  const source = '$sum($all([1..20000], function($n) { $later($n) }))';
  for (const each of [all, afterwards])
    assert.equal(await evaluate(source, { all: each, later: async (n) => n }), 200010000);
  const nested = '$all([1, 2], function($a) { $sum($all([1, 2], function($b) { $later($a * $b) })) })';
  assert.deepEqual(await evaluate(nested, { all: afterwards, later }), [3, 6]);
});

test('a getter that makes a promise is read once', async () => {
  let reads = 0;
  const shared = { n: 1 };
  const input = {
    shared,
    get user() {
      return later({ name: ++reads, table: new jsonata.Document('[5]') });
    },
    list: [shared],
  };
  assert.deepEqual(await evaluate('[user.name, user.table, shared in list]', {}, input), [1, 5, true]);
});

test('a lambda takes its turn with the function that calls it', async () => {
  let handler;
  const bindings = { with: (given, body) => ((handler = given), body()), work: async () => handler(await later(1)) };
  assert.equal(await evaluate('$with(function($n) { $n + 1 }, function() { $work() })', bindings), 2);
  const all = (lambda) => async (items) => Promise.all((await items).map((item) => lambda(item)));
  assert.equal(
    await evaluate('$count($all(function($n) { $same($n) })([1..12000]))', { all, same: async (n) => n }),
    12000,
  );
});

test('the time limit ends a wait', async () => {
  const never = new Promise(() => {});
  for (const source of ['$f()', 'never', '$g(function() { $f() })']) {
    const waiting = jsonata(source, { timeout: 5 }).evaluate({ never }, { f: () => never, g: (lambda) => lambda() });
    await assert.rejects(waiting, { code: 'D1012' });
  }
});

test('an evaluation that has run out of time does not start late', async () => {
  let [calls, settle] = [0];
  const input = { a: new Promise((resolve) => (settle = resolve)) };
  await assert.rejects(jsonata('$f(a)', { timeout: 5 }).evaluate(input, { f: () => calls++ }), { code: 'D1012' });
  await tick(settle(1));
  assert.equal(calls, 0);
});

test('a word in a string names no member', async () => {
  const jobs = [{ state: 'done' }, { state: 'running', done: new Promise(() => {}) }];
  assert.equal(await evaluate('jobs[state = "done"] /* done */', {}, { jobs }), jobs[0]);
  const error = new Error('bad');
  assert.deepEqual(await evaluate('$merge([error, {"kind": "stack"}])', {}, { error }), { kind: 'stack' });
  for (const source of ['error."message"', '$lookup(error, "message")', `error.message${' & ""'.repeat(5000)}`]) {
    assert.equal(await evaluate(source, {}, { error }), 'bad');
  }
});

test('a function that remembers promises', async () => {
  const remember = (lambda) => {
    const known = new Map();
    return async (n) => (await tick(), known.get(n) ?? known.set(n, lambda(n)).get(n));
  };
  const source = '($fib := $remember(function($n) { $n < 2 ? $n : $fib($n - 1) + $fib($n - 2) }); $fib(70))';
  assert.equal(await evaluate(source, { remember }), 190392490709135);
});

test("a function can recover from a lambda's error", async () => {
  const attempt = (lambda) => lambda().catch((error) => error.code);
  assert.deepEqual(await evaluate('[$try(function() { $error() }), $try(function() { 1 })]', { try: attempt }), [
    'D3137',
    1,
  ]);
});

test('ten thousand evaluations wait at once', async () => {
  const expression = jsonata('id + $f()');
  const waiting = [];
  const f = () => new Promise((resolve) => waiting.push(resolve));
  const results = Array.from({ length: 10000 }, (_, id) => expression.evaluate({ id }, { f }));
  assert.equal(waiting.length, 10000);
  waiting.reverse().forEach((resolve) => resolve(1));
  assert.ok((await Promise.all(results)).every((result, id) => result === id + 1));
});

test('an import reads the input, the bindings and earlier imports', async () => {
  const imports = { tax: 'order.tax + $extra().get()', lib: { source: '{"gross": function($net) { $net + $tax }}' } };
  const extra = () =>
    new (class {
      get() {
        return 1;
      }
    })();
  const gross = jsonata('($lib.gross)(price)', { imports });
  assert.equal(await gross.evaluate({ price: 10, order: { tax: 2 } }, { extra }), 13);

  const shared = {};
  assert.equal(jsonata('$same', { imports: { same: 'a in b' } }).evaluateSync({ a: shared, b: [shared] }), true);
});

test('an error in an import names its file', async () => {
  const imports = { half: { source: 'function($n) { $n / 2 }', file: 'half.jsonata' } };
  await assert.rejects(jsonata('$half("a")', { imports }).evaluate(), {
    code: 'T2001',
    file: 'half.jsonata',
    position: 19,
  });
  await assert.rejects(jsonata('$half(2) + true', { imports }).evaluate(), (error) => !('file' in error));
  await assert.rejects(jsonata('a', { imports: { lib: '$error()' } }).evaluate({ a: 1 }), { file: '$lib' });
  assert.throws(() => jsonata('1', { imports: { lib: '1 +' } }), { code: 'S0207', file: '$lib' });
  assert.throws(() => jsonata('1', { imports: { $lib: '1' } }), { code: 'X3002' });
  for (const wrong of ['1', ['1'], new Map(), null, { lib: 1 }, { lib: null }, { lib: { source: '1', file: 1 } }]) {
    assert.throws(() => jsonata('1', { imports: wrong }), TypeError);
  }
});
