// The page, in Chromium. With SCREENSHOTS set to a folder, it also saves pictures there; docs/playground.png is one.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { after, test } from 'node:test';
import { launch, Tab } from './browser.mjs';
import { endless, eventually, file, start } from './program.mjs';

const browser = await launch();
after(() => browser.close());

const card = '.pointer-card';
const options = '.cm-tooltip-autocomplete .cm-completionLabel';

async function open(t, args = [], pageOptions = {}) {
  const program = await start(t, ...args);
  return Object.assign(await Tab.open(t, browser, program.address, pageOptions), { program });
}

function openOn(t, expression, input) {
  return open(t, [file('mapping.jsonata', expression), file('input.json', JSON.stringify(input))]);
}

test('the example follows each of the three texts, and outlasts a reload', async (t) => {
  const tab = await open(t);
  const example = [
    { customer: 'Ada Okafor', products: ['Teapot', 'Cup'], total: 71.4, shipping: 'free' },
    { customer: 'Chloé Roy', products: 'Green tea', total: 28.8, shipping: 'standard' },
  ];
  await tab.showsResult(example);
  await tab.shows('#expression .note', /^[^\n]*\[\][^\n]*$/);
  await tab.set('expression', '$count(orders) * $vat');
  await tab.set('bindings', '{"vat": 2}');
  await tab.showsResult(6);
  await tab.set('input', '{"orders": [1]}');
  await tab.showsResult(2);
  await tab.page.reload();
  await tab.showsResult(2);
  await tab.page.click('#reset');
  await tab.showsResult(example);
});

test('pointing at a part shows its values', async (t) => {
  const tab = await open(t);
  for (const [text, source, samples] of [
    ['name', 'name', ['"Ada Okafor"', '"Chloé Roy"']],
    ['* quantity', 'price * quantity', ['34.5', '25', '24']],
    ['status', 'status', ['"paid"', '"cancelled"']],
    ['>= 50', '$total(lines) >= 50', ['true', 'false']],
    ['"shipping"', '"shipping": $total(lines) >= 50 ? "free" : "standard"', ['"free"', '"standard"']],
    ['$vat', '$vat', ['0.2']],
    ['$round', '$round($total(lines) * (1 + $vat), 2)', ['71.4', '28.8']],
  ]) {
    await tab.pointAt(text);
    await tab.shows(`${card} .source`, [source]);
    await tab.shows(`${card} .sample`, samples);
    await tab.shows('.pointed', [source]);
  }
  await tab.shows(`${card} .signature`, ['$round(number, [places])']);
  await tab.shows('.never-ran', []);
  await tab.pointAt('[status');
  await tab.shows(`${card} .tally`, /kept 2 of 3 items/);
  await tab.pointAt('Point at');
  await tab.shows(card, []);
});

test('the keyboard reaches the values, the findings and every control', async (t) => {
  const tab = await openOn(t, 'a.b > 1 ? a.c : "never"', { a: { b: 2 } });
  await tab.press('ArrowRight', 'ArrowRight');
  await tab.shows('#values .source', ['b']);
  await tab.press('Control+i', 'Control+i');
  await tab.shows('#values :is(.source, .sample)', ['a.b > 1', 'true']);
  await tab.shows('.never-ran', ['"never"']);
  await tab.shows('#problems', ['1 finding']);
  await tab.press('F8');
  await tab.shows('#values :is(.source, .nothing)', ['c', 'It gave nothing.']);

  await tab.set('expression', 'a');
  await tab.showsResult({ b: 2 });
  await tab.page.focus('#reset');
  const reached = new Set();
  for (let count = 0; count < 14; count++) {
    await tab.press('Tab');
    reached.add(await tab.page.evaluate(() => document.activeElement.closest('[id]')?.id));
  }
  for (const id of ['theme', 'input-editor', 'bindings-editor', 'format', 'expression-editor', 'result-editor']) {
    assert.ok(reached.has(id), id);
  }
});

