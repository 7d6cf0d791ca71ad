// JavaScript's side of one evaluation, or of one stream of them: it sends commands, and serves the addon's messages.
'use strict';

const { addon } = require('./addon.js');
const { Decoder } = require('./decoder.js');
const { Encoder } = require('./encoder.js');
const { fromAddon, makeError, unsupported } = require('./errors.js');
const { Command, Message, Tag } = require('./protocol.js');
const { Tape } = require('./tape.js');
const { Registered } = require('./values.js');

/** @import { Text } from './addon.js' */
/** @import { Program } from './program.js' */

/**
 * @typedef {object} Order What a task is started with.
 * @property {number} command
 * @property {unknown} [input]
 * @property {Text} [text]
 * @property {string} [items]
 * @property {Map<string, unknown>} assigned
 * @property {Record<string, unknown> | null | undefined} bindings They come before those.
 */

/**
 * @typedef {object} Received A message.
 * @property {number} kind
 * @property {any} value The result, the error, the stream's output, or the thing that is asked about.
 * @property {{time: number, context: unknown, args: unknown[]}} [call]
 * @property {boolean} [wantsMore]
 */

class Task {
  /** What the engine has handles for. @type {unknown[]} */
  things = [];
  /** The expression's functions, with their numbers. @type {Map<Function, number> | undefined} */
  lambdas;
  /** Large arguments, which the addon may refer to again. @type {unknown[] | undefined} */
  kept;
  canWait = false;
  /** The addon's number for it. */
  number = 0;
  /** What a function threw last, which is on its way out through the engine. @type {{error: unknown} | undefined} */
  #thrown;

  /** @param {Program} program @param {Order} order */
  constructor(program, order) {
    this.program = program;
    this.order = order;
  }

  /** The first command. */
  writeOrder() {
    const { program, order } = this;
    const tape = Tape.take();
    const encoder = new Encoder(tape, this, false);
    tape.putByte(order.command);
    for (const limit of program.limits) tape.putDouble(limit);
    const names = this.boundNames();
    for (const name of names) encoder.member(name, this.lookup(name), null);
    if (order.input !== undefined) encoder.member('$', order.input, program.planFor(names));
    tape.putByte(Tag.end);
    if (order.command === Command.stream) encoder.value(order.items, null, undefined, 0);
    return encoder;
  }

  /** Those that the expression may read. */
  boundNames() {
    const { assigned, bindings } = this.order;
    /** @type {string[]} */
    const names = [];
    if (bindings) for (const name of Object.keys(bindings)) if (this.program.mayRead(name)) names.push(name);
    if (assigned.size === 0) return names;
    for (const name of assigned.keys()) if (this.program.mayRead(name) && !names.includes(name)) names.push(name);
    return names;
  }

  /** @param {string} name */
  lookup(name) {
    const { assigned, bindings, input } = this.order;
    return name === '$' ? input : bindings && Object.hasOwn(bindings, name) ? bindings[name] : assigned.get(name);
  }

  /** The answer to the call that is `level` deep. @param {number} level @param {unknown} value */
  writeReturn(level, value) {
    const command = this.#beginCommand(Command.return, level);
    command.value(value, null, undefined, 0);
    return command;
  }

  /** @param {number} level @param {unknown} error */
  writeThrow(level, error) {
    this.#thrown = { error };
    return this.#beginCommand(Command.throw, level);
  }

  /** A call of one of the expression's functions. @param {number} level @param {number} lambda @param {unknown[]} args */
  writeInvoke(level, lambda, args) {
    const command = this.#beginCommand(Command.invoke, level);
    command.tape.putInteger(Tag.lambda, lambda);
    args.forEach((argument, position) => command.member(String(position), argument, null));
    command.tape.putByte(Tag.end);
    return command;
  }

  /** Sends the first command. @param {Encoder} command */
  start({ tape, documents }) {
    try {
      return this.#receive(tape, addon.start(this.program.native, tape.bytes, this.order.text, documents));
    } catch (thrown) {
      throw fromAddon(thrown);
    }
  }

  /** Sends a later one. @param {Encoder} command @param {Text} [text] */
  send({ tape, documents }, text) {
    const givesString = typeof this.order.text === 'string';
    try {
      return this.#receive(tape, addon.resume(this.number, tape.bytes, text, documents, givesString));
    } catch (thrown) {
      throw fromAddon(thrown);
    }
  }

