// Numbers, messages and samples as people read them.
import { element } from './dom';

/** Such as "1 value" or "12,000 values". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return milliseconds < 0.1 ? 'under 0.1 ms' : `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

/** One line of at most `length` characters. */
export function excerpt(source: string, length: number): string {
  const characters = [...source.slice(0, 20 * length).replace(/\s+/g, ' ')];
  return characters.length > length ? characters.slice(0, length - 1).join('') + '…' : characters.join('');
}

/** A message, with what it has between back-quotes set as code. Any other use of back-quotes leaves it as it is. */
export function prose(message: string): (Node | string)[] {
  const pieces = message.split(/(?<![^\s(])`([^`]+)`(?![^\s.,;:?)])/);
  if (pieces.some((piece) => piece.includes('`')) || message.includes('back-quote')) return [message];
  return pieces.map((piece, index) => (index % 2 ? element('code', '', piece) : piece));
}

const jsonToken = /("(?:[^"\\]|\\.)*(?:"|\\?$))(:)?|(-?\d[\d.eE+-]*)|(true|false|null)|[^]/g;

/** A sample, which is JSON that may have been cut short, in the editors' colours and with room to wrap. */
export function sample(json: string): HTMLElement {
  let depth = 0;
  const pieces = [...json.matchAll(jsonToken)].flatMap(
    ({ 0: text, 1: string, 2: colon, 3: number, 4: word, index }) => {
      if (string) return colon ? [element('span', 'token-key', string), ': '] : element('span', 'token-string', string);
      if (number || word) return element('span', number ? 'token-number' : 'token-keyword', text);
      if ('[{'.includes(text)) depth++;
      if (']}'.includes(text)) depth--;
      // Each object of an array starts a line.
      if (text === ',') return depth === 1 && json[index + 1] === '{' ? ',\n ' : ', ';
      return text;
    },
  );
  return element('code', 'sample', ...pieces);
}
