// What the four editors have in common. Their colours are in the style sheets.
import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, placeholder, type Rect, tooltips } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { byId } from './dom';
import { wrapsLines } from './wrapping';

const colours = HighlightStyle.define([
  { tag: tags.propertyName, class: 'token-key' },
  { tag: [tags.string, tags.regexp], class: 'token-string' },
  { tag: tags.number, class: 'token-number' },
  { tag: [tags.keyword, tags.bool], class: 'token-keyword' },
  { tag: tags.variableName, class: 'token-variable' },
  { tag: tags.function(tags.variableName), class: 'token-function' },
  { tag: tags.comment, class: 'token-comment' },
]);

export const readOnly: Extension = EditorState.readOnly.of(true);

/** `prompt` stands in the editor while it is empty. Tab is left alone, so that it always leads out of an editor. */
export function editable(prompt: string, onChange: () => void): Extension {
  return [
    history(),
    closeBrackets(),
    placeholder(prompt),
    keymap.of([...closeBracketsKeymap, ...historyKeymap]),
    EditorView.updateListener.of(({ docChanged }) => {
      if (docChanged) onChange();
    }),
  ];
}

function windowWithinMargins(): Rect {
  const { clientWidth, clientHeight } = document.documentElement;
  return { left: 8, top: 8, right: clientWidth - 8, bottom: clientHeight - 8 };
}

export function createEditor(pane: string, text: string, extensions: Extension): EditorView {
  return new EditorView({
    parent: byId(`${pane}-editor`),
    doc: text,
    extensions: [
      extensions,
      EditorView.contentAttributes.of({ 'aria-labelledby': `${pane}-title` }),
      wrapsLines,
      tooltips({ tooltipSpace: windowWithinMargins }),
      highlightSpecialChars(),
      syntaxHighlighting(colours),
      bracketMatching(),
      keymap.of([...defaultKeymap, ...searchKeymap]),
    ],
  });
}

/** Changes only the stretch that differs, which keeps the scrolling and the folds before it. */
export function replaceText(view: EditorView, replacement: string): void {
  // The editor has its own line ends.
  const text = view.state.toText(replacement).toString();
  const old = view.state.doc.toString();
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let from = 0;
  while (from < shorter && old[from] === text[from]) from++;
  let kept = 0;
  while (from + kept < shorter && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  view.dispatch({ changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) } });
}
