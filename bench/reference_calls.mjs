// Times the reference from text to text once its compiler has warmed up, and prints as `calls.cpp` does.
// Usage: reference_calls.mjs EXPRESSION_FILE INPUT_FILE
import fs from 'node:fs';
import { createRequire } from 'node:module';

const jsonata = createRequire(new URL('../third_party/npm/', import.meta.url))('jsonata');

const [source, text] = process.argv.slice(2).map((file) => fs.readFileSync(file, 'utf8'));
const expression = jsonata(source);
const transform = async () => JSON.stringify(await expression.evaluate(JSON.parse(text)));

const batch = 50;
let least = Infinity;
for (const began = performance.now(); performance.now() - began < 1000; ) {
  const batchBegan = performance.now();
  for (let call = 0; call < batch; call++) await transform();
  least = Math.min(least, performance.now() - batchBegan);
}
process.stdout.write(`${(least * 1e6) / batch}\n${await transform()}`);
