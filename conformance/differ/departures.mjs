// A second copy of the reference, amended in memory to depart as docs/compatibility.md says that we do.
//
// It is asked only where we differ from the real one. An amendment either *applies* a departure, and we must then
// give the amended answer, or *sets the case aside*, where the reference has no answer worth comparing. Either way it
// names its rule. Amendments wrap the reference's functions by name, and see their arguments and results.
import { nestedRepeat, notJson, rawException, readSource, Reference, tooLong } from './reference.mjs';

/** @import { Case } from './generate/cases.mjs' */
/** @typedef {(this: any, ...values: any[]) => any} Inner One of the reference's own functions. */
/** @typedef {(original: Inner, ...values: any[]) => any} Amendment Gets the original, bound, and the arguments. */
/** @typedef {{outcome: string, applied?: string, setAside?: string}} Ruling */

/** @type {Omit<Ruling, 'outcome'> & {hasTailCall?: boolean, hasOwnClosure?: boolean, lacksFunction?: boolean}} */
let notes = {};
const apply = (/** @type {string} */ rule) => void (notes.applied ??= rule);
const setAside = (/** @type {string} */ rule) => void (notes.setAside ??= rule);

const rules = {
  longInteger: '1: integers beyond 2^53',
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
  tailPlace: 'the place of an error in a tail call',
  placeInEval: 'the place of an error around `$eval`',
  lastDigit: 'unspecified: the last digit of `$power`',
  internals: 'JavaScript internals',
  extension: 'an extension, where the reference has no such function',
  backtracking: 'the limit on backtracking, in a regex with a repeat inside a repeat',
  budget: "the tester's budget of steps",
};

const meetInternals = () => setAside(rules.internals);
const noteOwnClosure = () => void (notes.hasOwnClosure = true);

/** The extensions that the generator names, and the errors for want of a function that one of them would spare. */
const extensionName = /\$(uuid|range|format|hash|parse|repeat|quote)\b/;
const wantsFunction = /^error (T1006|T1008|T2006|T0410)/;

/** @param {any} value */
const isFunction = (value) =>
  typeof value === 'function' || Boolean(value?._jsonata_lambda || value?._jsonata_function);
/** @param {unknown} text */
const hasWideCharacter = (text) => typeof text === 'string' && /[\u{10000}-\u{10ffff}]/u.test(text);

/** A slip of the keyboard or `$eval` can make one. @param {string} source */
function noteLongIntegers(source) {
  const integers = source.match(/(?<![\d.])\d{16,}(?!\d|\.\d|e)/gi) ?? [];
  if (integers.some((digits) => !Number.isSafeInteger(Number(digits)))) setAside(rules.longInteger);
}

/** What a trip through `$string` and back keeps, with numbers exact. @param {any} value */
function exactCopy(value) {
  const whole = value.outerWrapper ? value[0] : value;
  return JSON.parse(JSON.stringify(whole, (_key, member) => (isFunction(member) ? '' : member)));
}

/** @type {Amendment} */
function needsSecond(original, first, second) {
  return second === undefined ? apply(rules.undefinedText) : original(first, second);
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
  round: refusingNaN('X1002'),
  number: refusingNaN('D3030'),
  lookup: needsSecond,
  power(original, base, exponent) {
    const result = original(base, exponent);
    if (result !== undefined && !Number.isSafeInteger(result)) setAside(rules.lastDigit);
    return result;
  },
  spread(original, value) {
    if (value?._jsonata_function) meetInternals(); // it would list a built-in's fields
    return original(value);
  },
  formatBase(original, number, radix) {
    if (Number.isNaN(number) || Number.isNaN(radix)) setAside(rules.nan);
    return original(number, radix);
  },
  formatNumber(original, number, picture, options) {
    if (number !== undefined && options?.['zero-digit'] === '') setAside(rules.nan); // its code is NaN
    return original(number, picture, options);
  },
  evaluateMatcher(original, matcher, text) {
    if (hasWideCharacter(text)) setAside(rules.codePoints); // a matcher's offsets count code points
    return original(matcher, text);
  },
  substringBefore: needsSecond,
  substringAfter: needsSecond,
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
    if (!/[^\0-\xff]/.test(text ?? '')) return original(text);
    apply(rules.base64);
    throw { code: 'X1002' };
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
    const text = original(time, picture, zone);
    if (text.includes('undefined')) setAside(rules.undefinedText);
    if (text.includes('NaN')) setAside(rules.nan);
    return text;
  },
  formatInteger(original, number, picture) {
    if (!Number.isFinite(number ?? 0)) setAside(rules.nan);
    return original(number, picture);
  },
};

