// A stream from JSON text of any length to JSON Lines.
'use strict';

const { Transform } = require('node:stream');
const { AsyncTask } = require('./async-task.js');
const { makeError } = require('./errors.js');

/** @import { TransformCallback } from 'node:stream' */
/** @import { Program } from './program.js' */
/** @import { Order } from './task.js' */
/** @typedef {{block: Buffer, isLast: boolean, done: TransformCallback}} Written */

class StreamTask extends AsyncTask {
  /** @type {number | undefined} */
  #boundThings;

  /** @param {Program} program @param {Order} order @param {MappingStream} stream */
  constructor(program, order, stream) {
    super(program, order);
    this.stream = stream;
  }

  /** @override @type {AsyncTask['takeOutput']} */
  async takeOutput({ value: output, wantsMore }) {
    this.forgetAllBut((this.#boundThings ??= this.things.length));
    if (output.length > 0) this.stream.push(output);
    const next = wantsMore ? await this.stream.nextBlock() : undefined;
    return { value: next?.isLast, text: next?.block };
  }
}

class MappingStream extends Transform {
  #task;
  /** The block that is being mapped, or is the next to be. @type {Written | undefined} */
  #written;
  /** @type {((written: Written) => void) | undefined} */
  #wanting;
  #isMapping = false;
  /** It is raised once the results before it have been read. @type {{error: any} | undefined} */
  #failure;

  /** @param {Program} program @param {Order} order */
  constructor(program, order) {
    super();
    this.#task = new StreamTask(program, order, this);
    Promise.resolve(this.#task.run()).then(
      () => this.#written?.done(),
      (error) => {
        this.#failure = { error };
        this.#failIfRead();
      },
    );
  }

  /** The task calls this when it is done with the last block. @returns {Promise<Written>} */
  nextBlock() {
    return new Promise((resolve) => {
      const mapped = this.#isMapping ? this.#written : undefined;
      if (mapped !== undefined) this.#written = undefined;
      this.#isMapping = false;
      this.#wanting = resolve;
      if (mapped !== undefined) mapped.done();
      else this.#handOn();
    });
  }

  /** @override @param {Buffer} block @param {string} _encoding @param {TransformCallback} done */
  _transform(block, _encoding, done) {
    this.#written = { block, isLast: false, done };
    this.#handOn();
  }

  /** @override @param {TransformCallback} done */
  _flush(done) {
    this.#written = { block: Buffer.alloc(0), isLast: true, done };
    this.#handOn();
  }

  /** @override @param {number} [size] */
  read(size) {
    const block = super.read(size);
    if (this.#failure !== undefined) process.nextTick(() => this.#failIfRead());
    return block;
  }

  /** @override @param {Error | null} error @param {(error: Error | null) => void} done */
  _destroy(error, done) {
    // A function of the expression's may be what destroys the stream, and the task is then in the middle of a step.
    queueMicrotask(() => this.#task.abandon(error ?? makeError({ code: 'X2004', message: 'the stream has ended' })));
    done(error);
  }

  #handOn() {
    if (this.#written === undefined || this.#wanting === undefined) return;
    this.#wanting(this.#written);
    this.#wanting = undefined;
    this.#isMapping = true;
  }

  #failIfRead() {
    const isRead = this.readableLength === 0 || (this.readableFlowing === null && this.listenerCount('readable') === 0);
    if (this.#failure !== undefined && isRead) this.destroy(this.#failure.error);
  }
}

module.exports = { MappingStream };
