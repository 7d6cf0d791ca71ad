// Starting the program under test, which JSONATA_PLAYGROUND names.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';

const program = process.env.JSONATA_PLAYGROUND;
assert.ok(program, 'JSONATA_PLAYGROUND must name the program; `./dev test-playground` sets it');

export const folder = mkdtempSync(join(tmpdir(), 'playground-test-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export const endless = '($spin := function() { $spin() }; $spin())';

export function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Runs the program where it should end by itself. */
export function run(...args) {
  return spawnSync(program, args, { encoding: 'utf8', timeout: 60_000 });
}

/** The program is stopped when the test `t` ends. */
export async function start(t, ...args) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const exit = once(child, 'exit');
  const stop = () => (child.kill(), exit);
  t.after(stop);
  for await (const address of createInterface(child.stdout)) return { address, pid: child.pid, stop };
  assert.fail('the program printed no address');
}

/** Tries `check` until it no longer throws. */
export async function eventually(check) {
  for (const deadline = Date.now() + 30_000; ; await setTimeout(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
