// What goes in and comes out.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import vm from 'node:vm';

import jsonata, { Document } from 'jsonata-cpp';

const reference = createRequire(`${process.env.JSONATA_CHECKOUT}/third_party/npm/`)('jsonata');
const evaluate = (source, input, bindings, options) => jsonata(source, options).evaluateSync(input, bindings);

class Line {
  constructor(sku) {
    this.sku = sku;
  }
  get code() {
    return `#${this.sku}`;
  }
  shout() {
    return this.sku.toUpperCase();
  }
}

test('require and import give the same function', () => {
  assert.equal(createRequire(import.meta.url)('jsonata-cpp'), jsonata);
});

test('data that is copied is the same', () => {
  const long = 'long enough for the quicker encoder '.repeat(3);
  const input = {
    texts: ['', 'a', 'a\0b', 'é€😀', '\ud800', 'x\udc00', long, `${long}é`, `${long}\ud800`, 'x'.repeat(1 << 20)],
    numbers: [0, 1, -1, 2 ** 30, -(2 ** 31), 2 ** 53, 0.5, 1e300],
    é: [{ '': null }, {}, [], true, false],
  };
  const copy = evaluate('$clone($)', input);
  assert.deepEqual(copy, input);
  assert.notEqual(copy.é[0], input.é[0]);
  assert.deepEqual(evaluate('[a, b, c]', { a: -0, b: NaN, c: Infinity }), [-0, NaN, Infinity]);
});

test('what real programs pass gives what the reference gives', async () => {
  const shared = { id: 1 };
  const input = {
    date: new Date(0),
    bytes: Buffer.from('hi'),
    big: 10n,
    line: new Line('a'),
    error: new Error('bad'),
    bare: Object.assign(Object.create(null), { n: 1 }),
    foreign: vm.runInNewContext('({ n: [1] })'),
    shown: { toJSON: () => 5, hidden: 1 },
    boxed: new String('ab'),
    nothing: undefined,
    map: new Map([[1, 2]]),
    shared,
    list: [shared, 10n],
    add: (a, b) => a + b,
  };
  for (const source of [
    '[$type(date), $type(bytes), $type(big), $type(line), $type(add), $exists(nothing)]',
    '[$string(date), $string(bytes), $string(line), $string(map), $string(bare), $string({"d": [date]})]',
    '[$boolean(date), $boolean(bytes), $boolean(line), $boolean(map), $boolean(big)]',
    '[line.sku, line.code, line.shout, bare.n, foreign.n, bytes.`0`, bytes.length, add(1, 2)]',
    '[$exists(error), $string(error), error.message, $string(shown), $string(boxed), $clone([shown])]',
    '[shared in list, {"id": 1} in list, big in list, line = {"sku": "a"}, big = 10]',
    '[line.constructor, line.__proto__, bare.toString, date.getTime, add.constructor, add.name]',
    '$string(line ~> |$|{"n": 1}|)',
  ]) {
    assert.equal(
      JSON.stringify(evaluate(source, input)),
      JSON.stringify(await reference(source).evaluate(input)),
      source,
    );
  }
  for (const [name, value] of Object.entries(input)) {
    if (!Array.isArray(value)) assert.equal(evaluate(`{"copy": ${name}}`, input).copy, value, name);
  }
  assert.equal(evaluate('$ ~> |$|{"n": 1}|', input).date, input.date);
  assert.deepEqual(evaluate('list', { list: [1, undefined, 3] }), [1, null, 3]);
});

test('cycles', () => {
  const message = { payload: { n: 1 }, req: new Line('a') };
  message.req.socket = { owner: message.req, message };
  assert.equal(evaluate('$f("x") + payload.n', message, { f: () => 1 }), 2);
  assert.equal(evaluate('$', message), message);
  assert.equal(evaluate('$eval("req.socket.message.req.socket.owner.sku")', message), 'a');
  assert.equal(evaluate('$ ~> |payload|{"n": 2}|', message).req, message.req);
  assert.throws(() => evaluate('**.n', message), { code: 'X2002' });
  const loop = [];
  loop.push(loop);
  assert.throws(() => evaluate('$', loop), { code: 'X2002' });
});

test('parts that are shared many times over are converted once', () => {
  let tree = { n: 1 };
  for (let level = 0; level < 40; level++) tree = { left: tree, right: tree };
  assert.equal(evaluate('$', tree), tree);
});

