// Writes JavaScript's values into a command.
//
// Each object gets a handle, by which it comes back as itself. One that is more than its members, such as a Date, is
// opaque to the engine.
'use strict';

const { makeError } = require('./errors.js');
const { Tag } = require('./protocol.js');
const { Tape } = require('./tape.js');
const { Document, isPromise, Registered } = require('./values.js');

/** @import { Parsed } from './addon.js' */
/** @import { Task } from './task.js' */

/**
 * What is needed of a value: null for all of it. Otherwise it is the members with these names, each with its own plan,
 * and unless `others` is false, that much of all the other members.
 * @typedef {{names: string[], members: Plan[], others: Plan | false} | null} Plan
 */

/** @typedef {{promise: PromiseLike<unknown>, at: number, plan: Plan, key?: string, depth: number}} Hole */

const maxNesting = 1000;
// Noting each object would slow down plain data, so that starts only where a cycle or much sharing seems likely.
const depthOfCycle = 12;
const countOfSharing = 1 << 20;

const { getPrototypeOf, hasOwn } = Object;

/** @param {object} object */
const isBoxed = (object) => object instanceof String || object instanceof Number || object instanceof Boolean;

class Encoder {
  /** @type {Parsed[] | undefined} */
  documents;
  /** The places that are left for the values of promises. @type {Hole[] | undefined} */
  holes;
  /** The objects that have been written whole, with their handles. @type {Map<unknown, number> | undefined} */
  #written;
  /** The handles of those of them that have not ended. @type {Set<number> | undefined} */
  #open;
  #cycles = 0;
  #count = 0;
  #notesAll;

  /**
   * @param {Tape} tape @param {Task} task
   * @param {boolean} offersMethods Whether the expression may call the methods of class instances.
   */
  constructor(tape, task, offersMethods) {
    this.tape = tape;
    this.task = task;
    this.offersMethods = offersMethods;
    this.#notesAll = task.program.comparesIdentity;
  }

  /** Waits for the promises, and puts their values in their places. @returns {Promise<this>} */
  async fillHoles() {
    const { holes = [], tape } = this;
    const bytes = Buffer.from(tape.bytes.subarray(0, tape.at));
    tape.release();
    this.holes = undefined;
    const values = await Promise.all(holes.map(({ promise }) => promise));
    const parts = [bytes.subarray(0, holes[0]?.at)];
    for (const [index, { at, plan, key, depth }] of holes.entries()) {
      const inner = new Encoder(Tape.take(), this.task, this.offersMethods);
      inner.documents = this.documents ??= [];
      inner.value(values[index], plan, key, depth);
      if (inner.holes !== undefined) await inner.fillHoles();
      parts.push(Buffer.from(inner.tape.bytes.subarray(0, inner.tape.at)), bytes.subarray(at, holes[index + 1]?.at));
      inner.tape.release();
    }
    this.tape = Tape.take();
    for (const part of parts) this.tape.putBytes(part);
    return this;
  }

  /** A member that is kept even if it is undefined. @param {string} key @param {unknown} value @param {Plan} plan */
  member(key, value, plan) {
    this.tape.putByte(Tag.key);
    this.tape.putText(key);
    this.value(value, plan, undefined, 0);
  }

  /** @param {any} value @param {Plan} plan @param {string | undefined} key Of the nearest member. @param {number} depth */
  value(value, plan, key, depth) {
    const { tape } = this;
    if (typeof value === 'string') {
      tape.putByte(Tag.string);
      tape.putText(value);
    } else if (typeof value === 'number') {
      if ((value | 0) === value && (value !== 0 || 1 / value > 0)) return tape.putInteger(Tag.integer, value);
      tape.putByte(Tag.double);
      tape.putDouble(value);
    } else if (typeof value === 'object') {
      if (value === null) return tape.putByte(Tag.null);
      if (depth === maxNesting) throw makeError({ code: 'X2002', message: 'a value is nested more than 1000 deep' });
      if (Array.isArray(value)) return this.#array(value, plan, key, depth + 1);
      const prototype = getPrototypeOf(value);
      if (prototype === Object.prototype || prototype === null) this.#plainObject(value, plan, depth + 1);
      else this.#instance(value, plan, key, depth + 1);
    } else if (typeof value === 'boolean') {
      tape.putByte(value ? Tag.true : Tag.false);
    } else if (value === undefined) {
      tape.putByte(Tag.missing);
    } else if (typeof value === 'function') {
      this.#function(value, value, '');
    } else if (!this.#repeats(value)) {
      this.#begin(value);
      tape.putByte(Tag.endOpaque);
    }
  }

