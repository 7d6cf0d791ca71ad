// Starts Node-RED as its users do, on our engine, and sends requests through a flow with change and switch nodes.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';

const set = (name, to, scope = 'msg') => ({ t: 'set', p: name, pt: scope, to, tot: 'jsonata' });
const nodes = [
  { id: 'in', type: 'http in', url: '/order/:id', method: 'post', wires: [['prepare']] },
  {
    id: 'prepare',
    type: 'change',
    rules: [set('rate', '2', 'flow'), set('total', '$sum(payload.lines.price) * $flowContext("rate")')],
    wires: [['route']],
  },
  {
    id: 'route',
    type: 'switch',
    property: 'payload',
    propertyType: 'msg',
    rules: [{ t: 'jsonata_exp', v: 'msg.total > 10', vt: 'jsonata' }, { t: 'else' }],
    checkall: 'false',
    wires: [['large'], ['small']],
  },
  {
    id: 'large',
    type: 'change',
    rules: [
      // The reference has no `$isEmpty`, so this also shows whose engine it is.
      set(
        'payload',
        `{"id": req.params.id, "type": req.headers.\`content-type\`, "total": total, "ours": $isEmpty(""),
          "hour": $moment("2030-01-02T03:00:00Z").utc().add(2, "hours").hour(),
          "lines": ($ ~> |payload.lines|{"seen": true}|).payload.lines[]}`,
      ),
    ],
    wires: [['out']],
  },
  { id: 'small', type: 'change', rules: [set('payload', '{"small": total}')], wires: [['out']] },
  { id: 'out', type: 'http response', wires: [] },
];

const home = fs.mkdtempSync(path.join(os.tmpdir(), 'node-red-'));
const flow = [{ id: 'tab', type: 'tab' }, ...nodes.map((node) => ({ ...node, z: 'tab', x: 0, y: 0 }))];
const settings = {
  uiHost: '127.0.0.1',
  uiPort: 0,
  flowFile: 'flows.json',
  httpAdminRoot: false,
  telemetry: { enabled: false },
};
fs.writeFileSync(path.join(home, 'flows.json'), JSON.stringify(flow));
fs.writeFileSync(path.join(home, 'settings.js'), `module.exports = ${JSON.stringify(settings)};`);

const red = createRequire(import.meta.url).resolve('node-red/red.js');
const server = spawn(process.execPath, [red, '--userDir', home], {
  env: { ...process.env, NODE_OPTIONS: '--require jsonata-cpp/node-red' },
  stdio: ['ignore', 'pipe', 'inherit'],
  timeout: 120000,
});
let log = '';
try {
  for await (const line of createInterface(server.stdout)) {
    log += `${line}\n`;
    if (log.includes('Started flows') && log.includes('Server now running')) break;
  }
  server.stdout.on('data', (block) => (log += block)).resume();
  const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(log);
  const post = async (price) => {
    const body = JSON.stringify({ lines: [{ price }] });
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
    return (await fetch(`${address}/order/7`, { ...request, signal: AbortSignal.timeout(30000) })).json();
  };
  assert.deepEqual(await post(1), { small: 2 });
  const lines = [{ price: 6, seen: true }];
  assert.deepEqual(await post(6), { id: '7', type: 'application/json', total: 12, ours: true, hour: 5, lines });
  console.log("Node-RED's flow gave the right answers");
} catch (error) {
  console.error(log);
  throw error;
} finally {
  server.kill('SIGKILL');
  fs.rmSync(home, { recursive: true, force: true });
}
