// The explained parts of the expression, as a state of its editor.
import { type EditorState, type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';
import type { Locate, Place } from './offsets';
import type { Part } from './protocol';

export type PlacedPart = Part & Place;

interface Explained {
  /** Each comes before those within it. */
  parts: PlacedPart[];
  /** Whether the evaluation came to its end, so that a part that did not run was passed over. */
  isComplete: boolean;
}

const replaceParts = StateEffect.define<Explained | undefined>();

/** Undefined from an edit until the new text has been explained. */
export const partsField = StateField.define<Explained | undefined>({
  create: () => undefined,
  update(explained, { docChanged, effects }) {
    for (const effect of effects) if (effect.is(replaceParts)) return effect.value;
    return docChanged ? undefined : explained;
  },
});

const unusedMark = Decoration.mark({ class: 'never-ran' });

const unusedParts = EditorView.decorations.compute([partsField], (state) => {
  const explained = state.field(partsField);
  const unused: Place[] = [];
  for (const part of explained?.isComplete ? explained.parts : []) {
    if (part.runs === 0 && part.from < part.to && part.from >= (unused.at(-1)?.to ?? 0)) unused.push(part);
  }
  return Decoration.set(unused.map(({ from, to }) => unusedMark.range(from, to)));
});

export const hasParts: Extension = [partsField, unusedParts];

/** A literal key has nothing to show, so it stands for its whole member, with the values that the member was given. */
function keysAsMembers(state: EditorState, parts: PlacedPart[]): PlacedPart[] {
  return parts.map((part, index) => {
    const value = parts[index + 1];
    const isBesideValue = part.kind === 'literal' && value?.depth === part.depth;
    const isKey =
      isBesideValue &&
      state
        .sliceDoc(part.to, value.from)
        .replace(/\/\*[^]*?\*\//g, '')
        .trim() === ':';
    return isKey ? { ...value, kind: 'member', from: part.from } : part;
  });
}

export function showParts(view: EditorView, parts: Part[], isComplete: boolean, locate: Locate): void {
  const placed = keysAsMembers(
    view.state,
    parts.map((part) => ({ ...part, ...locate(part.span) })),
  );
  view.dispatch({ effects: replaceParts.of({ parts: placed, isComplete }) });
}

export function forgetParts(view: EditorView): void {
  if (view.state.field(partsField)) view.dispatch({ effects: replaceParts.of(undefined) });
}

/** The parts that hold all of a place, from the outermost in. Of several with the same text, only one is given. */
export function partsAround(state: EditorState, { from, to }: Place): PlacedPart[] {
  const around = (state.field(partsField)?.parts ?? []).filter((part) => part.from <= from && to <= part.to);
  return around.filter((part, index) => part.from !== around[index + 1]?.from || part.to !== around[index + 1]?.to);
}
