// Transforming JSON text on one of Node's other threads.
'use strict';

const { addon } = require('./addon.js');
const { callAddon, fromAddon } = require('./errors.js');
const { Task } = require('./task.js');

/** @import { Flag, Text } from './addon.js' */
/** @import { Program } from './program.js' */
/** @import { Order } from './task.js' */

/** Node waits for its threads as it exits, so what runs on them is cancelled then. @type {Set<Flag>} */
const running = new Set();
const cancelAll = () => running.forEach((flag) => addon.cancel(flag));

/**
 * @param {Program} program @param {Order & {text: Text}} order @param {AbortSignal} [signal]
 * @returns {Promise<string | Buffer | undefined>}
 */
function transformInBackground(program, order, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const { tape, documents } = new Task(program, order).writeOrder();
    const abort = () => {
      addon.cancel(flag);
      reject(signal?.reason);
    };
    const done = (/** @type {string | undefined} */ failure, /** @type {string | Buffer | undefined} */ result) => {
      signal?.removeEventListener('abort', abort);
      running.delete(flag);
      if (running.size === 0) process.off('exit', cancelAll);
      if (failure === undefined) resolve(result);
      else reject(fromAddon(failure));
    };
    const flag = callAddon(() => addon.transformInBackground(program.native, tape.bytes, order.text, documents, done));
    tape.release();
    if (running.size === 0) process.on('exit', cancelAll);
    running.add(flag);
    signal?.addEventListener('abort', abort, { once: true });
  });
}

module.exports = { transformInBackground };
