// The playground's page. This file makes the editors and connects the rest:
//
//   live, client, protocol    from a keystroke to the server and back
//   parts, card               what each part of the expression gave
//   pointing, values          showing that at the pointer, and for the cursor
//   problems, result          errors and findings in place; the result
//   language, completion      JSONata's tokens, and what may come next
import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { json } from '@codemirror/lang-json';
import { foldGutter, foldKeymap } from '@codemirror/language';
import { nextDiagnostic } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { type EditorView, keymap, lineNumbers } from '@codemirror/view';
import { complete, type Vocabulary } from './completion';
import { byId, fill, show } from './dom';
import { originalTexts, savedTexts, saveTexts } from './draft';
import { createEditor, editable, readOnly, replaceText } from './editor';
import { format } from './format';
import { flash, setUpCopying, setUpDividers, setUpTheme } from './frame';
import { jsonata } from './language';
import { Live, type Page } from './live';
import { hasParts } from './parts';
import { showsValuesAtPointer } from './pointing';
import { showsProblems } from './problems';
import { type Answer, ask, type InputSummary, type Opening, type Pane, type Texts } from './protocol';
import { ResultPane } from './result';
import { clearValues, showsValuesAtCursor } from './values';
import { counted } from './wording';

function showTrouble(error: Error): void {
  show(byId('trouble'), error.message);
}

function formatExpression(view: EditorView): boolean {
  format(view).then((isDone) => isDone || flash(byId('format'), 'Fix the syntax first'), showTrouble);
  return true;
}

function expressionExtensions(vocabulary: Vocabulary): Extension {
  return [
    jsonata,
    lineNumbers(),
    autocompletion({ override: [(context) => complete(context, vocabulary)], icons: false }),
    keymap.of([
      { key: 'Tab', run: acceptCompletion },
      { key: 'Shift-Alt-f', run: formatExpression },
    ]),
    hasParts,
    showsValuesAtPointer,
    showsValuesAtCursor,
  ];
}

class Playground implements Page {
  readonly editors: Record<Pane, EditorView>;
  readonly result = new ResultPane();
  private readonly live = new Live(this);
  private readonly vocabulary: Vocabulary;
  private readonly isInputOnServer: boolean;
  private documents = 0;

  constructor(private readonly opening: Opening) {
    const { summary, bytes = 0, text: beginning = '' } = opening.input ?? {};
    this.isInputOnServer = summary !== undefined;
    this.vocabulary = { functions: opening.functions, input: [], bindings: [] };
    const texts = { ...originalTexts(opening), ...savedTexts() };
    const typed = (prompt: string): Extension => editable(prompt, () => this.live.textsChanged());
    this.editors = {
      input: createEditor('input', summary ? beginning : texts.input, [
        summary ? readOnly : typed('Paste JSON here: one document, or several'),
        [json(), foldGutter(), keymap.of(foldKeymap), showsProblems],
      ]),
      bindings: createEditor('bindings', texts.bindings, [typed('{"rate": 0.2}'), json(), showsProblems]),
      expression: createEditor('expression', texts.expression, [
        [typed('Type an expression. Ctrl+Space lists the keys of the input.'), showsProblems],
        expressionExtensions(this.vocabulary),
      ]),
    };
    fill(byId('engine'), `jsonata-cpp ${opening.version} · your data stays on this machine`);
    fill(byId('expression-status'), opening.expression?.name);
    this.learnInput(summary ?? { documents: 0, keys: [] });
    const size = `${(bytes / 1e6).toFixed(1)} MB`;
    show(byId('input-notice'), summary && `This is the beginning of ${size}. The expression runs on all of it.`);
  }

  start(): void {
    const { expression } = this.editors;
    byId('format').addEventListener('click', () => formatExpression(expression));
    byId('problems').addEventListener('click', () => {
      nextDiagnostic(expression);
      expression.focus();
    });
    byId('reset').addEventListener('click', () => {
      const texts = originalTexts(this.opening);
      for (const pane of ['input', 'bindings', 'expression'] as const) replaceText(this.editors[pane], texts[pane]);
    });
    // If the texts cannot be kept, the browser asks before it drops them.
    addEventListener('beforeunload', (event) => saveTexts(this.texts()) || event.preventDefault());
    setUpCopying(byId('copy-expression'), expression);
    setUpCopying(byId('copy-result'), this.result.view);
    clearValues();
    this.live.textsChanged();
    expression.focus();
  }

  texts(): Texts {
    const { input, bindings, expression } = this.editors;
    return {
      input: this.isInputOnServer ? '' : input.state.doc.toString(),
      bindings: bindings.state.doc.toString(),
      expression: expression.state.doc.toString(),
    };
  }

  learn({ input, bindings, errors }: Answer): number {
    // The keys of the last input that could be read are still worth completing.
    if (errors.some(({ pane }) => pane === 'input')) this.learnInput({ documents: 0, keys: this.vocabulary.input });
    if (input) this.learnInput(input);
    const imports = this.opening.imports.map(({ name, file }) => ({ name, sample: file, keys: [] }));
    if (bindings) this.vocabulary.bindings = [...bindings, ...imports];
    return this.documents;
  }

  private learnInput({ documents, keys }: InputSummary): void {
    this.documents = documents;
    this.vocabulary.input = keys;
    const facts = [this.opening.input?.name, documents > 1 && counted(documents, 'document')];
    fill(byId('input-status'), facts.filter(Boolean).join(' · '));
  }
}

setUpTheme();
setUpDividers();
ask<Opening>('opening')
  .then((opening) => new Playground(opening).start())
  .catch(showTrouble);
