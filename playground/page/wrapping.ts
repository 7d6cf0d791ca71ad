// A long line wraps beneath its own indentation, so that it does not seem to close what is around it.
import { countColumn, type Extension, type Range } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';

/** Beyond this, a narrow pane would have no room left for the text. */
const deepestIndent = 16;

function hangingIndents({ state, visibleRanges }: EditorView): DecorationSet {
  const indents: Range<Decoration>[] = [];
  for (const { from, to } of visibleRanges) {
    for (let offset = from; offset <= to;) {
      const line = state.doc.lineAt(offset);
      const indent = countColumn(line.text, state.tabSize, Math.max(0, line.text.search(/\S/)));
      const style = `--hanging: ${Math.min(indent + 2, deepestIndent)}ch`;
      // A negative indent would move the tab stops.
      if (line.length > 0 && !line.text.startsWith('\t'))
        indents.push(Decoration.line({ attributes: { style } }).range(line.from));
      offset = line.to + 1;
    }
  }
  return Decoration.set(indents);
}

export const wrapsLines: Extension = [EditorView.lineWrapping, EditorView.decorations.of(hangingIndents)];
