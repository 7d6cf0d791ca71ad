// Errors and findings in an editor: each is underlined, and written out below its line.
import { linter, nextDiagnostic, previousDiagnostic, setDiagnostics } from '@codemirror/lint';
import { type EditorState, type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, keymap, WidgetType } from '@codemirror/view';
import { element } from './dom';
import type { Locate, Place } from './offsets';
import type { Finding } from './protocol';
import { prose } from './wording';

export type Severity = 'error' | 'warning';

export interface Problem extends Place {
  severity: Severity;
  finding: Finding;
}

/** Those of an imported file go to the top. Any other that has no place in the text is left out. */
export function locateProblems(findings: Finding[], severity: Severity, locate: Locate): Problem[] {
  return findings.flatMap((finding) =>
    finding.span || finding.elsewhere ? { ...locate(finding.span ?? [0, 0]), severity, finding } : [],
  );
}

export function describeProblem({ code, message, hint, elsewhere }: Finding, severity: Severity): HTMLElement {
  return element(
    'div',
    `problem ${severity}`,
    element('p', '', element('b', '', code), ' ', ...prose(message)),
    hint && element('p', 'hint', ...prose(hint)),
    elsewhere && element('p', 'hint', `In ${elsewhere}.`),
  );
}

class Note extends WidgetType {
  constructor(readonly problem: Problem) {
    super();
  }

  override eq({ problem }: Note): boolean {
    return JSON.stringify(problem.finding) === JSON.stringify(this.problem.finding);
  }

  override toDOM(): HTMLElement {
    return element('div', 'note', describeProblem(this.problem.finding, this.problem.severity));
  }
}

const replaceProblems = StateEffect.define<Problem[]>();

const problemsField = StateField.define<Problem[]>({
  create: () => [],
  update(problems, { changes, effects }) {
    for (const effect of effects) if (effect.is(replaceProblems)) return effect.value;
    if (changes.empty) return problems;
    return problems
      .filter(({ from, to }) => !changes.touchesRange(from, to))
      .map((problem) => ({ ...problem, from: changes.mapPos(problem.from), to: changes.mapPos(problem.to) }));
  },
});

const notes = EditorView.decorations.compute([problemsField], (state) => {
  const placed = state.field(problemsField).map((problem) => {
    const note = Decoration.widget({ widget: new Note(problem), block: true, side: 1 });
    return note.range(state.doc.lineAt(problem.from).to);
  });
  return Decoration.set(placed, true);
});

export const showsProblems: Extension = [
  problemsField,
  notes,
  // The notes say it already, and a second tooltip would lie over the values.
  linter(null, { tooltipFilter: () => [] }),
  keymap.of([
    { key: 'F8', run: nextDiagnostic },
    { key: 'Shift-F8', run: previousDiagnostic },
  ]),
];

export function problemsOf(state: EditorState): Problem[] {
  return state.field(problemsField);
}

export function showProblems(view: EditorView, problems: Problem[]): void {
  const diagnostics = problems.map(({ from, to, severity, finding }) => ({
    from,
    to,
    severity,
    message: finding.message,
  }));
  view.dispatch(setDiagnostics(view.state, diagnostics), { effects: replaceProblems.of(problems) });
}
