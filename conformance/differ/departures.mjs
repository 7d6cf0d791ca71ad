// A second copy of the reference, amended in memory to depart as docs/compatibility.md says that we do.
//
// It is asked only where we differ from the real one. An amendment either *applies* a departure, and we must then
// give the amended answer, or *sets the case aside*, where the reference has no answer worth comparing. Either way it
// names its rule. Amendments wrap the reference's functions by name, and see their arguments and results.
import { notJson, rawException, readSource, Reference, tooLong } from './reference.mjs';

/** @import { Case } from './generate/cases.mjs' */
/** @typedef {(this: any, ...values: any[]) => any} Inner One of the reference's own functions. */
/** @typedef {(original: Inner, ...values: any[]) => any} Amendment Gets the original, bound, and the arguments. */
/** @typedef {{outcome: string, applied?: string, setAside?: string}} Ruling */

/** @type {Omit<Ruling, 'outcome'>} */
let notes = {};
const apply = (/** @type {string} */ rule) => void (notes.applied ??= rule);
const setAside = (/** @type {string} */ rule) => void (notes.setAside ??= rule);

const rules = {
  codePoints: '2: characters above U+FFFF',
  base64: '3: base64',
  exactCopy: '4: exact copies',
  input: '5: the input is not changed',
  undefinedText: '6: missing is not "undefined"',
  exception: '7: a raw exception',
  nan: '7: NaN',
  zone: '7: time zones',
  replacer: '8: a replacement function',
  inTurn: '9: left to right',
  partial: '11: partial application',
  leftOnce: '`??` and `?:` evaluate their left side once',
  functionResult: 'a function in the result',
  internals: 'JavaScript internals',
  budget: "the tester's budget of steps",
};

/** @param {any} value */
const isFunction = (value) =>
  typeof value === 'function' || Boolean(value?._jsonata_lambda || value?._jsonata_function);
/** @param {unknown} text */
const hasWideCharacter = (text) => typeof text === 'string' && /[\u{10000}-\u{10ffff}]/u.test(text);

/** What a trip through `$string` and back keeps, with numbers exact. @param {any} value */
function exactCopy(value) {
  const whole = value.outerWrapper ? value[0] : value;
  return JSON.parse(JSON.stringify(whole, (_key, member) => (isFunction(member) ? '' : member)));
}

/** @type {Amendment} */
function needsBothStrings(original, text, other) {
  return other === undefined ? apply(rules.undefinedText) : original(text, other);
}

/** @param {string} code @returns {Amendment} */
const refusingNaN = (code) => (original, first, second) => {
  const result = original(first, second);
  if (!Number.isNaN(result) || Number.isNaN(first)) return result;
  apply(rules.nan);
  throw { code };
};

/** @type {Record<string, Amendment>} */
const builtIns = {
  substringBefore: needsBothStrings,
  substringAfter: needsBothStrings,
  split(original, text, separator, limit) {
    if (separator !== '' || !hasWideCharacter(text) || limit <= 0) return original(text, separator, limit);
    apply(rules.codePoints);
    return [...text].slice(0, limit);
  },
  replace(original, text, pattern, replacement, limit) {
    if (replacement === undefined) setAside(rules.undefinedText);
    if (!isFunction(replacement)) return original(text, pattern, replacement, limit);
    if (typeof pattern === 'string') setAside(rules.replacer);
    /** @this {unknown} @param {any} match */
    function withIndex(match) {
      apply(rules.replacer);
      return replacement.apply(this, [{ ...match, index: match.start }]);
    }
    return original(text, pattern, withIndex, limit);
  },
  base64encode(original, text) {
    if (/[^\0-\xff]/.test(text ?? '')) setAside(rules.base64);
    return original(text);
  },
  base64decode(original, text) {
    const latin1 = original(text);
    if (!/[\x80-\xff]/.test(latin1 ?? '')) return latin1;
    apply(rules.base64);
    const bytes = Buffer.from(latin1, 'latin1');
    return Buffer.from(bytes.toString()).equals(bytes) ? bytes.toString() : latin1;
  },
};

