// The native addon. `native/protocol.hpp` explains commands and messages.
'use strict';

/** @typedef {{readonly native: 'program'}} Program A compiled expression. */
/** @typedef {{readonly native: 'document'}} Parsed */
/** @typedef {{readonly native: 'flag'}} Flag */
/** @typedef {string | Uint8Array} Text */

/**
 * A function that fails throws a string, which `errors.js` turns into an error.
 * @typedef {object} Addon
 * @property {string} version
 * @property {(source: Text, extensions: boolean, imports: {name: string, text: Text, file: string}[]) => Program} compile
 * @property {(json: Text) => Parsed} parse
 * @property {(signature: string) => void} checkSignature
 * @property {(program: Program) => string} ast As JSON.
 * @property {(program: Program, name: string) => boolean} mayRead
 * @property {(program: Program, bound: string[]) => string} plan As JSON; see `encoder.js`.
 * @property {(program: Program, bound: string[]) => string} paths As JSON.
 * @property {(program: Program, command: Buffer, text?: Text, documents?: Parsed[]) => any} start Overwrites the
 *   command with the task's first message, and gives what comes with that.
 * @property {(task: number, command: Buffer, text?: Text, documents?: Parsed[], givesString?: boolean) => any} resume
 * @property {(message: Buffer) => any} collect Fetches the message that was too long.
 * @property {(task: number) => void} abandon
 * @property {(program: Program, command: Buffer, text: Text, documents: Parsed[] | undefined,
 *   done: (failure?: string, result?: string | Buffer) => void) => Flag} transformInBackground
 * @property {(flag: Flag) => void} cancel
 */

/** @type {Addon} */
const addon = require(require.resolve('../addon/jsonata.node'));

module.exports = { addon };
