// The Result pane.
import { json } from '@codemirror/lang-json';
import { foldGutter, foldKeymap } from '@codemirror/language';
import { keymap } from '@codemirror/view';
import { byId, element, fill, show } from './dom';
import { createEditor, readOnly, replaceText } from './editor';
import { describeProblem } from './problems';
import type { Explanation, Failure, Result } from './protocol';
import { counted, duration, prose, sample } from './wording';

const limitHints: Record<string, string> = {
  D1012: 'start the playground with a larger `--timeout` to wait longer',
  X2003: 'start the playground with a larger `--max-memory` to allow more',
};

function describeFailure(failure: Failure, place?: string): HTMLElement {
  const described = describeProblem(failure, 'error');
  if (place) described.append(element('p', 'hint', place));
  return described;
}

function describeCall({ name, arguments: values }: Explanation['calls'][number]): HTMLElement {
  const list = values.flatMap((value, index) => (index ? [', ', sample(value)] : sample(value)));
  return element('li', '', element('code', '', element('span', 'token-function', name), '(', ...list, ')'));
}

export class ResultPane {
  readonly view = createEditor('result', '', [readOnly, json(), foldGutter(), keymap.of(foldKeymap)]);
  private readonly message = byId('result-message');

  showResult(result: Result, documents: number): void {
    const { error, count, items, hint } = result;
    const size = documents > 1 ? counted(count, 'result') : items !== undefined && counted(items, 'item');
    this.set(result.text, [size, duration(result.milliseconds)].filter(Boolean).join(' · '), result.isCut);
    if (error) {
      const place = documents > 1 ? `In document ${result.failedDocument?.toLocaleString('en')} of the input.` : '';
      show(this.message, describeFailure({ ...error, hint: limitHints[error.code] ?? error.hint }, place));
    } else if (count === 0) {
      const reason = hint ? prose(hint) : ['Point at the steps of the expression to see where the value went missing.'];
      show(this.message, element('div', 'invitation', element('b', '', 'No result'), element('p', '', ...reason)));
    }
  }

  /** For the texts that cannot be read. */
  showFailures(failures: Failure[]): void {
    this.set('', '');
    show(
      this.message,
      ...failures.map((failure) => describeFailure(failure, failure.elsewhere ? '' : `In the ${failure.pane}.`)),
    );
  }

  showInvitation(): void {
    this.set('', '');
    show(this.message, element('p', 'invitation', 'Type an expression, and its result appears here.'));
  }

  /** Adds to an error the calls that led to it. */
  addCalls({ calls, callsLeftOut }: Explanation): void {
    if (calls.length === 0) return;
    const rest = callsLeftOut > 0 && element('li', 'aside', `and ${counted(callsLeftOut, 'outer call')}`);
    const list = element('ul', 'samples', ...calls.map(describeCall), rest);
    this.message.append(element('div', 'calls', element('h3', '', 'Calls under way, the innermost first'), list));
  }

  private set(text: string, status: string, isCut = false): void {
    replaceText(this.view, text);
    byId('result-editor').hidden = !text;
    byId('copy-result').hidden = !text || isCut;
    fill(byId('result-status'), status);
    show(this.message);
    show(byId('result-notice'), isCut && 'Only the beginning is shown. The jsonata-cpp command writes all of it.');
  }
}
