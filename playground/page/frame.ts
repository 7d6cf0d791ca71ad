// What is around the editors: the theme, the dividers between the panes, and the Copy buttons.
import type { EditorView } from '@codemirror/view';
import { byId, fill } from './dom';

/** The page follows the system's setting until the button is used. */
export function setUpTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  const isDark = (): boolean => (dataset.theme ? dataset.theme === 'dark' : system.matches);
  const label = (): HTMLElement => fill(byId('theme'), isDark() ? 'Light' : 'Dark');
  system.addEventListener('change', label);
  label().addEventListener('click', () => {
    dataset.theme = isDark() ? 'light' : 'dark';
    label();
  });
}

/** A divider sets the share of its parent that the element before it has. */
function setUpDivider(divider: HTMLElement, parent: HTMLElement): void {
  const isUpright = divider.getAttribute('aria-orientation') === 'vertical';
  let share = parseFloat(getComputedStyle(parent).getPropertyValue('--share'));
  const move = (percent: number): void => {
    share = Math.max(15, Math.min(85, percent));
    parent.style.setProperty('--share', `${share}%`);
    divider.setAttribute('aria-valuenow', share.toFixed(0));
  };
  move(share);
  divider.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = parent.getBoundingClientRect();
    move(100 * (isUpright ? (clientX - left) / width : (clientY - top) / height));
  });
  divider.addEventListener('keydown', ({ key }) => {
    if (key === (isUpright ? 'ArrowLeft' : 'ArrowUp')) move(share - 4);
    if (key === (isUpright ? 'ArrowRight' : 'ArrowDown')) move(share + 4);
  });
}

export function setUpDividers(): void {
  for (const divider of document.querySelectorAll<HTMLElement>('.divider')) {
    if (divider.parentElement) setUpDivider(divider, divider.parentElement);
  }
}

/** Says for a moment, on a button, how its use turned out. */
export function flash(button: HTMLElement, outcome: string): void {
  const label = (button.dataset.label ??= button.textContent ?? '');
  fill(button, outcome);
  setTimeout(() => fill(button, label), 1500);
}

export function setUpCopying(button: HTMLElement, view: EditorView): void {
  button.addEventListener('click', () => {
    navigator.clipboard.writeText(view.state.doc.toString()).then(
      () => flash(button, 'Copied'),
      () => flash(button, 'Not allowed'),
    );
  });
}
