// Completing functions, variables and the input's keys.
//
// The keys on offer are those of the place that the path has reached: in `orders[customer.`, those of a customer of an
// order. Where the tokens do not tell the place, as after `$x.` or `**.`, all the input's keys are on offer.
import { type Completion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { ensureSyntaxTree, syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import { element } from './dom';
import { wordCharacter } from './language';
import { describeFunction, manualEntry } from './manual';
import type { Builtin, Key } from './protocol';

/** What there is to complete. The keys change as the user edits the input and the bindings. */
export interface Vocabulary {
  functions: Builtin[];
  input: Key[];
  bindings: Key[];
}

interface Token {
  kind: string;
  text: string;
  from: number;
}

/** The keys of some place in the input, or undefined if the place is not known. */
type Keys = Key[] | undefined;

function tokensOf(state: EditorState): Token[] {
  const tokens: Token[] = [];
  (ensureSyntaxTree(state, state.doc.length, 50) ?? syntaxTree(state)).iterate({
    enter({ name, from, to, type }) {
      if (!type.isTop) tokens.push({ kind: name, text: state.sliceDoc(from, to), from });
    },
  });
  return tokens;
}

function keysWithin(keys: Keys, name: string): Keys {
  return keys?.find((key) => key.name === name)?.keys;
}

/** The keys that a name would be looked up in, if it came after these tokens. */
function keysAfter(tokens: Token[], vocabulary: Vocabulary): Keys {
  const brackets: { context: Keys; afterwards: Keys }[] = [];
  let context: Keys = vocabulary.input;
  let reached: Keys;
  let previous: Token | undefined;
  const here = (): Keys => (previous?.text === '.' ? reached : context);

  for (const token of tokens) {
    const { kind, text } = token;
    if (kind === 'comment') continue;
    if (kind === 'propertyName') {
      reached = keysWithin(here(), text.replaceAll('`', ''));
    } else if (kind === 'variableName') {
      if (text === '$' || text === '$$') reached = text === '$' ? here() : vocabulary.input;
      else if (!/^[@#]$/.test(previous?.text ?? '')) reached = keysWithin(vocabulary.bindings, text.slice(1));
      else if (previous?.text === '@') reached = undefined;
    } else if (kind === 'bracket' && '([{'.includes(text)) {
      const followsOperand =
        previous && !/^(operator|punctuation)/.test(previous.kind) && !/^[([{]$/.test(previous.text);
      const isBody = text === '{' && previous?.text === ')';
      // A predicate, a sort and a grouping are evaluated on the items that the path has reached.
      const isOnItems = previous?.text === '^' || (followsOperand && text !== '(' && !(isBody && !reached));
      brackets.push({ context, afterwards: isOnItems && text !== '{' ? reached : undefined });
      context = isOnItems ? reached : here();
    } else if (kind === 'bracket') {
      ({ context, afterwards: reached } = brackets.pop() ?? { context, afterwards: undefined });
    } else if (!/^[.^@#]$/.test(text)) {
      reached = undefined;
    }
    previous = token;
  }
  return here();
}

function allKeys(keys: Key[]): Key[] {
  const queue = [...keys];
  const found = new Map<string, Key>();
  for (const key of queue) {
    if (!found.has(key.name)) found.set(key.name, key);
    queue.push(...key.keys);
  }
  return [...found.values()];
}

function spelling(name: string): string {
  const isPlain = [...name].every((character) => wordCharacter.test(character));
  const readsAsOther = /^([\d$"'«]|(true|false|null|and|or|in)?$)/.test(name);
  if (isPlain && !readsAsOther && !name.startsWith('`')) return name;
  return name.includes('`') ? `$lookup($, ${JSON.stringify(name)})` : `\`${name}\``;
}

function keyOptions(keys: Key[]): Completion[] {
  return keys.map(({ name, sample }) => ({ label: name, apply: spelling(name), detail: sample }));
}

function variableOptions(tokens: Token[], typed: Token | undefined, vocabulary: Vocabulary): Completion[] {
  const options = new Map<string, Completion>();
  for (const { name, isExtension } of vocabulary.functions) {
    const note = isExtension && element('p', 'aside', 'An extension: other JSONata engines may not have it.');
    options.set(`$${name}`, {
      label: `$${name}`,
      detail: manualEntry(name)?.parameters,
      info: () => element('div', '', describeFunction(name), note),
      boost: isExtension ? -1 : 0,
    });
  }
  for (const token of tokens) {
    const isOwn = token.kind === 'variableName' && token !== typed && !/^\$\$?$/.test(token.text);
    if (isOwn && !options.has(token.text)) options.set(token.text, { label: token.text, boost: 2 });
  }
  for (const { name, sample } of vocabulary.bindings) {
    options.set(`$${name}`, { label: `$${name}`, detail: sample, boost: 2 });
  }
  return [...options.values()];
}

export function complete({ state, pos, explicit }: CompletionContext, vocabulary: Vocabulary): CompletionResult | null {
  const tokens = tokensOf(state);
  const before = tokens.filter(({ from }) => from < pos);
  const last = before.at(-1);
  const touched = last && last.from + last.text.length >= pos ? last : undefined;

  if (touched?.kind.startsWith('variableName')) {
    // `$$` is a whole expression, after which Enter should start a line.
    if (!explicit && touched.text === '$$') return null;
    return { from: touched.from, options: variableOptions(tokens, touched, vocabulary) };
  }
  const name = touched?.kind === 'propertyName' ? touched : undefined;
  if (!name && touched && !/^(operator|punctuation|bracket)$/.test(touched.kind)) return null;
  if (!name && !explicit && (touched?.text !== '.' || before.at(-2)?.kind === 'number')) return null;

  const keys = keysAfter(name ? before.slice(0, -1) : before, vocabulary) ?? allKeys(vocabulary.input);
  const options = keyOptions(keys);
  if (!name?.text.startsWith('`')) return { from: name?.from ?? pos, options };

  // The back-quotes are there already.
  const closer = name.text.length > 1 && name.text.endsWith('`') ? '' : '`';
  if (!closer && pos === name.from + name.text.length) return null;
  const quotable = options.filter(({ label }) => !label.includes('`'));
  return { from: name.from + 1, options: quotable.map((option) => ({ ...option, apply: option.label + closer })) };
}