  /** @param {unknown[]} array @param {Plan} plan @param {string | undefined} key @param {number} depth */
  #array(array, plan, key, depth) {
    this.tape.putByte(Tag.array);
    for (let index = 0; index < array.length; index++) this.value(array[index] ?? null, plan, key, depth);
    this.tape.putByte(Tag.end);
  }

  /** @param {Record<string, unknown>} object @param {Plan} plan @param {number} depth */
  #plainObject(object, plan, depth) {
    this.#notesAll ||= depth > depthOfCycle || this.#count > countOfSharing;
    const isNoted = plan === null && this.#notesAll;
    if (isNoted && this.#repeats(object)) return;
    const handle = this.#begin(object);
    if (isNoted) (this.#open ??= new Set()).add(handle);
    this.#ownMembers(object, plan, depth);
    if (isNoted) this.#open?.delete(handle);
    this.tape.putByte(plan === null && typeof object.toJSON === 'function' ? Tag.endOpaque : Tag.end);
  }

  /** @param {any} object @param {Plan} plan @param {string | undefined} key @param {number} depth @returns {void} */
  #instance(object, plan, key, depth) {
    if (object instanceof Registered) return this.#function(object, object.implementation, object.signature);
    const parsed = Document.parsedOf(object);
    if (parsed !== undefined) return this.tape.putInteger(Tag.document, (this.documents ??= []).push(parsed) - 1);
    if (isPromise(object) && this.task.canWait && (key === undefined || this.task.program.names.has(key))) {
      return void (this.holes ??= []).push({ promise: object, at: this.tape.at, plan, key, depth: depth - 1 });
    }
    if (plan === null && this.#repeats(object)) return;

    const handle = this.#begin(object);
    const cycles = this.#cycles;
    const isBytes = ArrayBuffer.isView(object);
    (this.#open ??= new Set()).add(handle);
    if (!isBytes || (plan !== null && plan.others === false)) this.#ownMembers(object, plan, depth);
    const shownEnd = this.tape.at;
    this.#hiddenMembers(object, plan, depth);
    this.#open.delete(handle);
    // A copy of one that contains itself, such as a request with its socket, could never be made.
    const isCyclic = this.#cycles !== cycles;
    const hasOwnJson = typeof object.toJSON === 'function' || isBoxed(object);
    const isOpaque = isBytes || isCyclic || this.tape.at !== shownEnd || hasOwnJson;
    this.tape.putByte(isOpaque ? Tag.endOpaque : Tag.end);
  }

  /** @param {Record<string, unknown>} object @param {Plan} plan @param {number} depth */
  #ownMembers(object, plan, depth) {
    if (plan === null) {
      for (const key of Object.keys(object)) this.#definedMember(key, object[key], null, depth);
    } else if (plan.others === false) {
      const { names, members } = plan;
      for (let index = 0; index < names.length; index++) {
        const key = names[index];
        if (hasOwn(object, key)) this.#definedMember(key, object[key], members[index], depth);
      }
    } else {
      for (const key of Object.keys(object)) this.#definedMember(key, object[key], planOf(key, plan), depth);
    }
  }

  /**
   * Those that `Object.keys` does not list, such as an error's message, as far as the expression names them.
   * @param {Record<string, unknown>} object @param {Plan} plan @param {number} depth
   */
  #hiddenMembers(object, plan, depth) {
    const { program } = this.task;
    const hasOwnOnes = plan === null || plan.others !== false;
    for (const key of hasOwnOnes ? program.names : plan.names) {
      if (!(key in object) || !program.names.has(key)) continue;
      if (hasOwn(object, key)) {
        const isListed = Object.prototype.propertyIsEnumerable.call(object, key);
        if (hasOwnOnes && !isListed) this.#definedMember(key, object[key], planOf(key, plan), depth);
        continue;
      }
      const inherited = program.inherits || this.offersMethods ? findInherited(object, key) : undefined;
      if (inherited !== undefined && (program.inherits || typeof inherited.value === 'function')) {
        this.#definedMember(key, object[key], planOf(key, plan), depth);
      }
    }
  }

  /** @param {string} key @param {unknown} value @param {Plan} plan @param {number} depth */
  #definedMember(key, value, plan, depth) {
    if (value === undefined) return;
    this.tape.putByte(Tag.key);
    this.tape.putText(key);
    this.value(value, plan, key, depth);
  }

  /** @param {unknown} thing @param {Function & {arity?: unknown}} implementation @param {string} signature */
  #function(thing, implementation, signature) {
    const { tape, task } = this;
    const lambda = task.lambdas?.get(implementation);
    if (lambda !== undefined && thing === implementation) return tape.putInteger(Tag.lambda, lambda);
    tape.putInteger(Tag.function, task.things.push(thing) - 1);
    tape.reserve(4);
    const arity = typeof implementation.arity === 'number' ? implementation.arity : implementation.length;
    tape.at = tape.bytes.writeUInt32LE(arity >>> 0, tape.at);
    tape.putText(signature);
  }

  /** Gives the object's handle. @param {unknown} thing */
  #begin(thing) {
    const handle = this.task.things.push(thing) - 1;
    this.tape.putInteger(Tag.object, handle);
    this.#count++;
    return handle;
  }

  /** Refers to a thing that has been written before, or else notes that it is the next. @param {unknown} thing */
  #repeats(thing) {
    const handle = (this.#written ??= new Map()).get(thing);
    if (handle === undefined) {
      this.#written.set(thing, this.task.things.length);
      return false;
    }
    if (this.#open?.has(handle)) this.#cycles++;
    this.tape.putInteger(Tag.repeat, handle);
    return true;
  }
}

/** @param {string} key @param {Plan} plan One that has that member, by name or among the others. @returns {Plan} */
function planOf(key, plan) {
  if (plan === null) return null;
  const index = plan.names.indexOf(key);
  return index >= 0 ? plan.members[index] : plan.others || null;
}

/**
 * What a class gives an object. The root of the chain, which is Object's or another realm's, does not count.
 * @param {object} object @param {string} key
 */
function findInherited(object, key) {
  for (let holder = getPrototypeOf(object); holder !== null && getPrototypeOf(holder) !== null;) {
    const found = Object.getOwnPropertyDescriptor(holder, key);
    if (found !== undefined) return found;
    holder = getPrototypeOf(holder);
  }
  return undefined;
}

module.exports = { Encoder };
