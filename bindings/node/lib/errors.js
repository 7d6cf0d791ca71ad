// The errors that the package throws.
'use strict';

/** @param {{code: string, message: string}} fields @returns {Error & {code: string, position?: number, token?: string}} */
function makeError(fields) {
  // As in the reference, all of the fields are enumerable, the message too.
  return Object.assign(new Error(), fields);
}

/** For what the addon throws. @param {unknown} thrown */
const fromAddon = (thrown) => (typeof thrown === 'string' ? makeError(JSON.parse(thrown)) : thrown);

/** @template Result @param {() => Result} action */
function callAddon(action) {
  try {
    return action();
  } catch (thrown) {
    throw fromAddon(thrown);
  }
}

/** @param {string} message */
const unsupported = (message) => makeError({ code: 'X3004', message });

module.exports = { callAddon, fromAddon, makeError, unsupported };