/** The signature of each built-in, by its implementation. @type {WeakMap<Inner, any>} */
const signatures = new WeakMap();

/**
 * A built-in that checks its arguments, and whose text names as many parameters as a partial call can fill.
 * @param {Inner} native @param {number} written
 */
function partlyApplicable(native, written) {
  const signature = signatures.get(native);
  const parameters = signature.definition
    .slice(1, -1)
    .replace(/<[^<>]*>/g, '')
    .split(':')[0];
  const count = parameters.endsWith('+') ? written : (parameters.match(/\(\w+\)|\w/g)?.length ?? 0);
  /** @type {Inner} */
  const checked = function (...values) {
    values.length = count;
    if (parameters.endsWith('f?') && written >= count && values.at(-1) === undefined) notes.lacksFunction = true;
    if (parameters.endsWith('?') && values.at(-1) === undefined) values.pop();
    return native.apply(this, signature.validate(values, undefined));
  };
  return Object.assign(checked, { toString: () => `(${Array.from({ length: count }, (_, index) => `p${index}`)})` });
}

/** @type {Record<string, Amendment>} */
const evaluator = {
  defineFunction(original, implementation, signature) {
    const definition = original(implementation, signature);
    signatures.set(implementation, definition.signature);
    return definition;
  },
  partialApplyNativeFunction(original, native, values, environment) {
    if (!signatures.has(native)) return original(native, values, environment);
    apply(rules.partial);
    return original(partlyApplicable(native, values.length), values, environment);
  },
  functionEval(original, source, context) {
    noteLongIntegers(source ?? '');
    // As a tail call it reads the variables of whichever closure of the reference's own made the call.
    if (notes.hasOwnClosure && notes.hasTailCall && /\$\w/.test(source)) meetInternals();
    // A call in the text would lend its position to a call of the same function that is under way outside it.
    if (/\$(eval|map|filter|reduce|each|sift|sort|single)\(/.test(source)) setAside(rules.placeInEval);
    return original(source, context);
  },
  functionClone(original, value) {
    const rounded = original(value);
    if (rounded === undefined) return rounded;
    const exact = exactCopy(value);
    if (JSON.stringify(exact) !== JSON.stringify(rounded)) apply(rules.exactCopy);
    return exact;
  },
  evaluateGroupExpression(original, node, input, environment) {
    if (input?.thunk) meetInternals();
    const wouldGrow = Array.isArray(input) && input.length === 0 && !('tupleStream' in input);
    if (wouldGrow) apply(rules.input);
    return original(node, wouldGrow ? [] : input, environment);
  },
  evaluateStep(original, node, input, ...values) {
    // After a predicate on an array constructor, a step goes through the characters of a string.
    if (typeof input === 'function') meetInternals(); // and through as many nothings as a function has parameters
    const cutsCharacter = node.type !== 'sort' && hasWideCharacter(input);
    if (cutsCharacter) apply(rules.codePoints);
    return original(node, cutsCharacter ? [...input] : input, ...values);
  },
  evaluateWildcard(original, node, input, environment) {
    // It would list a sequence's flags among the items.
    const hasFlags = Array.isArray(input) && !('outerWrapper' in input) && Object.keys(input).length > input.length;
    if (hasFlags) apply(rules.internals);
    return original(node, hasFlags ? [...input] : input, environment);
  },
  evaluateFilter(original, predicate, input, ...values) {
    if (input?.thunk) meetInternals(); // a tail call that has not been made yet
    return original(predicate, input, ...values);
  },
  async evaluateCondition(original, node, ...values) {
    // A second evaluation of the left side shows if the first has bound a variable.
    const left = node.operator !== '?' ? JSON.stringify(node.then) : '';
    if (!left.includes('"type":"bind"') || left.includes('"thunk":true')) return original(node, ...values);
    apply(rules.leftOnce);
    const always = { type: 'value', value: true };
    const then = { type: 'value', value: await original({ condition: always, then: node.then }, ...values) };
    const condition = node.operator === '?:' ? then : { ...node.condition, arguments: [then] };
    return original({ ...node, condition, then }, ...values);
  },
  evaluateRegex(original, ...values) {
    return wrap(original(...values), (matcher, text, from) => {
      if ([text].flat(Infinity).some(hasWideCharacter)) setAside(rules.codePoints);
      if (text === undefined) return apply(rules.undefinedText);
      if ([text].flat(Infinity).some(isFunction) || !['undefined', 'number'].includes(typeof from)) meetInternals();
      const match = matcher(text, from);
      // `next` takes the `length` of whatever was searched.
      if (match && typeof text !== 'string') match.next = wrap(match.next, (next) => (meetInternals(), next()));
      return match;
    });
  },
};

/** The function behind the wrapper that an argument is given, which cannot be partly applied. @param {any} callee */
function unwrap(callee) {
  if (callee?.wrapped) apply(rules.partial);
  while (callee?.wrapped) callee = callee.wrapped;
  return callee;
}

/** Notes a tail call's place when it is made, not before its arguments. @param {any} callee @param {any} name */
function placed(callee, name) {
  notes.hasTailCall = true;
  // The wrapper of an argument would keep the place for later calls.
  const marked = callee.wrapped ? Object.assign(callee.bind(null), callee) : callee;
  marked.token = name.type === 'variable' ? name.value : undefined;
  marked.position = name.position;
  return marked;
}

/** A copy of the left side of `??` or `?:` that keeps regexes and signatures. @param {any} node @returns {any} */
function copySyntax(node) {
  if (node instanceof RegExp || node?.validate) apply(rules.leftOnce);
  if (typeof node !== 'object' || node === null || node instanceof RegExp) return node;
  if (Array.isArray(node)) return node.map(copySyntax);
  return Object.fromEntries(Object.entries(node).map(([name, part]) => [name, copySyntax(part)]));
}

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
  /** @param {RegExp} place @param {string} replacement */
  const patch = (place, replacement, times = 1) => {
    if (source.match(place)?.length !== times) throw new Error(`the reference must have ${place} ${times} times`);
    source = source.replace(place, replacement);
  };
  for (const [table, amendments] of Object.entries({ builtIns, dates, evaluator })) {
    for (const name of Object.keys(amendments)) {
      // A declaration is hoisted, so its name can be given a new value just before it.
      const declaration = new RegExp(`(async )?function ${name}\\(`, 'g');
      patch(declaration, `${name} = hooks.wrap(${name}, hooks.${table}.${name}); $&`);
    }
  }
  patch(/Promise\.all\(expr\.expressions/g, '(hooks.inTurn(expr.expressions)');
  patch(/exprIndex: pairIndex/g, '$&, turn: reduce ? 0 : itemIndex * expr.lhs.length + pairIndex');
  patch(/Promise\.all\((utils\.keys\(groups\))/g, '(hooks.inTurn($1.sort((a, b) => groups[a].turn - groups[b].turn))');
  patch(/next\.(token|position) = /g, '', 2);
  patch(/applyInner\(next,/g, 'applyInner(hooks.placed(next, result.body.procedure),');
  // An argument that reaches another parameter than its type matched, and a transform that writes into an array.
  patch(/if \(param\.type === 'a'\) \{/g, 'if (single !== getSymbol(arg)) hooks.meetInternals(); $&');
  patch(/var match = matches\[ii\];/g, '$& if (Array.isArray(match)) hooks.meetInternals();');
  patch(/JSON\.parse\(JSON\.stringify\(left\)\)/g, 'hooks.copySyntax(left)', 2);
  patch(/result\.condition = processAST/g, 'result.operator = expr.value; $&');
  patch(/var chain = await|return await apply\(arg, params/g, 'hooks.noteOwnClosure(); $&', 2);
  patch(/closure\.arity =/g, 'closure.wrapped = arg; $&');
  patch(/if \(isLambda\(proc\)\) \{\s*result = partial/g, 'proc = hooks.unwrap(proc); $&');
  return source;
}

export async function loadAmendedReference() {
  const reference = await Reference.load(amend(readSource()), {
    hooks: { wrap, placed, meetInternals, noteOwnClosure, unwrap, copySyntax, inTurn, builtIns, dates, evaluator },
  });
  /** @param {Case} test @param {string} ours @returns {Promise<Ruling>} */
  return async (test, ours) => {
    notes = {};
    noteLongIntegers(test.expression);
    let outcome = await reference.outcome(test);
    if (outcome === rawException) setAside(rules.exception);
    const wanted = notes.lacksFunction || wantsFunction.test(outcome);
    if (wanted && extensionName.test(test.expression)) setAside(rules.extension);
    if (ours.startsWith('error X2005') && nestedRepeat.test(test.expression)) setAside(rules.backtracking);
    if (outcome === tooLong) setAside(rules.budget);
    if (outcome.startsWith(notJson)) {
      const isNaN = outcome.endsWith('NaN');
      apply(isNaN ? rules.nan : rules.functionResult);
      outcome = isNaN ? 'error D1001' : 'error X1002';
    }
    // These two cannot tell when they have mattered.
    const otherwise = notes.hasTailCall && outcome.startsWith('error') ? rules.tailPlace : rules.inTurn;
    return { outcome, applied: notes.applied ?? otherwise, setAside: notes.setAside };
  };
}