/** @type {Record<string, Amendment>} */
const dates = {
  parseInteger: refusingNaN('X1002'),
  toMillis: refusingNaN('D3110'),
  formatDateTime(original, time, picture, zone) {
    if (zone !== undefined && !/^[+-]?\d\d[0-5]\d$/.test(zone)) setAside(rules.zone);
    if (!(Math.abs(time) <= 8.64e15)) setAside(rules.nan);
    return original(time, picture, zone);
  },
};

/** @type {Record<string, Amendment>} */
const evaluator = {
  functionClone(original, value) {
    const rounded = original(value);
    if (rounded === undefined) return rounded;
    const exact = exactCopy(value);
    if (JSON.stringify(exact) !== JSON.stringify(rounded)) apply(rules.exactCopy);
    return exact;
  },
  evaluateGroupExpression(original, node, input, environment) {
    const wouldGrow = Array.isArray(input) && input.length === 0 && !('tupleStream' in input);
    if (wouldGrow) apply(rules.input);
    return original(node, wouldGrow ? [] : input, environment);
  },
  evaluateRegex(original, ...values) {
    const matcher = original(...values);
    return (/** @type {unknown} */ text, /** @type {unknown} */ from) => {
      if (hasWideCharacter(text)) setAside(rules.codePoints);
      if (typeof text !== 'string') setAside(text === undefined ? rules.undefinedText : rules.internals);
      return matcher(text, from);
    };
  },
};

/** `Promise.all(items.map(run))`, but each waits for the one before. @param {unknown[]} items */
const inTurn = (items) => ({
  /** @param {(item: unknown, index: number) => Promise<unknown>} run */
  async map(run) {
    const results = [];
    for (const [index, item] of items.entries()) results.push(await run(item, index));
    return results;
  },
});

/** The wrapper keeps the arity and the parameters' names, which the reference reads. @param {Inner} original @param {Amendment} amendment */
function wrap(original, amendment) {
  /** @type {Inner} */
  const wrapper = function (...values) {
    return amendment(original.bind(this), ...values);
  };
  return Object.defineProperties(wrapper, {
    length: { value: original.length },
    toString: { value: () => String(original) },
  });
}

/** @param {string} source */
function amend(source) {
  /** @param {string} text @param {string} replacement */
  const replaceOnce = (text, replacement) => {
    if (source.split(text).length !== 2) throw new Error(`the reference must have \`${text}\` once`);
    source = source.replace(text, replacement);
  };
  for (const [table, amendments] of Object.entries({ builtIns, dates, evaluator })) {
    for (const name of Object.keys(amendments)) {
      // A declaration is hoisted, so its name can be given a new value just before it.
      const declaration = new RegExp(`(async )?function ${name}\\(`).exec(source)?.[0] ?? name;
      replaceOnce(declaration, `${name} = hooks.wrap(${name}, hooks.${table}.${name}); $&`);
    }
  }
  replaceOnce('Promise.all(expr.expressions', '(hooks.inTurn(expr.expressions)');
  replaceOnce('Promise.all(utils.keys(groups)', '(hooks.inTurn(utils.keys(groups))');
  return source;
}

export async function loadAmendedReference() {
  const reference = await Reference.load(amend(readSource()), { hooks: { wrap, inTurn, builtIns, dates, evaluator } });
  /** @param {Case} test @returns {Promise<Ruling>} */
  return async (test) => {
    notes = {};
    let outcome = await reference.outcome(test);
    if (outcome === rawException) setAside(rules.exception);
    if (outcome === tooLong) setAside(rules.budget);
    if (outcome.startsWith(notJson)) {
      const isNaN = outcome.endsWith('NaN');
      apply(isNaN ? rules.nan : rules.functionResult);
      outcome = isNaN ? 'error D1001' : 'error X1002';
    }
    return { outcome, applied: rules.inTurn, ...notes };
  };
}
