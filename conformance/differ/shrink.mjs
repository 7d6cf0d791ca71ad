// Makes a differing case as small as it will go, by cutting its expression and its input as text.

/** @import { Case } from './generate/cases.mjs' */

const token = /"(?:[^"\\]|\\.)*"|\$?\w+(?:\.\d+)?|\s+|[^]/gu;
const millisecondsPerCase = 20000;

/** The runs of tokens whose brackets balance, longest first. @param {string[]} tokens */
function balancedRuns(tokens) {
  const runs = [];
  for (let begin = 0; begin < tokens.length; begin++) {
    let depth = 0;
    let pieces = 0;
    for (let end = begin; end < tokens.length && depth >= 0; end++) {
      if ('([{«'.includes(tokens[end])) depth++;
      if (')]}»'.includes(tokens[end])) depth--;
      if (depth !== 0) continue;
      const reachesClose = ')]}»'.includes(tokens[end + 1] ?? ')');
      if (++pieces <= 8 || reachesClose) runs.push({ begin, end: end + 1 });
    }
  }
  return runs.sort((left, right) => right.end - right.begin - (left.end - left.begin));
}

/** Shorter texts, the boldest first. @param {string} text */
function* smaller(text) {
  const tokens = text.match(token) ?? [];
  const runs = balancedRuns(tokens);
  const between = (/** @type {number} */ begin, end = tokens.length) => tokens.slice(begin, end).join('');
  const isEdge = (/** @type {number} */ index) => /^[\s()[\]{},;:]?$/.test(tokens[index] ?? '');
  const phrases = runs.filter(({ begin, end }) => isEdge(begin - 1) && isEdge(end));
  for (const { begin, end } of [...phrases].reverse()) yield between(begin, end);
  for (const { begin, end } of runs) yield between(0, begin) + between(end);
  for (const outer of phrases) {
    const inner = phrases.filter(({ begin, end }) => begin > outer.begin && end < outer.end).slice(0, 12);
    for (const piece of ['1', 'a', '""', '[]', ...inner.map(({ begin, end }) => between(begin, end))]) {
      yield between(0, outer.begin) + piece + between(outer.end);
    }
  }
  const characters = [...text];
  for (let index = 0; index < characters.length; index++) {
    if (characters[index] !== ' ') yield characters.filter((_, other) => other !== index).join('');
  }
}

/** @param {string} text */
function isInput(text) {
  try {
    return text === '' || JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

/** @param {Case} test @param {(candidate: Case) => Promise<boolean>} stillDiffers */
export async function shrink(test, stillDiffers) {
  const deadline = Date.now() + millisecondsPerCase;
  /** @param {'expression' | 'input'} part */
  async function shrinkOnce(part) {
    const tried = new Set();
    for (const text of smaller(test[part])) {
      if (text.length >= test[part].length || tried.has(text) || (part === 'input' && !isInput(text))) continue;
      tried.add(text);
      if (Date.now() > deadline) return false;
      const candidate = { ...test, [part]: text };
      if (await stillDiffers(candidate)) return Boolean((test = candidate));
    }
    return false;
  }
  for (let before; before !== test;) {
    before = test;
    while (await shrinkOnce('input'));
    while (await shrinkOnce('expression'));
  }
  return test;
}
