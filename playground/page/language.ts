// JSONata's tokens, for colours, brackets and completion. Only the engine decides what is valid.
import { StreamLanguage, type StringStream } from '@codemirror/language';

interface Template {
  closer: string;
  /** None are open in the template's own text. */
  braces: number;
}

interface State {
  /** It tells a regex from a division, and the key `in` from the operator. */
  expectsOperand: boolean;
  /** What will end the comment, string or quoted name that is open. */
  closer?: string;
  templates: Template[];
}

/** A name or a variable goes on up to white space or punctuation. */
export const wordCharacter = /[^\s.()[\]{},:;|@#^*/%+\-&=<>?!~]/;

function enclosed(stream: StringStream, state: State, closer: string): string {
  const kind = closer === '*/' ? 'comment' : closer === '`' ? 'propertyName' : 'string';
  state.closer = closer;
  while (state.closer && !stream.eol()) {
    if (stream.match(closer)) state.closer = undefined;
    else if (stream.next() === '\\' && kind === 'string') stream.next();
  }
  return kind;
}

function templateText(stream: StringStream, state: State, { closer }: Template): string {
  while (!stream.eol() && stream.peek() !== '{') {
    if (stream.match(closer)) {
      state.templates.pop();
      break;
    }
    if (stream.next() === '\\') stream.next();
  }
  return 'string';
}

function regex(stream: StringStream): string {
  let brackets = 0;
  for (let character = stream.next(); character && (character !== '/' || brackets !== 0); character = stream.next()) {
    if (character === '\\') stream.next();
    else if ('([{'.includes(character)) brackets++;
    else if (')]}'.includes(character)) brackets--;
  }
  stream.eatWhile(/[im]/);
  return 'regexp';
}

function word(stream: StringStream, expectsOperand: boolean): string {
  const text = stream.current();
  const isCalled = stream.match(/^\s*\(/, false);
  if (text.startsWith('$')) return isCalled ? 'variableName.function' : 'variableName';
  if (/^(true|false|null)$/.test(text)) return 'atom';
  if (!expectsOperand && /^(and|or|in)$/.test(text)) return 'operatorKeyword';
  return isCalled && /^(function|λ)$/.test(text) ? 'keyword' : 'propertyName';
}

function nextToken(stream: StringStream, state: State): string | null {
  const template = state.templates.at(-1);
  if (state.closer) return enclosed(stream, state, state.closer);
  if (template?.braces === 0 && stream.peek() !== '{') return templateText(stream, state, template);
  if (stream.eatSpace()) return null;
  if (stream.match('/*')) return enclosed(stream, state, '*/');
  if (stream.eat(/["'`]/)) return enclosed(stream, state, stream.current());
  if (stream.match('«') || (state.expectsOperand && stream.match('<<'))) {
    state.templates.push({ closer: stream.current() === '«' ? '»' : '>>', braces: 0 });
    return 'string';
  }
  if (state.expectsOperand && stream.eat('/')) return regex(stream);
  if (state.expectsOperand && stream.match(/^(\*\*?|%)/)) return 'self';
  if (stream.match(/^\d+(\.\d+)?([eE][-+]?\d+)?/)) return 'number';
  if (stream.eatWhile(wordCharacter)) return word(stream, state.expectsOperand);
  if (stream.eat(/[()[\]{}]/)) {
    if (template && stream.current() === '{') template.braces++;
    if (template && stream.current() === '}') template.braces--;
    return 'bracket';
  }
  if (!stream.match(/^(\.\.|:=|[<>!]=|~>|\?[:?])/)) stream.next();
  return /^[.,;:]$/.test(stream.current()) ? 'punctuation' : 'operator';
}

export const jsonata = StreamLanguage.define<State>({
  name: 'jsonata',
  mergeTokens: false,
  startState: () => ({ expectsOperand: true, templates: [] }),
  copyState: (state) => structuredClone(state),
  token(stream, state) {
    const kind = nextToken(stream, state);
    if (kind === 'bracket') state.expectsOperand = '([{'.includes(stream.current());
    else if (kind && kind !== 'comment') state.expectsOperand = /^(operator|punctuation)/.test(kind);
    return kind;
  },
  languageData: {
    commentTokens: { block: { open: '/*', close: '*/' } },
    closeBrackets: { brackets: ['(', '[', '{', '"', "'", '`'] },
    wordChars: '$',
  },
});
