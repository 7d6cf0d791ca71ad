// The texts that the page starts with. A reload keeps what was typed; closing the tab forgets it.
import exampleExpression from './example/expression.jsonata';
import exampleInput from './example/input.json.txt';
import type { Opening, Texts } from './protocol';

/** The path has the token, so a playground that is started on other files does not get this one's texts. */
const storageKey = location.pathname;

export function originalTexts({ expression, input }: Opening): Texts {
  if (!expression)
    return { expression: exampleExpression.trim(), input: exampleInput.trim(), bindings: '{"vat": 0.2}' };
  return { expression: expression.text, input: input?.text ?? '', bindings: '' };
}

export function savedTexts(): Partial<Texts> {
  try {
    return JSON.parse(sessionStorage.getItem(storageKey) ?? '{}') as Partial<Texts>;
  } catch {
    return {};
  }
}

/** Gives false if the browser has no room for them, or allows no storage. */
export function saveTexts(texts: Texts): boolean {
  try {
    sessionStorage.setItem(storageKey, JSON.stringify(texts));
    return true;
  } catch {
    return false;
  }
}
