// The differential tester: runs generated cases through our engine and the npm reference, and shrinks any difference.
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';

import { batchSize, generateCases } from './generate/cases.mjs';
import { isInstalled } from './reference.mjs';
import { showDifference, showTotals } from './report.mjs';

/** @import { Message, Orders } from './job.mjs' */

const usage = `usage: node conformance/differ/main.mjs --engine PROGRAM [OPTIONS]

  --engine PROGRAM   a build of conformance/differ/jsonata-answer; if there are several, they must all agree
  --count N          how many cases (1000000)
  --seed N           the same seed gives the same cases, for any number of jobs (a fresh one)
  --jobs N           how many to run at once (all cores)
  --stop-after N     stop at this many differences (20)

Exit codes: 0 no difference; 1 a difference; 2 a wrong command; 77 the reference is not installed.`;

/** @param {number} code @param {string} message @returns {never} */
function quit(code, message) {
  (code === 2 ? console.error : console.log)(message);
  process.exit(code);
}

function readOptions() {
  const text = /** @type {const} */ ({ type: 'string' });
  const { values } = parseArgs({
    options: {
      engine: { ...text, multiple: true },
      count: text,
      seed: text,
      jobs: text,
      'stop-after': text,
      help: { type: 'boolean' },
    },
  });
  if (values.help) quit(0, usage);
  if (!values.engine?.every(existsSync)) throw new Error('--engine must name the built jsonata-answer');
  /** @param {'count' | 'seed' | 'jobs' | 'stop-after'} name @param {number} usual @param {number} least */
  const whole = (name, usual, least = 1) => {
    const number = Number(values[name] ?? usual);
    if (!Number.isSafeInteger(number) || number < least)
      throw new Error(`--${name} must be a whole number from ${least}`);
    return number;
  };
  return {
    programs: values.engine,
    count: whole('count', 1e6),
    seed: whole('seed', randomInt(2 ** 40), 0),
    jobs: whole('jobs', availableParallelism()),
    stopAfter: whole('stop-after', 20),
  };
}

/**
 * Nothing can interrupt the reference in a loop that its budgets miss. This ends the run then, naming the case.
 * @param {number} seed @param {Int32Array} place The number of the case that a job is on.
 */
function watchForHang(seed, place) {
  let latest = -1;
  const look = () => {
    if (latest !== place[0]) return void (latest = place[0]);
    const { expression, input } = generateCases(seed, Math.floor(latest / batchSize), batchSize)[latest % batchSize];
    quit(1, `no progress in minutes, at or just after ${JSON.stringify({ expr: expression, input })}`);
  };
  return setInterval(look, 150000);
}

/** @param {ReturnType<typeof readOptions>} options */
async function run({ stopAfter, ...shared }) {
  /** @type {Record<string, number>} */
  const totals = { cases: 0 };
  let differences = 0;
  /** @param {Message} message */
  const receive = (message) => {
    if ('difference' in message) {
      console.log(showDifference(message.difference));
      if (++differences === stopAfter) quit(1, `stopped at ${differences} differences, seed ${shared.seed}`);
      return;
    }
    for (const [name, count] of Object.entries(message.counts)) totals[name] = (totals[name] ?? 0) + count;
    if (process.stderr.isTTY) process.stderr.write(`${totals.cases} of ${shared.count}\r`);
  };

  console.log(`seed ${shared.seed}`);
  const start = async (/** @type {number} */ job) => {
    /** @type {Orders} */
    const workerData = { ...shared, job, place: new Int32Array(new SharedArrayBuffer(4)) };
    const watch = watchForHang(shared.seed, workerData.place);
    await once(new Worker(new URL('job.mjs', import.meta.url), { workerData }).on('message', receive), 'exit');
    clearInterval(watch);
  };
  await Promise.all(Array.from({ length: shared.jobs }, (_, job) => start(job)));
  console.log(`${showTotals(totals)}\n${totals.cases} cases, ${differences} differences, seed ${shared.seed}`);
  return differences === 0 && totals.cases === shared.count ? 0 : 1;
}

let options;
try {
  options = readOptions();
} catch (error) {
  quit(2, `${/** @type {Error} */ (error).message}\n\n${usage}`);
}
if (!isInstalled()) quit(77, 'skipped: the reference is not installed; run `npm ci --prefix third_party/npm`');
process.env.TZ = 'UTC'; // departure 10
process.exitCode = await run(options);
