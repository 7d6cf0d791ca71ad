// The npm reference, loaded so that each evaluation is that of a fresh process with a fixed clock.
//
// An outcome is a line of text, the same for both sides: compact JSON, `missing`, or `error CODE` with the token and
// the position where there are any. Three more are the reference's alone; their names are below.
import { existsSync, readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { createContext, runInContext } from 'node:vm';

/** @import { Case } from './generate/cases.mjs' */

export const clock = Date.UTC(2024, 1, 29, 13, 5, 9, 87);
export const rawException = 'a raw JavaScript exception';
export const tooLong = 'more steps than a case may take';
export const notJson = 'a result that JSON cannot hold: ';

const stepBudget = 200000;
const searchBudget = 5000;
const turnBudget = 11e6;
const packageFolder = new URL('../../third_party/npm/node_modules/jsonata/', import.meta.url);

export const isInstalled = () => existsSync(packageFolder);

export function readSource() {
  const { version } = JSON.parse(readFileSync(new URL('package.json', packageFolder), 'utf8'));
  if (version !== '2.3.0') throw new Error(`the reference must be version 2.3.0, but ${version} is installed`);
  const source = readFileSync(new URL('jsonata.js', packageFolder), 'utf8');
  // Its time limit sees neither an array that grows for ever (a range past 2^53, the characters of a vast string), which
  // would take the process with it, nor a walk over a value that is shared exponentially.
  return source
    .replace(/item <= rhs(?=; item)|(?<=\s)[\w.]+\.push\(/g, 'takeTurn() && $&')
    .replace(/(?<=\s)([\w.]+)\.unshift\(/g, 'takeTurn($1.length) && $&')
    .replace(/function \w+\([\w, ]*\) \{|function \(key, val\) \{/g, '$& takeTurn();');
}

let turns = 0;

function takeTurn(weight = 1) {
  if ((turns += weight) > turnBudget) throw { code: 'D1012' };
  return true;
}

/** The time limit reads `Date.now()` once a step, so counting those calls makes it a budget of steps. */
class SteppingDate extends Date {
  static steps = 0;

  static now() {
    return ++SteppingDate.steps;
  }

  constructor(time = clock) {
    super(time);
  }
}

/** Such a regex can take time that doubles with each character, which we cut short. */
export const nestedRepeat = /\([^()]*[*+}][^()]*\)[*+{]/;
const searchContext = createContext();

/** Only a script's time limit can interrupt a search. @param {() => RegExpExecArray | null} search */
function withinSeconds(search) {
  try {
    return runInContext('search()', Object.assign(searchContext, { search }), { timeout: 3000 });
  } catch {
    throw { code: 'D1012' };
  }
}

/** On the left of `??` the reference loses a regex's flags, and then finds the same match for ever. */
class BoundedRegExp extends RegExp {
  searches = 0;

  /** @override @param {string} text */
  exec(text) {
    if (++this.searches > searchBudget) throw { code: 'D1012' };
    const mayTakeLong = typeof text === 'string' && text.length > 20 && nestedRepeat.test(this.source);
    return mayTakeLong ? withinSeconds(() => super.exec(text)) : super.exec(text);
  }
}

/**
 * The reference's parser makes fresh prototypes for the tokens of each expression, and V8's work on them is half of
 * a case's time. Given this as its `Object`, a token copies its prototype instead, which the parser cannot tell.
 */
export const copyingObject = Object.defineProperties(Object.bind(null), {
  ...Object.getOwnPropertyDescriptors(Object),
  create: { value: (/** @type {object | null} */ prototype) => (prototype ? { ...prototype } : Object.create(null)) },
});

/** @param {unknown} result */
function showResult(result) {
  let fault = '';
  const json = JSON.stringify(result, (_key, value) => {
    takeTurn();
    if (value?._jsonata_lambda || value?._jsonata_function) fault ||= 'a function';
    if (Number.isNaN(value)) fault ||= 'NaN';
    return fault ? null : value;
  });
  return fault ? notJson + fault : (json ?? 'missing');
}

/** @param {any} error @returns {string} */
function showError(error) {
  let cause = error;
  while (cause.error) cause = cause.error; // `$eval` wraps what it catches
  if (cause instanceof Error) return rawException;
  if (cause.code === 'D1012') return tooLong;
  // A called literal is its own token, and one that JavaScript takes for false counts as empty.
  const text = error.code.startsWith('S') ? String(error.token) : String(error.token || '');
  const token = error.token === undefined ? '' : ` token ${JSON.stringify(text)}`;
  return `error ${error.code}${token}${error.position === undefined ? '' : ` position ${error.position}`}`;
}

export class Reference {
  /** @param {string} source The reference's code. @param {object} globals Further names for that code to see. */
  static async load(source, globals = {}) {
    Error.stackTraceLimit = 0; // it takes a trace for every error, which is most of an error's cost
    turns = 0;
    const module = { exports: /** @type {any} */ ({}) };
    const scope = { module, exports: module.exports, Date: SteppingDate, takeTurn, ...globals };
    new Function(...Object.keys(scope), source)(...Object.values(scope));
    const names = [...source.matchAll(/staticFrame\.bind\('(\w+)'/g)].map(([, name]) => `$${name}`);
    return new Reference(module.exports, await module.exports(`[${names}]`).evaluate());
  }

  /** @param {any} jsonata @param {{token?: string, position?: number}[]} builtIns */
  constructor(jsonata, builtIns) {
    this.jsonata = jsonata;
    this.builtIns = builtIns;
  }

  /** @param {Case} test */
  async outcome({ expression, input }) {
    // A built-in remembers its last call, and blames that for a later error.
    for (const builtIn of this.builtIns) builtIn.token = builtIn.position = undefined;
    turns = 0;
    const document = input === '' ? undefined : JSON.parse(input);
    const bindings = input !== '' && expression.includes('$table') ? { table: JSON.parse(input) } : undefined;
    try {
      return showResult(
        await this.jsonata(expression, { timeout: stepBudget, RegexEngine: BoundedRegExp }).evaluate(
          document,
          bindings,
        ),
      );
    } catch (error) {
      const outcome = showError(error);
      await setImmediate(); // the other items of a constructor run on after one has failed
      return outcome;
    }
  }
}
