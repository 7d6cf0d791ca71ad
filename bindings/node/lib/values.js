// The package's own kinds of value, and JSON text.
'use strict';

const { addon } = require('./addon.js');
const { callAddon } = require('./errors.js');

/** @import { Parsed, Text } from './addon.js' */

/** JSON text or an expression, in a form that reaches the addon whole. @param {unknown} text @returns {Text} */
function checkedText(text) {
  if (text instanceof Uint8Array) return text;
  if (typeof text !== 'string') throw new TypeError(`expected a string or a Buffer, but found ${typeof text}`);
  if (text.isWellFormed()) return text;
  // UTF-8 has no form for a lone surrogate. Within a string, where alone it can stand, an escape means the same.
  return text.replace(/\p{Surrogate}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
}

/** JSON text that has been parsed once, for any number of evaluations. */
class Document {
  #parsed;

  /** @param {Text} json */
  constructor(json) {
    const text = checkedText(json);
    this.#parsed = callAddon(() => addon.parse(text));
  }

  /** @param {object} value @returns {Parsed | undefined} */
  static parsedOf(value) {
    return #parsed in value ? value.#parsed : undefined;
  }
}

/** What `registerFunction` binds. */
class Registered {
  /** @param {Function} implementation @param {string} signature */
  constructor(implementation, signature) {
    this.implementation = implementation;
    this.signature = signature;
  }
}

/** @param {any} value @returns {value is PromiseLike<unknown>} */
const isPromise = (value) => typeof value === 'object' && value !== null && typeof value.then === 'function';

module.exports = { checkedText, Document, isPromise, Registered };
