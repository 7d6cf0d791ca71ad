// Reads the values of a message.
'use strict';

const { Tag } = require('./protocol.js');
const { Registered } = require('./values.js');

/** @import { Tape } from './tape.js' */
/** @import { Task } from './task.js' */

// In V8 a slice points into its string, so a program that kept one id would keep all the text of a result. Joining the
// slice to another string, and cutting that off again, makes a copy.
const shortestSlice = 13;
const mostKeptAlive = 2048;

class Decoder {
  /** The keys of each shape. @type {{keys: string[], isUsual: boolean}[] | undefined} */
  #shapes;
  #asciiAt = 0;

  /** @param {Tape} tape @param {string} ascii All of the message's ASCII strings in a row. @param {Task} task */
  constructor(tape, ascii, task) {
    this.tape = tape;
    this.ascii = ascii;
    this.task = task;
  }

  /** @returns {any} */
  value() {
    const { tape } = this;
    switch (tape.byte()) {
      case Tag.string:
        return this.#string(tape.integer());
      case Tag.integer:
        return tape.integer();
      case Tag.double:
        return tape.double();
      case Tag.object:
        return this.#object();
      case Tag.array:
        return this.#array();
      case Tag.true:
        return true;
      case Tag.false:
        return false;
      case Tag.null:
        return null;
      case Tag.wideString: {
        const size = 2 * tape.integer();
        return tape.bytes.toString('utf16le', tape.at, (tape.at += size));
      }
      case Tag.thing: {
        const thing = this.task.things[tape.integer()];
        return thing instanceof Registered ? thing.implementation : thing;
      }
      case Tag.lambda:
        return this.task.lend(tape.integer(), tape.integer());
      case Tag.keep: {
        const place = tape.byte();
        return ((this.task.kept ??= [])[place] = this.value());
      }
      case Tag.kept:
        return this.task.kept?.[tape.byte()];
      default:
        return undefined;
    }
  }

  /** @param {number} length */
  #string(length) {
    const { ascii } = this;
    const piece = ascii.slice(this.#asciiAt, (this.#asciiAt += length));
    if (ascii.length <= mostKeptAlive || length < shortestSlice || 2 * length > ascii.length) return piece;
    return (' ' + piece).slice(1);
  }

  #array() {
    const array = [];
    for (let left = this.tape.integer(); left > 0; left--) array.push(this.value());
    return array;
  }

  #object() {
    const shapes = (this.#shapes ??= []);
    const number = this.tape.integer();
    if (number === shapes.length) {
      const keys = this.#array();
      shapes.push({ keys, isUsual: !keys.some((key) => key in Object.prototype) });
    }
    const { keys, isUsual } = shapes[number];
    // Assigning `__proto__` would set the prototype, and assigning `toString` fails if that prototype is frozen.
    if (!isUsual) return Object.fromEntries(keys.map((key) => [key, this.value()]));
    /** @type {Record<string, unknown>} */
    const object = {};
    for (let index = 0; index < keys.length; index++) object[keys[index]] = this.value();
    return object;
  }
}

module.exports = { Decoder };