test('only what is reached is read', () => {
  const input = {
    customer: { name: 'Ann' },
    get rest() {
      throw new Error('it was read');
    },
  };
  const expression = jsonata('$f(customer.name)');
  assert.equal(expression.evaluateSync(input, { f: String, unused: input }), 'Ann');
  assert.deepEqual(expression.inputPaths(), ['customer.name']);
  assert.throws(() => evaluate('rest', input), /it was read/);
});

test('a short path gives what the engine gives', async () => {
  const leaves = [
    undefined,
    null,
    0,
    NaN,
    'text',
    true,
    1n,
    String,
    new Date(0),
    new Line('a'),
    {},
    [],
    Promise.resolve(1),
  ];
  const wrap = (inner) => inner.flatMap((value) => [{ a: value }, { a: [value] }, { a: [1, value], true: 1 }, [value]]);
  const inputs = [...leaves.filter((leaf) => leaf !== String), ...wrap(leaves), ...wrap(wrap(leaves))];
  const paths = [
    'a',
    ' `a`\n',
    'true',
    'toString',
    'a[0]',
    'a[1]',
    'a.a',
    'a.b',
    'a.sku',
    'a[0].a',
    'a[1].a[0]',
    'a.a[1]',
  ];
  for (const path of paths) {
    const [short, general] = [jsonata(path), jsonata(`(${path})`)];
    for (const input of inputs) assert.deepEqual(await short.evaluate(input), await general.evaluate(input), path);
  }
});

test('a getter may evaluate', () => {
  const input = {
    first: 'a',
    get second() {
      return evaluate('$ & "!"', 'b');
    },
  };
  assert.deepEqual(evaluate('[first, second]', input), ['a', 'b!']);
});

test('no prototype is read or written', () => {
  const result = evaluate('$merge([$, {"toString": 1}])', JSON.parse('{"__proto__": {"admin": true}}'));
  assert.deepEqual(Object.entries(result), [
    ['__proto__', { admin: true }],
    ['toString', 1],
  ]);
  assert.equal(result.admin, undefined);
  const source = '[$f().constructor, $f().__proto__, $f().toString, $f().__lookupGetter__, $f().shout.call]';
  assert.deepEqual(evaluate(source, {}, { f: () => new Line('a') }, { inherited: true }), []);
});

test('what a class gives its instances', () => {
  const f = () => new Line('a');
  assert.deepEqual(evaluate('[$f().shout(), $f().code]', {}, { f }), ['A']);
  assert.deepEqual(evaluate('[shout(), code]', f(), {}, { inherited: true }), ['A', '#a']);
  assert.throws(() => evaluate('shout()', f()), { code: 'T1006' });
});

test('a result that shares its parts obeys the limits', () => {
  const source = '$reduce([1..60], function($a, $n) { {"l": $a, "r": $a} }, 1)';
  assert.throws(() => evaluate(source, {}, {}, { memory: 1 << 20 }), { code: 'X2003' });
  assert.throws(() => evaluate(source, {}, {}, { timeout: 10 }), { code: 'D1012' });
});

test('documents', () => {
  const table = new Document('[{"id": 9007199254740993}]');
  const source = '[$string(id), $string($t.id), $count($held.t)]';
  assert.deepEqual(evaluate(source, table, { t: table, held: { t: table } }), [
    '9007199254740993',
    '9007199254740993',
    1,
  ]);
  assert.throws(() => new Document('[1,]'), { code: 'X2001', inputOffset: 3 });
});

test('errors, the tree and what is not offered', () => {
  assert.throws(() => jsonata('1 +'), { code: 'S0207', position: 3, token: '(end)' });
  assert.throws(() => evaluate('$substring("é", "x")'), { code: 'T0410', token: 'substring', index: 2, value: 'x' });
  assert.throws(() => evaluate('$error("é")'), { code: 'D3137', message: 'é' });
  assert.deepEqual(jsonata('a.b[c = 1]').ast(), JSON.parse(JSON.stringify(reference('a.b[c = 1]').ast())));
  assert.throws(() => jsonata('a', { recover: true }), { code: 'X3004' });
  assert.throws(() => jsonata('a', { RegexEngine: class {} }), { code: 'X3004' });
  assert.throws(() => jsonata('a').assign(Symbol.for('jsonata.__evaluate_entry'), () => {}), { code: 'X3004' });
  assert.throws(() => jsonata('a').registerFunction('f', String, '<n<n>>'), { code: 'S0401' });
  assert.throws(() => evaluate('[1..9]', {}, {}, { sequence: 5 }), { code: 'D2015' });
});
