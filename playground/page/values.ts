// The Values pane, which follows the cursor. It is to the keyboard and to touch what the card is to the pointer.
import type { EditorState, Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap } from '@codemirror/view';
import { describePart } from './card';
import { byId, element, fill } from './dom';
import { partsAround, partsField, type PlacedPart } from './parts';
import { excerpt } from './wording';

const enclosingShown = 4;
const modifier = navigator.platform.startsWith('Mac') ? '⌘' : 'Ctrl+';

/** A cursor is between two characters, and goes with the smaller of their parts. */
function partsAtCursor(state: EditorState): PlacedPart[] {
  const { from, to } = state.selection.main;
  if (from < to) return partsAround(state, { from, to });
  const size = (parts: PlacedPart[]): number => (parts.at(-1)?.to ?? Infinity) - (parts.at(-1)?.from ?? 0);
  const before = partsAround(state, { from: from - 1, to });
  const after = partsAround(state, { from, to: to + 1 });
  return size(before) < size(after) ? before : after;
}

function select(view: EditorView, { from, to }: PlacedPart): void {
  view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
  view.focus();
}

function selectEnclosingPart(view: EditorView): boolean {
  const enclosing = partsAtCursor(view.state).at(-2);
  if (enclosing) select(view, enclosing);
  return true;
}

function enclosingButtons(view: EditorView, enclosing: PlacedPart[]): HTMLElement {
  const buttons = enclosing.map((part) => {
    const source = element('code', '', excerpt(view.state.sliceDoc(part.from, part.to), 80));
    const button = element('button', '', source, element('span', 'kind', part.kind));
    button.addEventListener('click', () => select(view, part));
    return button;
  });
  return element('div', 'enclosing', element('h3', '', 'Within', element('kbd', '', `${modifier}I`)), ...buttons);
}

function invitation(): HTMLElement {
  const keys = [
    [`${modifier}I`, 'Widen to the enclosing part'],
    ['Ctrl+Space', 'Complete a key or a function'],
    ['F8', 'Go to the next finding'],
    ['Shift+Alt+F', 'Format'],
  ].flatMap(([key, use]) => [element('dt', '', element('kbd', '', key)), element('dd', '', use)]);
  const lead =
    'Point at any part of the expression to see what it gave. Click it, or move the cursor there, to keep its values here.';
  return element('div', 'invitation', element('p', '', lead), element('dl', '', ...keys));
}

function render(view: EditorView): void {
  const enclosing = partsAtCursor(view.state);
  const part = enclosing.pop();
  fill(
    byId('values-body'),
    part ? describePart(view.state, part) : invitation(),
    enclosing.length > 0 && enclosingButtons(view, enclosing.slice(-enclosingShown).reverse()),
  );
}

/** For when no values are coming, as with an error of syntax. */
export function clearValues(): void {
  fill(byId('values-body'), invitation()).inert = false;
}

const chosenMark = Decoration.mark({ class: 'chosen' });

export const showsValuesAtCursor: Extension = [
  keymap.of([{ key: 'Mod-i', run: selectEnclosingPart, preventDefault: true }]),
  EditorView.decorations.compute([partsField, 'selection'], (state) => {
    const part = partsAtCursor(state).at(-1);
    // An outline round each line of a long part would hide more than it shows.
    const isShown = part && state.selection.main.empty && part.to <= state.doc.lineAt(part.from).to;
    return isShown ? Decoration.set(chosenMark.range(part.from, part.to)) : Decoration.none;
  }),
  EditorView.updateListener.of(({ view, state, startState, selectionSet }) => {
    const [parts, oldParts] = [state.field(partsField), startState.field(partsField)];
    // The old values stay until the new ones come, so that the pane does not flicker with each keystroke.
    if (parts !== oldParts) byId('values-body').inert = !parts;
    if (parts && (selectionSet || parts !== oldParts)) render(view);
  }),
];
