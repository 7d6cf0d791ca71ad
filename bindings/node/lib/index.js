// JSONata for Node.js, on a C++ engine. `jsonata.d.ts` describes the interface.
'use strict';

const { addon } = require('./addon.js');
const { AsyncTask } = require('./async-task.js');
const { transformInBackground } = require('./background.js');
const { callAddon, unsupported } = require('./errors.js');
const { Program } = require('./program.js');
const { Command } = require('./protocol.js');
const { asShortPath, declined, followPath } = require('./short-path.js');
const { MappingStream } = require('./stream.js');
const { SyncTask } = require('./sync-task.js');
const { Task } = require('./task.js');
const { checkedText, Document, Registered } = require('./values.js');

/** @import { Expression, ExprNode, JsonataOptions } from './jsonata.js' */
/** @import { Order } from './task.js' */

/** @param {string} source @param {JsonataOptions} [options] @returns {Expression} */
function jsonata(source, options) {
  const program = new Program(source, options);
  const path = options?.imports === undefined ? asShortPath(source) : undefined;
  /** @type {Map<string, unknown>} */
  const assigned = new Map();
  /** @type {ExprNode | undefined} */
  let ast;

  /** @type {(input: unknown, bindings: Order['bindings']) => Order} */
  const onValue = (input, bindings) => ({ command: Command.evaluate, input, assigned, bindings });
  const onText = (/** @type {unknown} */ json, /** @type {Order['bindings']} */ bindings) => ({
    command: Command.transform,
    text: checkedText(json),
    assigned,
    bindings,
  });

  /** @type {(Kind: typeof SyncTask | typeof AsyncTask, input: unknown, bindings: Order['bindings']) => unknown} */
  function evaluateAs(Kind, input, bindings) {
    const found = path === undefined ? declined : followPath(path, input);
    return found === declined ? new Kind(program, onValue(input, bindings)).run() : found;
  }

  /** @param {string} name @param {unknown} value */
  function assign(name, value) {
    if (typeof name === 'symbol') throw unsupported("there are no callbacks for the evaluator's steps");
    assigned.set(String(name), value);
  }

  // As in the reference, these work without their `this`.
  return {
    /** @param {unknown} [input] @param {Order['bindings']} [bindings] @param {Function} [callback] */
    async evaluate(input, bindings, callback) {
      const outcome = evaluateAs(AsyncTask, input, bindings);
      if (typeof callback !== 'function') return outcome;
      const result = await outcome;
      callback(null, result);
      return result;
    },
    evaluateSync: (input, bindings) => evaluateAs(SyncTask, input, bindings),
    transform: (json, bindings) => new SyncTask(program, onText(json, bindings)).run(),
    /** @returns {Promise<any>} */
    async transformAsync(json, bindings, settings) {
      return transformInBackground(program, onText(json, bindings), settings?.signal);
    },
    transformStream: (bindings, settings) =>
      new MappingStream(program, { command: Command.stream, items: settings?.items, assigned, bindings }),
    inputPaths(bindings) {
      const names = new Task(program, onValue(undefined, bindings)).boundNames();
      return JSON.parse(callAddon(() => addon.paths(program.native, names)));
    },
    assign,
    registerFunction(name, implementation, signature) {
      if (typeof implementation !== 'function') throw new TypeError(`$${String(name)} must be given a function`);
      if (signature !== undefined) callAddon(() => addon.checkSignature(signature));
      assign(name, new Registered(implementation, signature ?? ''));
    },
    ast: () => (ast ??= JSON.parse(callAddon(() => addon.ast(program.native)))),
    errors: () => undefined,
  };
}

module.exports = jsonata;
module.exports.Document = Document;
module.exports.version = addon.version;
