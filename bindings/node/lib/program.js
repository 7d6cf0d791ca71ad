// A compiled expression, and what the package needs to know of it.
'use strict';

const { addon } = require('./addon.js');
const { callAddon, unsupported } = require('./errors.js');
const { namedMembers } = require('./named-members.js');
const { checkedText } = require('./values.js');

/** @import { Plan } from './encoder.js' */
/** @import { JsonataOptions } from './jsonata.js' */

const usualDepth = 10000;
const mostNamesKept = 1000;

/** As in the reference, whatever is not above zero is no limit. @param {number | undefined} limit */
const whole = (limit) => (limit !== undefined && limit > 0 ? Math.ceil(Math.min(limit, Number.MAX_SAFE_INTEGER)) : 0);

/** @param {JsonataOptions['imports']} imports */
function listImports(imports = {}) {
  if (typeof imports !== 'object' || imports === null || Symbol.iterator in imports) {
    throw new TypeError('the option imports must be an object that has a text for each name');
  }
  return Object.entries(imports).map(([name, given]) => {
    const { source, file = '' } = typeof given === 'string' ? { source: given } : (given ?? {});
    if (typeof source !== 'string' || typeof file !== 'string') {
      throw new TypeError(`the import ${name} must be a string, or an object with the strings source and file`);
    }
    return { name, source, text: checkedText(source), file };
  });
}

class Program {
  /** @type {Map<string, boolean>} */
  #reads = new Map();
  /** @type {{bound: string, plan: Plan} | undefined} */
  #latestPlan;
  /** @type {Set<string> | undefined} */
  #names;
  /** The expression and its imports. */
  #sources;

  /** @param {string} source @param {JsonataOptions} [options] */
  constructor(source, options) {
    if (typeof source !== 'string') throw new TypeError(`an expression must be a string, but is ${typeof source}`);
    if (options?.recover) throw unsupported('the option recover is not offered: a syntax error is always thrown');
    if (options?.RegexEngine && options.RegexEngine !== RegExp) {
      throw unsupported('the option RegexEngine is not offered: the engine that is built in obeys the time limit');
    }
    const imports = listImports(options?.imports);
    this.#sources = [source, ...imports.map((imported) => imported.source)];
    this.native = callAddon(() => addon.compile(checkedText(source), options?.extensions ?? true, imports));
    this.options = options;
    this.inherits = options?.inherited === true;
    // The reference counts the nesting of its own steps, of which a nested call usually takes three.
    const calls = whole(options?.stack) === 0 ? usualDepth : Math.max(Math.floor(whole(options?.stack) / 3), 1);
    this.limits = [whole(options?.timeout), calls, whole(options?.sequence), whole(options?.memory)];
    /** Whether it may ask if two objects are the very same one. */
    this.comparesIdentity = this.#sources.some((text) => /\bin\b|\$eval\b/.test(text));
  }

  /** Whether a binding of this name could make a difference. @param {string} name */
  mayRead(name) {
    let reads = this.#reads.get(name);
    if (reads === undefined) {
      if (this.#reads.size === mostNamesKept) this.#reads.clear();
      this.#reads.set(name, (reads = name !== '$' && addon.mayRead(this.native, name)));
    }
    return reads;
  }

  /** What is needed of the input. Most programs bind the same names each time. @param {string[]} names */
  planFor(names) {
    const bound = names.length === 0 ? '' : `\0${names.join('\0')}`;
    if (this.#latestPlan?.bound !== bound) {
      this.#latestPlan = { bound, plan: JSON.parse(callAddon(() => addon.plan(this.native, names))) };
    }
    return this.#latestPlan.plan;
  }

  /** The members that it may ask for by name. */
  get names() {
    return (this.#names ??= namedMembers(this.#sources, this.native));
  }
}

module.exports = { Program };
