// Our engine, as a child process that answers batches of cases. answer.cpp has the protocol.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

import { clock } from './reference.mjs';

/** @import { Case } from './generate/cases.mjs' */

export const crashed = 'a crash or a hang';
const patience = 120000; // milliseconds for one batch

export class Engine {
  /** @param {string} program */
  constructor(program) {
    this.program = program;
    this.running = this.start();
    /** The optimisations that a sample of the latest batch used, once for each case. @type {string[]} */
    this.used = [];
  }

  start() {
    const child = spawn(this.program, [String(clock)], { stdio: ['pipe', 'pipe', 'inherit'] });
    child.stdin.on('error', () => {}); // its death shows as the end of its output
    return { child, lines: createInterface({ input: child.stdout })[Symbol.asyncIterator]() };
  }

  stop() {
    this.running.child.stdin.end();
  }

  /** An outcome for each case. @param {Case[]} cases @returns {Promise<string[]>} */
  async outcomes(cases) {
    const { child, lines } = this.running;
    const requests = cases.map((test) => `${test.rotation}\t${JSON.stringify(test.expression)}\t${test.input}\n`);
    child.stdin.write(`${requests.join('')}\n`);
    const watchdog = setTimeout(() => child.kill('SIGKILL'), patience);
    const answers = [];
    while (answers.length <= cases.length) {
      const line = await lines.next();
      if (line.done) break;
      answers.push(line.value);
    }
    clearTimeout(watchdog);
    if (answers.length > cases.length) {
      this.used = answers.splice(-1)[0].split(' ').slice(0, -1);
      return answers;
    }

    this.running = this.start();
    if (cases.length === 1) return [crashed];
    const half = cases.length >> 1;
    const again = [...(await this.outcomes(cases.slice(0, half))), ...(await this.outcomes(cases.slice(half)))];
    if (!again.includes(crashed)) again[Math.min(answers.length, again.length - 1)] = crashed; // it needs its neighbours
    return again;
  }
}
