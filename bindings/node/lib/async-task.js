// An evaluation that can wait for promises.
//
// The engine has one stack, so only its innermost call can go on. JavaScript may call the expression's lambdas at any
// time, and several at once. Each such invocation therefore waits its turn with the call whose function made it.
'use strict';

const { AsyncLocalStorage } = require('node:async_hooks');
const { addon } = require('./addon.js');
const { makeError } = require('./errors.js');
const { Command, Message } = require('./protocol.js');
const { Task } = require('./task.js');
const { isPromise } = require('./values.js');

/** @import { Text } from './addon.js' */
/** @import { Encoder } from './encoder.js' */
/** @import { Received } from './task.js' */
/** @typedef {{resolve: (result: unknown) => void, reject: (error: unknown) => void}} Settler */
/** @typedef {Settler & {lambda: number, args: unknown[], command?: Encoder}} Invocation */
/** @typedef {{value: unknown, text?: Text} | {error: unknown} | {command: Encoder}} Answer */

/** A call that the engine waits for. */
class Call {
  /** Those from `next` on are still to run. @type {Invocation[]} */
  invocations = [];
  next = 0;
  /** How many more will come, once the promises among their arguments have settled. */
  promised = 0;
  /** @type {Answer | undefined} */
  answer;

  /** @param {AsyncTask} task @param {number} level */
  constructor(task, level) {
    /** @type {AsyncTask | undefined} */
    this.task = task;
    this.level = level;
  }

  /** Whatever its function has started, such as a socket, may keep this for long. */
  close() {
    this.task = this.answer = undefined;
  }
}

/**
 * Tells which call's function is running, even after an `await`. Before Node.js 24 that slows down all of a process's
 * promises, so it is on only while some task has lent a lambda.
 * @type {AsyncLocalStorage<Call>}
 */
const origin = new AsyncLocalStorage();
let tasksWithLambdas = 0;

/** @typedef {{number: number, hasLambdas: boolean}} Remains What outlives a task that is collected. */
/** @param {Remains} remains */
function cleanUp({ number, hasLambdas }) {
  addon.abandon(number);
  if (hasLambdas && --tasksWithLambdas === 0) origin.disable();
}
/** A task is collected if it waits for a promise that nothing can settle any more. */
const unreachable = new FinalizationRegistry(cleanUp);

const longestTimer = 2 ** 31 - 1;

class AsyncTask extends Task {
  /** @override */
  canWait = true;
  /** From the outermost. @type {Call[]} */
  #calls = [];
  /** Who wants the results of the task and of the lambdas that are running. @type {Settler[]} */
  #settlers = [];
  #isBusy = false;
  /** From its start until it ends. @type {Remains | undefined} */
  #remains;
  #hasWaited = false;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;

