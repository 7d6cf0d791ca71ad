// Follows a path such as `customer.name` or `lines[0].sku` in JavaScript, since crossing to the engine costs more.
//
// That holds only if the expression is nothing but names and positions, with no imports, and only while each name is
// looked up in a plain object and each position in an array. Anything else, such as a name in an array, is left to the
// engine. So is every path in parentheses, which is how the tests compare the two.
'use strict';

const step = /(?:([A-Za-z_]\w*)|`([^`]*)`)(?:\[(\d{1,9})\])?/g;
const wholePath = new RegExp(`^[ \\t\\n]*${step.source}(?:\\.${step.source})*[ \\t\\n]*$`);
const keyword = /^(true|false|null)$/;

/** What `followPath` gives if the engine must answer. */
const declined = Symbol('declined');

/** The names and positions, if the expression is such a path. @param {string} source */
function asShortPath(source) {
  const steps = source.length < 200 && wholePath.test(source) ? [...source.matchAll(step)] : undefined;
  if (steps === undefined || steps.some(([, name]) => keyword.test(name))) return undefined;
  return steps.flatMap(([, name, quoted, position]) => [name ?? quoted, ...(position ? [Number(position)] : [])]);
}

/** @param {unknown} value */
const isPlainObject = (value) =>
  typeof value === 'object' &&
  value !== null &&
  Object.getPrototypeOf(value) === Object.prototype &&
  !Array.isArray(value);

/** @param {(string | number)[]} path @param {any} value @returns {unknown} */
function followPath(path, value) {
  for (const hop of path) {
    if (typeof hop === 'number') {
      value = Array.isArray(value) ? value[hop] : undefined;
      if (value === undefined || Array.isArray(value)) return declined;
    } else {
      if (!isPlainObject(value)) return declined;
      if (!Object.hasOwn(value, hop)) return undefined;
      value = value[hop];
    }
  }
  return typeof value !== 'object' || value === null || isPlainObject(value) ? value : declined;
}

module.exports = { asShortPath, declined, followPath };
