// Times the command beside the reference, jq and a few floors, and prints Markdown tables. Fails if an output differs
// from the reference's; a missed target is shown, since it may be the machine's doing.
// Usage: run.mjs --build DIR [--baseline DIR] [--unchecked DIR] [--python PROGRAM] [--data DIR] [--only WORKLOAD,...]
//        [--runs N] [--chart FILE] [SECTION...]
import os from 'node:os';

import { huge, large } from './large.mjs';
import { checks, stopping } from './limits.mjs';
import { node, python } from './packages.mjs';
import { chosen } from './setting.mjs';
import { cores, floors, memory, optimisations, programs, scale, shapes, tables, workloads } from './speed.mjs';
import { compiling, parsed, text } from './warm.mjs';

const usual = { workloads, text, parsed, compiling, python, node, tables, programs, floors, cores, scale, memory, large, shapes, optimisations };
/** @type {Record<string, () => unknown>} */
const sections = { ...usual, stopping, checks, huge };
if (chosen.some((name) => !Object.hasOwn(sections, name))) {
  console.error(`The sections are: ${Object.keys(sections).join(', ')}`);
  process.exit(2);
}
console.log(`${os.cpus()[0].model}, ${os.cpus().length} cores; Node.js ${process.versions.node}`);
for (const name of chosen.length > 0 ? chosen : Object.keys(usual)) await sections[name]();