  /** Does what a message asks of JavaScript, and gives the answer, which may be a promise. @param {Received} message */
  serve({ kind, value: thing, call }) {
    if (kind === Message.toJson) return jsonOf(thing);
    if (call === undefined) return isTruthy(thing);
    if (!(thing instanceof Registered)) return thing.apply(call.context, call.args);
    const environment = {
      lookup: (/** @type {string} */ name) => this.lookup(name),
      bind: () => {
        throw unsupported("a function cannot bind the expression's variables");
      },
      timestamp: new Date(call.time),
      async: this.canWait,
    };
    const focus = { input: call.context, environment, options: this.program.options };
    const result = thing.implementation.apply(focus, call.args);
    // A quirk of the reference: of a generator, the first value is the result.
    const isGenerator = typeof result?.next === 'function' && Symbol.iterator in result;
    return isGenerator ? result.next().value : result;
  }

  /** The JavaScript function that stands for one of the expression's. @param {number} lambda @param {number} mostArguments */
  lend(lambda, mostArguments) {
    const lambdas = (this.lambdas ??= new Map());
    const caller = this.callerOf(lambda, () => {
      if (this.lambdas === lambdas) return;
      throw makeError({
        code: 'X3002',
        message: "an expression's function can be called only until its evaluation ends",
      });
    });
    // An array's `map` and the like pass the whole array along with each item.
    const call = (/** @type {unknown[]} */ ...args) => caller(...args.slice(0, mostArguments));
    lambdas.set(call, lambda);
    return call;
  }

  /**
   * For the kinds of task to define.
   * @type {(lambda: number, checkNotEnded: () => void) => Function}
   */
  callerOf() {
    throw unsupported('this task calls no functions');
  }

  /** At the end of an evaluation. @param {number} boundThings How many things the task's bindings have. */
  forgetAllBut(boundThings) {
    this.things.length = boundThings;
    this.lambdas = this.kept = undefined;
  }

  /** @param {number} kind @param {number} level */
  #beginCommand(kind, level) {
    const command = new Encoder(Tape.take(), this, true);
    command.tape.putInteger(kind, level);
    return command;
  }

  /** @param {Tape} tape @param {any} enclosure What came with the message. @returns {Received} */
  #receive(tape, enclosure) {
    tape.at = 0;
    const kind = tape.byte();
    if (kind === Message.tooLong) {
      tape.reserve(tape.integer());
      return this.#receive(tape, addon.collect(tape.bytes));
    }
    this.number = tape.integer() >>> 0;
    const decoder = new Decoder(tape, enclosure, this);
    /** @type {Received} */
    const message = { kind, value: enclosure, call: undefined, wantsMore: false };
    if (kind === Message.result) message.value = decoder.value();
    else if (kind === Message.text) message.kind = Message.result;
    else if (kind === Message.failure) message.value = this.#errorFor(JSON.parse(decoder.value()));
    else if (kind === Message.output) message.wantsMore = decoder.value();
    else message.value = this.things[tape.integer()];
    if (kind === Message.call) message.call = { time: tape.double(), context: decoder.value(), args: decoder.value() };
    tape.release();
    return message;
  }

  /** @param {{code: string, message: string, position?: number, token?: string}} fields */
  #errorFor(fields) {
    const thrown = this.#thrown;
    this.#thrown = undefined;
    if (thrown === undefined) return makeError(fields);
    const { error } = thrown;
    if (fields.code !== 'X3001') return Object.assign(makeError(fields), { cause: error });
    // As in the reference, it is told where in the expression it arose.
    for (const name of /** @type {const} */ (['position', 'token'])) {
      if (typeof error === 'object' && error !== null && !Reflect.get(error, name) && name in fields) {
        Reflect.set(error, name, fields[name]);
      }
    }
    return error;
  }
}

/** @param {unknown} opaque */
function jsonOf(opaque) {
  if (typeof opaque === 'bigint') return String(opaque);
  try {
    return JSON.stringify(opaque);
  } catch (error) {
    // It contains itself.
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** The reference asks whether an object has members, so a Date is false. @param {any} opaque */
function isTruthy(opaque) {
  return ArrayBuffer.isView(opaque) ? opaque.byteLength > 0 : Object.keys(opaque).length > 0;
}

module.exports = { Task };
