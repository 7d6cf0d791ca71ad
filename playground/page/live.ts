// Keeping the result, the values and the findings up to date as the user types.
import type { EditorView } from '@codemirror/view';
import { Client } from './client';
import { byId, show } from './dom';
import { locator } from './offsets';
import { forgetParts, showParts } from './parts';
import { locateProblems, type Problem, problemsOf, showProblems } from './problems';
import type { Answer, Explanation, Failure, Finding, Pane, Texts } from './protocol';
import type { ResultPane } from './result';
import { clearValues } from './values';
import { counted } from './wording';

/** Keystrokes this close together are evaluated as one. */
const gatherMilliseconds = 40;
/** Notes push the lines below them down, so they wait for a pause in the typing. */
const pauseMilliseconds = 350;

export interface Page {
  editors: Record<Pane, EditorView>;
  result: ResultPane;
  texts(): Texts;
  /** Takes note of what an answer says of the input and the bindings, and gives the number of documents. */
  learn(answer: Answer): number;
}

export class Live {
  private readonly client = new Client();
  private current = new AbortController();
  private isGathering = false;
  private pause = Promise.resolve();

  constructor(private readonly page: Page) {}

  /** Whatever is on its way is dropped: it belongs to texts that are gone. */
  textsChanged(): void {
    this.current.abort();
    this.pause = new Promise((resolve) => setTimeout(resolve, pauseMilliseconds));
    setBusy('result', true);
    setBusy('values', true);
    if (this.isGathering) return;
    this.isGathering = true;
    setTimeout(() => void this.refresh(), gatherMilliseconds);
  }

  private async refresh(): Promise<void> {
    this.isGathering = false;
    const { signal } = (this.current = new AbortController());
    try {
      forgetParts(this.page.editors.expression);
      await this.evaluate(this.page.texts(), signal);
      show(byId('trouble'));
    } catch (error) {
      if (signal.aborted) return;
      show(byId('trouble'), (error as Error).message);
    }
    setBusy('result', false);
    setBusy('values', false);
  }

  private async evaluate(texts: Texts, signal: AbortSignal): Promise<void> {
    const { editors, result: resultPane } = this.page;
    const clock = Date.now();
    const locate = locator(texts.expression);
    const answer = await this.client.ask('evaluate', texts, clock, signal);
    const { result } = answer;
    const documents = this.page.learn(answer);
    const errors = answer.errors.filter(({ pane }) => pane !== 'expression' || texts.expression.trim());
    if (result) resultPane.showResult(result, documents);
    else if (errors.length > 0) resultPane.showFailures(errors);
    else resultPane.showInvitation();
    setBusy('result', false);
    show(byId('values-notice'));

    if (result?.error) errors.push(result.error);
    const problems = [
      ...locateProblems(errors.filter(isIn('expression')), 'error', locate),
      ...locateProblems(answer.lint?.map(withOwnHint) ?? [], 'warning', locate),
    ];
    this.atPause(signal, () => {
      for (const pane of ['input', 'bindings'] as const) {
        const own = errors.filter(isIn(pane));
        showProblems(editors[pane], own.length > 0 ? locateProblems(own, 'error', locator(texts[pane])) : []);
      }
      // Half-typed text should not make the notes on other lines come and go.
      const kept = answer.lint ? [] : problemsOf(editors.expression.state);
      this.showExpressionProblems([...problems, ...kept.filter(({ severity }) => severity === 'warning')]);
    });
    if (!result) return clearValues();

    const { explanation } = await this.client.ask('explain', texts, clock, signal);
    if (!explanation) return;
    showParts(editors.expression, explanation.parts, !explanation.error, locate);
    const limit = limitReached(explanation);
    if (limit) show(byId('values-notice'), `These cover only the start of the evaluation: ${limit.message}.`);
    if (explanation.error?.code === result.error?.code) resultPane.addCalls(explanation);
    const findings = explanation.findings.map((finding) =>
      limit ? { ...finding, message: `at the start of the evaluation: ${finding.message}` } : finding,
    );
    this.atPause(signal, () =>
      this.showExpressionProblems([...problems, ...locateProblems(findings, 'warning', locate)]),
    );
  }

  private atPause(signal: AbortSignal, task: () => void): void {
    void this.pause.then(() => signal.aborted || task());
  }

  private showExpressionProblems(problems: Problem[]): void {
    showProblems(this.page.editors.expression, problems);
    const errors = problems.filter(({ severity }) => severity === 'error').length;
    const findings = problems.length - errors;
    const counts = [errors > 0 && counted(errors, 'error'), findings > 0 && counted(findings, 'finding')];
    show(byId('problems'), counts.filter(Boolean).join(', '));
    byId('problems').className = errors > 0 ? 'error' : 'warning';
  }
}

/** The page has no names to declare: its host is the Bindings pane. */
function withOwnHint(finding: Finding): Finding {
  return /\bdeclare it\b/.test(finding.hint) ? { ...finding, hint: 'give it a value under Bindings' } : finding;
}

function isIn(pane: Pane): (failure: Failure) => boolean {
  return (failure) => failure.pane === pane;
}

/** Explaining is slower than evaluating, so it may reach a limit that the result did not. */
function limitReached({ error }: Explanation): Failure | undefined {
  return error && ['D1011', 'D1012', 'X2003'].includes(error.code) ? error : undefined;
}

function setBusy(id: string, isBusy: boolean): void {
  byId(id).setAttribute('aria-busy', String(isBusy));
}
