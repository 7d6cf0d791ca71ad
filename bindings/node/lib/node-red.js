// Makes Node-RED use this package: `node --require jsonata-cpp/node-red red.js`.
//
// Recent releases of Node-RED have a copy of the reference among their own files, which no npm override reaches.
'use strict';

const Module = require('node:module');
const jsonata = require('./index.js');

const nodeRedsUtilities = /[\\/]@node-red[\\/]util[\\/]lib[\\/][^\\/]+$/;
const usualRequire = Module.prototype.require;

/** Node-RED's copy reads what objects inherit, such as a request's headers. @type {(...args: Parameters<typeof jsonata>) => unknown} */
const inheriting = (source, options) => jsonata(source, { inherited: true, ...options });

/** @this {NodeJS.Module} @param {string} name */
function requireOurs(name) {
  const isReference = /^(\.\/)?jsonata(\.js)?$/.test(name) && nodeRedsUtilities.test(this.filename);
  return isReference ? inheriting : usualRequire.call(this, name);
}

Module.prototype.require = Object.assign(requireOurs, usualRequire);