  /** Gives the result, or a promise of it. @returns {unknown} */
  run() {
    const command = this.writeOrder();
    if (command.holes === undefined) return this.#startWith(command);
    return new Promise((resolve, reject) => {
      // It is there for `abandon`, and is gone if that was called.
      this.#settlers.push({ resolve, reject });
      this.#limitWaiting();
      const start = () => this.#settlers.pop()?.resolve(this.#startWith(command));
      command.fillHoles().then(start).catch(reject);
    }).finally(() => clearTimeout(this.#timer));
  }

  /** For a stream to define. @type {(message: Received) => Promise<Answer>} */
  async takeOutput() {
    return { value: undefined };
  }

  /** @override @type {Task['callerOf']} */
  callerOf(lambda, checkNotEnded) {
    return (/** @type {unknown[]} */ ...args) =>
      new Promise((resolve, reject) => {
        checkNotEnded();
        const maker = origin.getStore();
        const call = maker?.task === this ? maker : /** @type {Call} */ (this.#calls.at(-1));
        call.invocations.push({ lambda, args, resolve, reject });
        this.#goOn();
      });
  }

  /** Ends the task where it stands. @param {unknown} error */
  abandon(error) {
    for (const { invocations, next } of this.#calls.splice(0))
      invocations.slice(next).forEach(({ reject }) => reject(error));
    for (const { reject } of this.#settlers.splice(0)) reject(error);
    this.#end();
  }

  /** @param {Encoder} command */
  #startWith(command) {
    const message = this.start(command);
    if (message.kind === Message.result) return message.value;
    if (message.kind === Message.failure) throw message.value;
    this.#remains = { number: this.number, hasLambdas: false };
    return new Promise((resolve, reject) => {
      this.#settlers.push({ resolve, reject });
      this.#goOn(message);
    });
  }

  /** A stream's limit is for each document, and so is put on each wait instead. */
  #limitWaiting() {
    if (this.order.command !== Command.stream) this.#timer ??= this.#startTimer((error) => this.abandon(error));
  }

  /** The engine looks at the clock only while it runs. @param {(error: Error) => void} stop */
  #startTimer(stop) {
    const [timeout] = this.program.limits;
    if (timeout === 0 || timeout > longestTimer) return undefined;
    const message = `the evaluation waited past its time limit of ${timeout} ms`;
    return setTimeout(() => stop(makeError({ code: 'D1012', message })), timeout);
  }

  /** Goes on until the task ends or must wait. @param {Received} [message] */
  #goOn(message) {
    if (this.#isBusy) return;
    this.#isBusy = true;
    try {
      for (message ??= this.#sendNext(); message !== undefined; message = this.#sendNext()) this.#take(message);
    } catch (error) {
      this.abandon(error);
    }
    this.#isBusy = false;
    if (this.#remains === undefined || this.#hasWaited) return;
    this.#hasWaited = true;
    unreachable.register(this, this.#remains, this);
    this.#limitWaiting();
  }

  /** @param {Received} message */
  #take(message) {
    if (message.kind === Message.result || message.kind === Message.failure) {
      const { resolve, reject } = /** @type {Settler} */ (this.#settlers.pop());
      (message.kind === Message.result ? resolve : reject)(message.value);
      if (this.#settlers.length === 0) this.#end();
      return;
    }
    const call = new Call(this, this.#calls.length + 1);
    this.#calls.push(call);
    if (message.kind === Message.output) return this.#answerLater(call, this.takeOutput(message));
    try {
      const value = this.lambdas === undefined ? this.serve(message) : this.#serveAsOrigin(call, message);
      if (!isPromise(value)) return void (call.answer = { value });
      const answer = Promise.resolve(value).then((settled) => ({ value: settled }));
      this.#answerLater(call, this.#inTime(answer));
    } catch (error) {
      call.answer = { error };
    }
  }

  /** @param {Call} call @param {Received} message */
  #serveAsOrigin(call, message) {
    const remains = /** @type {Remains} */ (this.#remains);
    if (!remains.hasLambdas) tasksWithLambdas++;
    remains.hasLambdas = true;
    return origin.run(call, () => this.serve(message));
  }

  /** @param {Promise<Answer>} answer @returns {Promise<Answer>} */
  #inTime(answer) {
    if (this.order.command !== Command.stream) return answer;
    return new Promise((resolve, reject) => {
      const timer = (this.#timer = this.#startTimer(reject));
      answer.then(resolve, reject).then(() => clearTimeout(timer));
    });
  }

  /** @param {Call} call @param {Promise<Answer>} answer */
  #answerLater(call, answer) {
    const note = (/** @type {Answer} */ known) => {
      call.answer = known;
      this.#goOn();
    };
    answer.then(note, (error) => note({ error }));
  }

  /** Sends the innermost call's next invocation, or else its answer, if that is known. @returns {Received | undefined} */
  #sendNext() {
    const call = this.#calls.at(-1);
    if (call === undefined) return undefined;
    while (call.next < call.invocations.length) {
      const invocation = call.invocations[call.next++];
      if (call.next === call.invocations.length) call.invocations.length = call.next = 0;
      const command = invocation.command ?? this.#commandFor(invocation, call);
      if (command === undefined) continue;
      this.#settlers.push(invocation);
      return this.send(command);
    }
    const { answer } = call;
    if (answer === undefined || call.promised > 0) return undefined;
    const command = this.#commandToAnswer(answer, call.level);
    if (command.holes !== undefined) {
      call.answer = undefined;
      const filled = command.fillHoles().then(() => ({ command }));
      return void this.#answerLater(call, this.#inTime(filled));
    }
    call.close();
    this.#calls.pop();
    return this.send(command, 'text' in answer ? answer.text : undefined);
  }

  /** Nothing, if it has failed or comes again later. @param {Invocation} invocation @param {Call} call */
  #commandFor(invocation, call) {
    try {
      const command = this.writeInvoke(call.level, invocation.lambda, invocation.args);
      if (command.holes === undefined) return command;
      call.promised++;
      const queued = command
        .fillHoles()
        .then(() => call.invocations.push({ ...invocation, command }), invocation.reject);
      queued.then(() => {
        call.promised--;
        this.#goOn();
      });
    } catch (error) {
      invocation.reject(error);
    }
    return undefined;
  }

  /** @param {Answer} answer @param {number} level */
  #commandToAnswer(answer, level) {
    if ('command' in answer) return answer.command;
    try {
      return 'error' in answer ? this.writeThrow(level, answer.error) : this.writeReturn(level, answer.value);
    } catch (error) {
      return this.writeThrow(level, error);
    }
  }

  #end() {
    this.lambdas = undefined;
    if (this.#remains !== undefined) cleanUp(this.#remains);
    this.#remains = undefined;
    if (this.#hasWaited) unreachable.unregister(this);
    clearTimeout(this.#timer);
  }
}

module.exports = { AsyncTask };
