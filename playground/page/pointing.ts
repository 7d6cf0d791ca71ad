// The part of the expression under the pointer: it is lit up, and a card shows its values.
import { syntaxTree } from '@codemirror/language';
import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, showTooltip, type Tooltip, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { describePart } from './card';
import { element } from './dom';
import { partsAround, partsField, type PlacedPart } from './parts';

interface Pointed {
  part: PlacedPart;
  /** The token that the card hangs from. A part may be taller than the window. */
  anchor: number;
}

const point = StateEffect.define<Pointed | undefined>();
const pointedMark = Decoration.mark({ class: 'pointed' });

function cardAt({ part, anchor }: Pointed): Tooltip {
  return {
    pos: anchor,
    create: ({ state }) => ({
      dom: element('div', 'pointer-card', describePart(state, part)),
      offset: { x: -12, y: 7 },
    }),
  };
}

const pointedField = StateField.define<Pointed | undefined>({
  create: () => undefined,
  update(pointed, transaction) {
    for (const effect of transaction.effects) if (effect.is(point)) return effect.value;
    return transaction.state.field(partsField) === transaction.startState.field(partsField) ? pointed : undefined;
  },
  provide: (field) => [
    showTooltip.from(field, (pointed) => (pointed ? cardAt(pointed) : null)),
    EditorView.decorations.from(field, (pointed) =>
      pointed ? Decoration.set(pointedMark.range(pointed.part.from, pointed.part.to)) : Decoration.none,
    ),
  ],
});

/** The offset of the character that is drawn at a point, which need not be the one after the nearest boundary. */
function characterAt(view: EditorView, { clientX: x, clientY: y }: MouseEvent): number | undefined {
  const boundary = view.posAtCoords({ x, y }, false);
  const leading = view.defaultLineHeight / 4;
  return [boundary, boundary - 1, boundary - 2].find((offset) => {
    const box = offset >= 0 && view.coordsForChar(offset);
    return box && box.left <= x && x <= box.right && box.top - leading <= y && y <= box.bottom + leading;
  });
}

function pointedAt(view: EditorView, event: MouseEvent): Pointed | undefined {
  const offset = characterAt(view, event);
  if (offset === undefined) return undefined;
  const token = syntaxTree(view.state).resolveInner(offset, 1);
  if (token.name === 'comment') return undefined;
  const part = partsAround(view.state, { from: offset, to: offset + 1 }).at(-1);
  if (!token.type.isTop) return part && { part, anchor: token.from };
  // Crossing the space between two tokens should not flash the card of all that is around them.
  if (/\s/.test(view.state.sliceDoc(offset, offset + 1))) return view.state.field(pointedField);
  return part && { part, anchor: offset };
}

class Pointer {
  /** Where the pointer rests, unless the keyboard has been used since. */
  private resting?: MouseEvent;

  constructor(private readonly view: EditorView) {}

  follow(event?: MouseEvent): void {
    this.resting = event;
    const old = this.view.state.field(pointedField);
    const pointed = event && pointedAt(this.view, event);
    if (pointed?.part !== old?.part || pointed?.anchor !== old?.anchor)
      this.view.dispatch({ effects: point.of(pointed) });
  }

  /** Values that arrive while the pointer is at rest are shown too. */
  update({ state, startState }: ViewUpdate): void {
    if (state.field(partsField) !== startState.field(partsField))
      requestAnimationFrame(() => this.follow(this.resting));
  }
}

const pointer = ViewPlugin.fromClass(Pointer, {
  eventObservers: {
    mousemove(event) {
      this.follow(event.buttons ? undefined : event);
    },
    mouseleave() {
      this.follow();
    },
    keydown() {
      this.follow();
    },
    scroll() {
      this.follow();
    },
  },
});

export const showsValuesAtPointer: Extension = [pointedField, pointer];
