// One job of a run, on a thread of its own: generates its batches, judges them, and posts a tally for each.
import { parentPort, workerData } from 'node:worker_threads';

import { Engine } from './engine.mjs';
import { batchSize, generateCases, usesChance } from './generate/cases.mjs';
import { loadJudge } from './judge.mjs';
import { shrink } from './shrink.mjs';

/** @import { Case } from './generate/cases.mjs' */
/** @import { Verdict } from './judge.mjs' */
/** @typedef {{programs: string[], seed: number, count: number, job: number, jobs: number, place: Int32Array}} Orders */
/** @typedef {{test: Case, verdict: Verdict}} Difference */
/** @typedef {{counts: Record<string, number>} | {difference: Difference}} Message */

/** @type {Orders} */
const { programs, seed, count, job, jobs, place } = workerData;
const engines = programs.map((program) => new Engine(program));
const judge = await loadJudge();

const post = (/** @type {Message} */ message) => parentPort?.postMessage(message);
const kindOf = (/** @type {string} */ outcome) => /^(missing|error)/.exec(outcome)?.[0] ?? 'result';
const verdictOn = async (/** @type {Case} */ test) => judge(test, (await outcomesOf([test]))[0]);

/** One outcome for each case; where the engines disagree, each one's. @param {Case[]} cases */
async function outcomesOf(cases) {
  const answers = await Promise.all(engines.map((engine) => engine.outcomes(cases)));
  return cases.map((_, index) => {
    const all = answers.map((outcomes) => outcomes[index]);
    // Where a runaway is stopped depends on how quickly it goes.
    if (new Set(all).size === 1 || all.every((outcome) => /^error (D1012|X2003)/.test(outcome))) return all[0];
    return all.map((outcome, which) => `${programs[which]}\t${outcome.replaceAll('\t', '; ')}`).join('\t');
  });
}

/** Shrinking keeps to the same codes, so as not to slide into another fault. @param {Verdict} verdict */
const symptom = ({ finding, expected, actual }) =>
  [finding, ...[expected, actual].map((outcome) => /^error \w+|^a |\t/.exec(outcome)?.[0])].join();

/** @param {Case} test @param {Verdict} verdict @returns {Promise<Difference>} */
async function shrunk(test, verdict) {
  // Cutting it down would end in a bare `$random()`, which always differs.
  if (usesChance(test.expression)) return { test, verdict };
  const small = await shrink(test, async (candidate) => symptom(await verdictOn(candidate)) === symptom(verdict));
  return small === test ? { test, verdict } : { test: small, verdict: await verdictOn(small) };
}

for (let batch = job; batch * batchSize < count; batch += jobs) {
  const cases = generateCases(seed, batch, Math.min(batchSize, count - batch * batchSize));
  const outcomes = await outcomesOf(cases);
  /** @type {Record<string, number>} */
  const counts = { cases: cases.length };
  for (const name of engines[engines.length - 1].used) counts[`used\t${name}`] = (counts[`used\t${name}`] ?? 0) + 1;
  for (const [index, test] of cases.entries()) {
    place[0] = batch * batchSize + index;
    const verdict = await judge(test, outcomes[index]);
    const { finding, rule } = verdict;
    for (const name of [kindOf(verdict.actual), finding, ...(rule ? [`${finding}\t${rule}`] : [])]) {
      counts[name] = (counts[name] ?? 0) + 1;
    }
    if (finding === 'differs') post({ difference: await shrunk(test, verdict) });
  }
  post({ counts });
}
for (const engine of engines) engine.stop();
