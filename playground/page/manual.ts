// What docs/functions.md says of a function.
import { element } from './dom';
import { prose } from './wording';

/** `name` has no `$`. */
export function manualEntry(name: string): { parameters: string; result: string } | undefined {
  return Object.hasOwn(FUNCTION_MANUAL, name) ? FUNCTION_MANUAL[name] : undefined;
}

export function describeFunction(name: string): HTMLElement | undefined {
  const entry = manualEntry(name);
  const heading = element('code', 'signature', `$${name}${entry?.parameters}`);
  return entry && element('div', 'manual', heading, element('p', '', ...prose(entry.result)));
}
