// Times whole processes.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';

/** @typedef {{ms: number, least: number, megabytes: number, digest: string}} Measurement */

export class Stopwatch {
  /**
   * @param {string} program The built `stopwatch`.
   * @param {string} outputFile Scratch space for what the commands write.
   * @param {number} runs
   */
  constructor(program, outputFile, runs) {
    this.program = program;
    this.outputFile = outputFile;
    this.runs = runs;
  }

  /**
   * The median and least time, peak memory and a digest of the output of each command. They take turns, so that a change in
   * the machine's speed touches all alike.
   * @param {string[][]} commands
   * @param {number} [runs]
   * @param {number} [enoughMilliseconds] Once a command has taken this long in all, it is not run again.
   * @returns {Measurement[]}
   */
  compare(commands, runs = this.runs, enoughMilliseconds = 2000) {
    const tallies = commands.map(() => ({ times: /** @type {number[]} */ ([]), megabytes: 0, digest: '' }));
    for (let run = 0; run < runs; run++) {
      for (const [index, tally] of tallies.entries()) {
        if (tally.times.reduce((sum, ms) => sum + ms, 0) > enoughMilliseconds) continue;
        const { status, stdout, stderr } = spawnSync(this.program, [this.outputFile, ...commands[index]], { encoding: 'utf8' });
        if (status !== 0) throw new Error(`${commands[index].join(' ')} failed: ${stderr}`);
        const [ms, kilobytes] = stdout.split(' ').map(Number);
        tally.times.push(ms);
        tally.megabytes = Math.max(tally.megabytes, (kilobytes * 1024) / 1e6);
        tally.digest ||= createHash('sha1').update(fs.readFileSync(this.outputFile)).digest('hex');
      }
    }
    return tallies.map(({ times, ...rest }) => ({ ms: times.sort((a, b) => a - b)[times.length >> 1], least: Math.min(...times), ...rest }));
  }
}