test('errors and findings are underlined in place, also after characters of several bytes', async (t) => {
  const tab = await openOn(t, '"é€👋" & Account.Ordr', { Account: { Order: 1 } });
  await tab.shows('.cm-lintRange-warning', ['Ordr']);
  await tab.shows('#expression .note', /Order/);
  await tab.set('expression', '/* é€👋 */ $summ([1])');
  await tab.shows('#expression .note .warning', /\$sum\b/);
  await tab.set('expression', '$nowhere');
  await tab.shows('#expression .note', /under Bindings/);
  await tab.set('expression', '($half := function($n) { "👋" / $n }; 1 + $half(8))');
  await tab.shows('.cm-lintRange-error', ['/']);
  await tab.shows('#result-message', /T2001.*\$half\(8\)/);
  await tab.shows('#values .nothing', ['The evaluation stopped within this part.']);
  await tab.set('expression', '"é" ]');
  await tab.shows('.cm-lintRange-error', [']']);
  await tab.set('input', '{"é": nope}');
  await tab.shows('#input .note', /X2001/);
  await tab.set('bindings', '[]');
  await tab.shows('#result-message', /In the input.*In the bindings.*In the expression/);
});

test('an imported file can be called, and an error in it names its line', async (t) => {
  const library = file('library.jsonata', '{\n  "half": function($n) { $n / 2 }\n}');
  const tab = await open(t, [file('user.jsonata', '$lib.half(8)'), '--import', 'lib', library]);
  await tab.showsResult(4);
  await tab.pointAt('8');
  await tab.shows(`${card} .sample`, ['8']);
  await tab.set('expression', '$lib.half("8")');
  await tab.shows('#result-message', /T2001.*library\.jsonata, line 2/);
});

test('completion offers functions, variables and the keys of the place that a path has reached', async (t) => {
  const tab = await openOn(t, '', { shop: { items: [{ sku: 1, size: { w: 1 } }, { 'unit price': 2 }] }, top: 1 });
  await tab.set('bindings', '{"rates": {"eur": 1}}');
  await tab.settled();
  const item = ['size', 'sku', 'unit price'];
  for (const [text, expected] of [
    ['', ['shop', 'top']],
    ['shop.items.', item],
    ['shop.items[', item],
    ['shop.items[sku = 1].', item],
    ['shop.items^(>', item],
    ['shop.items.{"a": size.w, "b": $count(', item],
    ['shop.items[size.', ['w']],
    ['shop.items[$$.', ['shop', 'top']],
    ['shop.items[0] & ', ['shop', 'top']],
    ['$rates.', ['eur']],
    ['**.', ['items', 'shop', 'size', 'sku', 'top', 'unit price', 'w']],
    ['($mine := 1; $min', ['$min', '$mine']],
  ]) {
    await tab.set('expression', `${text} `);
    await tab.press('Backspace', 'Control+Space');
    await eventually(async () => {
      const labels = await tab.page.locator(options).allTextContents();
      assert.deepEqual(labels.slice(0, text.endsWith('min') ? 2 : undefined).sort(), expected, text);
    });
    await tab.press('Escape');
  }
  await tab.set('expression', '');
  await tab.page.keyboard.type('shop.items.uni');
  await tab.page.click(`${options} >> text=unit price`);
  assert.equal(await tab.text('expression'), 'shop.items.`unit price`');
  await tab.set('expression', '');
  await tab.page.keyboard.type('$upperc');
  await tab.shows('.cm-completionInfo', /\$uppercase\(str\)In upper case/);
});

test('tokens get their colours', async (t) => {
  const tab = await openOn(t, 'in / 2 in $f(/a[/]/i, `b c`, $v) /* c\nd */ & <<x{y}z>> & "s\\"" or null', {});
  for (const [kind, texts] of Object.entries({
    key: ['in', '`b c`', 'y'],
    number: ['2'],
    keyword: ['in', 'or', 'null'],
    function: ['$f'],
    variable: ['$v'],
    string: ['/a[/]/i', '<<', 'x', 'z>>', '"s\\""'],
    comment: ['/* c', 'd */'],
  })) {
    await tab.shows(`#expression .token-${kind}`, texts);
  }
});

test('Format lays the expression out, and can be undone', async (t) => {
  const tab = await openOn(t, '1+/* two */2', {});
  await tab.page.click('#format');
  await eventually(async () => assert.equal(await tab.text('expression'), '1 + /* two */ 2\n'));
  await tab.page.focus('#expression .cm-content');
  await tab.press('Control+z');
  assert.equal(await tab.text('expression'), '1+/* two */2');
  await tab.set('expression', '1+');
  await tab.press('Shift+Alt+F');
  await tab.shows('#format', /syntax/);
  assert.equal(await tab.text('expression'), '1+');
});

