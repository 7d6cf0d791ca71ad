// Runs files of cases, in the format of conformance/README.md, through the installed package.
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';

import jsonata from 'jsonata-cpp';

/** What the reference's own runner calls a time limit or a stack overflow. */
const runaway = 'U1001';
/** Upstream expects the flat array that version 2.2.2 gave; see conformance/corrections.cpp. */
const nowInPairs = 'Account.Order.Product.[`Product Name`, %.OrderID]';
/** JavaScript's numbers cannot hold these, so a case that has one is given its input as text. */
const longInteger = /("(?:[^"\\]|\\.)*")|(?<![.\d])(-?\d{16,})(?![.\de])/gi;

const readText = (file) => fs.readFileSync(file, 'utf8');
/** With each long integer as a marked string. */
const parseExactly = (json) =>
  JSON.parse(json.replace(longInteger, (all, string, digits) => string ?? `"#${digits}#"`));
const writeExactly = (value) => JSON.stringify(value)?.replace(/"#(-?\d{16,})#"/g, '$1');

function datasetFor(file, name) {
  const here = path.join(path.dirname(file), 'datasets', `${name}.json`);
  return fs.existsSync(here) ? JSON.parse(readText(here)) : datasetFor(path.dirname(file), name);
}

async function outcomeOf(file, test, source) {
  const expression = jsonata(source, { timeout: test.timelimit, stack: test.depth, extensions: test.extensions });
  const exactly = (value) =>
    /"#-?\d+#"/.test(JSON.stringify(value)) ? new jsonata.Document(writeExactly(value)) : value;
  const bindings = Object.fromEntries(
    Object.entries(test.bindings ?? {}).map(([name, value]) => [name, exactly(value)]),
  );
  return expression.evaluate(test.dataset ? datasetFor(file, test.dataset) : exactly(test.data), bindings);
}

async function failureOf(file, test) {
  const source = test.expr ?? readText(path.join(path.dirname(file), test['expr-file']));
  const expected = test.error ?? test;
  let result;
  try {
    result = await outcomeOf(file, test, source);
  } catch (error) {
    const code = expected.code === runaway && /^D101[12]$/.test(error.code) ? runaway : error.code;
    const isRight =
      code === expected.code && ['token', 'position'].every((key) => (expected[key] ?? error[key]) === error[key]);
    return isRight && code !== undefined ? undefined : `${source} failed with ${error.code} ${error.message}`;
  }
  if (result === undefined) return test.undefinedResult ? undefined : `${source} gave nothing`;
  const [ours, theirs] = [JSON.stringify(result), writeExactly(test.result ?? null)].map((json) => JSON.parse(json));
  if (test.unordered)
    for (const items of [ours, theirs]) items.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  const isCorrected = source === nowInPairs && ours.every((pair) => pair.length === 2) && !Array.isArray(theirs[0]);
  const isRight = 'result' in test && isDeepStrictEqual(isCorrected ? ours.flat() : ours, theirs);
  return isRight ? undefined : `${source} gave ${JSON.stringify(result)}`;
}

let passed = 0;
let failed = 0;
for (const folder of process.argv.slice(2)) {
  for (const name of fs.readdirSync(folder, { recursive: true })) {
    if (!name.endsWith('.json') || name.includes('datasets')) continue;
    const file = path.join(folder, name);
    for (const test of [parseExactly(readText(file))].flat()) {
      const failure = await failureOf(file, test);
      if (failure === undefined) passed++;
      else console.log(`FAIL ${++failed} ${file}: ${failure}`);
    }
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = passed > 0 && failed === 0 ? 0 : 1;
