// What one part of the expression gave, as it appears at the pointer and in the Values pane.
import type { EditorState } from '@codemirror/state';
import { element } from './dom';
import { describeFunction } from './manual';
import type { PlacedPart } from './parts';
import { counted, excerpt, sample } from './wording';

function tally({ kind, runs, emptyRuns, valuesIn, valuesOut, samples }: PlacedPart): string {
  const facts = [runs === 1 ? 'Ran once' : `Ran ${counted(runs, 'time')}`];
  if (kind === 'predicate') facts.push(`kept ${valuesOut.toLocaleString('en')} of ${counted(valuesIn, 'item')}`);
  else if (kind === 'step') facts.push(`${counted(valuesIn, 'value')} in, ${valuesOut.toLocaleString('en')} out`);
  else if (valuesOut > 0) facts.push(`gave ${counted(valuesOut, 'value')}`);
  if (emptyRuns > 0 && emptyRuns < runs) facts.push(`nothing in ${counted(emptyRuns, 'run')}`);
  if (samples.length > 1 && samples.length < runs - emptyRuns) facts.push('first few shown');
  return facts.join(' · ');
}

function valuesOf(part: PlacedPart): HTMLElement {
  if (part.runs === 0) return element('p', 'nothing', 'This part never ran.');
  if (part.samples.length === 0) {
    return element(
      'p',
      'nothing',
      part.emptyRuns > 0 ? 'It gave nothing.' : 'The evaluation stopped within this part.',
    );
  }
  return element('ul', 'samples', ...part.samples.map((json) => element('li', '', sample(json))));
}

export function describePart(state: EditorState, part: PlacedPart): HTMLElement {
  const source = state.sliceDoc(part.from, part.to);
  const callee = /^\$(\w+)\s*(\(|$)/.exec(source)?.[1];
  const isCall = part.kind === 'call' || part.samples[0] === 'function';
  return element(
    'div',
    'card',
    element('div', 'heading', element('code', 'source', excerpt(source, 80)), element('span', 'kind', part.kind)),
    valuesOf(part),
    part.runs > 0 && element('p', 'tally', tally(part)),
    isCall && callee && describeFunction(callee),
  );
}