test("users' text stays text", async (t) => {
  const markup = '<img src=x><b id=made>';
  const tab = await open(t, [
    file(`${markup}.jsonata`, '[*, nope]'),
    file('input.json', JSON.stringify({ [markup]: markup })),
  ]);
  const isText = async (selector) => {
    await tab.shows(selector, new RegExp(markup));
    assert.equal(await tab.page.locator('#made, img[src]').count(), 0);
  };
  await isText('#expression-status');
  await isText('#result .cm-line');
  await isText('#expression .note');
  await tab.pointAt('*');
  await isText(card);
  await tab.press('ArrowRight', 'Control+Space');
  await isText(options);
  await isText('#values');
  await tab.set('expression', '$error(*)');
  await isText('#result-message .calls');
});

test('a keystroke cancels the evaluation that is running', async (t) => {
  const tab = await open(t, ['--timeout', '0']);
  // Each evaluation has a thread of its own.
  const threads = () => readdirSync(`/proc/${tab.program.pid}/task`).length;
  const idle = threads();
  await tab.set('expression', endless);
  await eventually(() => assert.equal(threads(), idle + 1));
  await tab.set('expression', '1 + 1');
  await tab.showsResult(2);
  await eventually(() => assert.equal(threads(), idle));

  await tab.program.stop();
  await tab.set('expression', '2');
  await tab.shows('#trouble', /has stopped/);
});

test('an evaluation that reaches a limit says so, and still has values', async (t) => {
  const tab = await open(t, ['--timeout', '200', file('endless.jsonata', `[6 * 7, ${endless}]`)]);
  await tab.shows('#result-message', /D1012.*--timeout/);
  await tab.shows('#values-notice', /only the start/);
  await tab.pointAt('*');
  await tab.shows(`${card} .sample`, ['42']);
});

test('Reset gives back a file with Windows line ends as it was', async (t) => {
  const tab = await openOn(t, '1 +\r\n2', {});
  await tab.page.keyboard.type('1');
  await tab.showsResult(13);
  await tab.page.click('#reset');
  assert.equal(await tab.text('expression'), '1 +\n2');
});

test('a 100 MB input stays on the server', async (t) => {
  const row = JSON.stringify({ id: 1, note: 'x'.repeat(1000) });
  const input = file('large.json', `{"rows": [${`${row},`.repeat(100_000)}{"id": 2}]}`);
  const tab = await open(t, ['--timeout', '0', file('count.jsonata', '$count(rows)'), input]);
  await tab.showsResult(100_001);
  await tab.shows('#input-notice', /beginning of 101\.9 MB/);
  assert.match(await tab.text('input'), /^{\n {2}"rows": \[\n {4}{\n {6}"id": 1,/);
  await tab.set('expression', 'rows');
  await tab.shows('#result-notice', /Only the beginning/);
  await tab.set('expression', 'rows[id = 2]');
  await tab.pointAt('[');
  await tab.shows(`${card} .tally`, /kept 1 of 100,001 items/);
  const received = await tab.page.evaluate(() =>
    performance.getEntriesByType('resource').reduce((sum, entry) => sum + entry.decodedBodySize, 0),
  );
  assert.ok(received > 0 && received < 2e6, `${received} bytes`);
});

for (const [name, colorScheme, width] of [
  ['light', 'light', 1200],
  ['dark', 'dark', 1200],
  ['narrow', 'light', 360],
]) {
  test(`the page fits its window and has its colours: ${name}`, async (t) => {
    const tab = await open(t, [], { colorScheme, viewport: { width, height: 720 } });
    await tab.shows('#problems', ['1 finding']);
    await tab.page.locator('#expression').scrollIntoViewIfNeeded();
    await tab.pointAt('* quantity');
    await tab.page.mouse.down();
    await tab.page.mouse.up();
    await tab.shows('#values .source', ['price * quantity']);
    await tab.pointAt('$total(lines)');
    await tab.shows(`${card} .sample`, ['59.5', '24']);
    if (process.env.SCREENSHOTS) await tab.page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
    for (const shown of await tab.page.locator(`.pane, button:visible, ${card}`).all()) {
      const box = await shown.boundingBox();
      assert.ok(box.x >= 0 && box.x + box.width <= width && box.height > 20, await shown.textContent());
    }
    const isDark = () => tab.page.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128);
    assert.equal(await isDark(), colorScheme === 'dark');
    await tab.page.click('#theme');
    assert.equal(await isDark(), colorScheme !== 'dark');
  });
}
