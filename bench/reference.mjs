// Runs an expression file over a .json or .ndjson file with the reference implementation.
// Usage: reference.mjs EXPRESSION_FILE INPUT_FILE
import fs from 'node:fs';
import { createRequire } from 'node:module';

const jsonata = createRequire(new URL('../third_party/npm/', import.meta.url))('jsonata');

const [expressionFile, inputFile] = process.argv.slice(2);
const expression = jsonata(fs.readFileSync(expressionFile, 'utf8'));
const text = fs.readFileSync(inputFile, 'utf8');
const output = [];
for (const document of inputFile.endsWith('.ndjson') ? text.split('\n').filter(Boolean) : [text]) {
  const result = await expression.evaluate(JSON.parse(document));
  if (result !== undefined) output.push(JSON.stringify(result) + '\n');
}
process.stdout.write(output.join(''));
