// Hands the differential tester's cases to `jsonata-check-tools`. Takes that program, a seed and a number of cases.
import { spawnSync } from 'node:child_process';
import { batchSize, generateCases } from '../differ/generate/cases.mjs';

const [program, seed, count] = process.argv.slice(2);
const lines = [];
for (let batch = 0; lines.length < Number(count); batch++) {
  const cases = generateCases(Number(seed), batch, Math.min(batchSize, Number(count) - lines.length));
  lines.push(...cases.map((one) => JSON.stringify(one)));
}
const { status } = spawnSync(program, ['-'], { input: lines.join('\n'), stdio: ['pipe', 'inherit', 'inherit'] });
process.exitCode = status ?? 1;
