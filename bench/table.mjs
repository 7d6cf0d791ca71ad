// Prints Markdown tables.

export const row = (/** @type {string[]} */ ...cells) => console.log(`| ${cells.join(' | ')} |`);
/** @type {(title: string, ...columns: string[]) => void} */
export function table(title, ...columns) {
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map((_, index) => (index === 0 ? '---' : '---:')));
}
export const figure = (/** @type {number | undefined} */ value) => value?.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0) ?? '';
export const atLeast = (/** @type {number} */ value, /** @type {number} */ target) => figure(value) + (value >= target ? '' : ' (missed)');
export const atMost = (/** @type {number} */ value, /** @type {number} */ target) => figure(value) + (value <= target ? '' : ' (missed)');

export const geometricMean = (/** @type {number[]} */ ratios) => Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
