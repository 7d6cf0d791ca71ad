// The Format button.
import { isolateHistory } from '@codemirror/commands';
import type { EditorView } from '@codemirror/view';
import { ask, type Formatted } from './protocol';

/** Formatting changes only white space, so the cursor can keep its place among the other characters. */
function samePlace(before: string, formatted: string): number {
  let left = before.replace(/\s/g, '').length;
  let place = 0;
  for (; left > 0 && place < formatted.length; place++) if (/\S/.test(formatted.charAt(place))) left--;
  return place;
}

/** Gives false if the expression has an error of syntax. */
export async function format(view: EditorView): Promise<boolean> {
  const { doc } = view.state;
  const reply = await ask<Formatted>('format', { expression: doc.toString() });
  if ('error' in reply) return false;
  // What was typed meanwhile must not be lost.
  if (view.state.doc !== doc || reply.text === doc.toString()) return true;
  view.dispatch({
    changes: { from: 0, to: doc.length, insert: reply.text },
    selection: { anchor: samePlace(doc.sliceString(0, view.state.selection.main.head), reply.text) },
    annotations: isolateHistory.of('full'),
    scrollIntoView: true,
  });
  return true;
}
