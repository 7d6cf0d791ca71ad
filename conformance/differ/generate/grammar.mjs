// Expands a grammar of templates into expressions.
//
// A grammar gives, for each kind of expression, lines of a weight and a template. In a template:
//   ‹kind›             is an expression of that kind;
//   ‹kind @record›     is one whose context value is a record;
//   ‹kind +n -f›       is one that may use the variable $n, and not $f;
//   ‹one|other|›       is one of these texts.
// A kind is an aim, not a promise: a few holes are filled with another kind, and a few operands lose their
// parentheses, so that errors and precedence are tried too.

/** @import { Random } from './random.mjs' */
/** @typedef {{context: string, variables: string[]}} Scope */
/** @typedef {(random: Random, scope: Scope) => string} Leaf */
/** @typedef {{kind: string, context?: string, added: string[], removed: string[], place: Place}} Hole */
/** @typedef {'enclosed' | 'step' | 'operand'} Place */
/** @typedef {{parts: (string | string[] | Hole)[], loose: boolean}} Template */

const strayKinds = ['any', 'any', 'any', 'number', 'string', 'numbers', 'record', 'function', 'nothing'];
const strayChance = 0.02;

/** @param {string} before @param {string} after @returns {Place} */
function placeBetween(before, after) {
  if (/(^|[^.])\.$/.test(before)) return 'step';
  return /(^|[([{,;]|:=) ?$/.test(before) && /^ ?($|[)\]},;])/.test(after) ? 'enclosed' : 'operand';
}

/** Whether an operator stands outside all brackets. @param {string} text @returns {boolean} */
function isLoose(text) {
  const bracketed = /‹[^›]*›|\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}/g;
  const rest = text.replace(bracketed, '');
  return rest === text ? /[ ^]|^-/.test(text) : isLoose(rest);
}

/** @param {string} text @returns {Template} */
function readTemplate(text) {
  const pieces = text.split(/‹([^›]*)›/);
  const parts = pieces.map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece.includes('|')) return piece.split('|');
    const [kind, ...notes] = piece.split(' ');
    const marked = (/** @type {string} */ mark) =>
      notes.filter((note) => note[0] === mark).map((note) => note.slice(1));
    const place = placeBetween(pieces.slice(0, index).join(''), pieces.slice(index + 1).join(''));
    return { kind, context: marked('@')[0], added: marked('+'), removed: marked('-'), place };
  });
  return { parts: parts.filter((part) => part !== ''), loose: isLoose(text) };
}

export class Grammar {
  /**
   * @param {Record<string, string>[]} tables Templates by kind; a kind may be in several.
   * @param {Record<string, Leaf>} leaves How each kind ends. One with no leaf must have no cycle of its own.
   */
  constructor(tables, leaves) {
    this.leaves = leaves;
    /** Each template, as often as its weight. @type {Record<string, Template[]>} */
    this.templates = {};
    for (const [kind, lines] of tables.flatMap(Object.entries)) {
      for (const [, weight, text] of lines.matchAll(/^ *(\d+) +(.*)$/gm)) {
        (this.templates[kind] ??= []).push(...Array(Number(weight)).fill(readTemplate(text)));
      }
    }
  }

  /**
   * @param {Random} random @param {string} kind @param {Scope} scope @param {number} depth @param {Place} place
   * @returns {string}
   */
  expand(random, kind, scope, depth, place = 'enclosed') {
    const leaf = this.leaves[kind];
    if (leaf && (depth <= 0 || !this.templates[kind])) {
      const text = leaf(random, scope);
      const isLiteral = place === 'step' && /^([-\d"']|true|false|null)/.test(text);
      return isLiteral && random.chance(0.98) ? `(${text})` : text;
    }
    const template = random.pick(this.templates[kind]);
    const below = kind in this.leaves ? depth - 1 : depth;
    const only = template.parts.length === 1;
    let text = '';
    for (const part of template.parts) {
      if (typeof part === 'string') text += part;
      else if (Array.isArray(part)) text += random.pick(part);
      else text += this.fill(random, part, scope, below, only ? place : part.place);
    }
    return template.loose && place !== 'enclosed' && random.chance(0.95) ? `(${text})` : text;
  }

  /** @param {Random} random @param {Hole} hole @param {Scope} scope @param {number} depth @param {Place} place */
  fill(random, hole, scope, depth, place) {
    let { variables } = scope;
    if (hole.removed.length > 0) variables = variables.filter((name) => !hole.removed.includes(name));
    if (hole.added.length > 0) variables = variables.concat(hole.added);
    const inner = { context: hole.context ?? scope.context, variables };
    const mayStray = hole.kind in this.leaves && hole.kind in this.templates;
    const kind = mayStray && random.chance(strayChance) ? random.pick(strayKinds) : hole.kind;
    return this.expand(random, kind, inner, random.chance(0.3) ? depth - 2 : depth, place);
  }
}
