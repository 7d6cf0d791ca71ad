// An evaluation that does not wait.
'use strict';

const { addon } = require('./addon.js');
const { unsupported } = require('./errors.js');
const { Message } = require('./protocol.js');
const { Task } = require('./task.js');
const { isPromise } = require('./values.js');

/** @import { Received } from './task.js' */

class SyncTask extends Task {
  /** How many of the engine's calls are being served. */
  #level = 0;

  run() {
    const message = this.start(this.writeOrder());
    if (message.kind === Message.result) return message.value;
    try {
      return this.#serveFrom(message);
    } finally {
      this.lambdas = undefined;
      // It has ended, unless JavaScript's stack has overflowed.
      addon.abandon(this.number);
    }
  }

  /** @override @type {Task['callerOf']} */
  callerOf(lambda, checkNotEnded) {
    return (/** @type {unknown[]} */ ...args) => {
      checkNotEnded();
      return this.#serveFrom(this.send(this.writeInvoke(this.#level, lambda, args)));
    };
  }

  /** Serves calls until there is a result. @param {Received} message */
  #serveFrom(message) {
    const level = this.#level + 1;
    while (message.kind !== Message.result) {
      if (message.kind === Message.failure) throw message.value;
      this.#level = level;
      try {
        const answer = this.serve(message);
        if (isPromise(answer)) {
          answer.then(undefined, () => {}); // Otherwise its rejection would end the process.
          throw unsupported('a function gave a promise, for which only evaluate and transformStream can wait');
        }
        message = this.send(this.writeReturn(level, answer));
      } catch (error) {
        message = this.send(this.writeThrow(level, error));
      } finally {
        this.#level = level - 1;
      }
    }
    return message.value;
  }
}

module.exports = { SyncTask };
