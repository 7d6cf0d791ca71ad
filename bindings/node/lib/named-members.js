// Which members an expression asks for by name. Only those are looked for where `Object.keys` does not list them, and
// only those are awaited if they are promises.
'use strict';

const { addon } = require('./addon.js');
const { checkedText } = require('./values.js');

/** @import { Program } from './addon.js' */

/** They lead to a prototype or a constructor, or change one. */
const forbiddenNames = /^(constructor|prototype|__proto__|__(define|lookup)[GS]etter__)$/;
/** A name, which may be in any kind of quotes; or else a variable. */
const nameOrVariable =
  /`([^`]*)`|"([^"]*)"|'([^']*)'|\$[^\s.[\]{}(),@#;:?+\-*/%|=<>^&!~"'`]*|([^\s.[\]{}(),@#;:?+\-*/%|=<>^&!~"'`]+)/g;

/** Whatever could be a name, in a string too. @param {string} source */
function wordsIn(source) {
  const found = [...source.matchAll(nameOrVariable)].map((match) => match.slice(1).join(''));
  // A quote in a comment or a regex would throw the pairs of quotes out, so each word counts by itself too.
  return [...found, ...(source.match(/(?<![$\w])\w+/g) ?? [])];
}

/** @param {string} source @param {Program} [compiled] That source, if it has been compiled already. */
function stepsIn(source, compiled) {
  /** @type {string[]} */
  const names = [];
  try {
    JSON.parse(addon.ast(compiled ?? addon.compile(checkedText(source), true, [])), (_key, node) => {
      if (node?.type === 'name') names.push(node.value);
      return node;
    });
  } catch {
    // A long chain of operators compiles, but is too deep as a tree.
    return wordsIn(source);
  }
  return names;
}

/** @param {string[]} sources An expression and its imports. @param {Program} compiled The expression. */
function namedMembers(sources, compiled) {
  const usesStringsAsNames = sources.some((source) => /\$(lookup|eval)\b/.test(source));
  const [expression, ...imports] = sources;
  const names = usesStringsAsNames
    ? sources.flatMap(wordsIn)
    : [...stepsIn(expression, compiled), ...imports.flatMap((source) => stepsIn(source))];
  return new Set(names.filter((name) => !forbiddenNames.test(name)));
}

module.exports = { namedMembers };
