// Draws the speed of each workload, against the reference's, as an SVG bar chart.

/** @typedef {{name: string, ours: number, jq: number | undefined}} Bar Times the reference. */

const left = 90;
const width = 620;
const rowHeight = 26;
const top = 50;

/**
 * @param {Bar[]} bars
 * @returns {string}
 */
export function drawChart(bars) {
  const decades = Math.ceil(Math.log10(Math.max(...bars.map((bar) => bar.ours))));
  const x = (/** @type {number} */ ratio) => left + (width * Math.log10(Math.max(ratio, 1))) / decades;
  const bottom = top + bars.length * rowHeight;
  /** @type {(at: number, y: number, words: string, more?: string) => string} */
  const text = (at, y, words, more = '') => `<text x="${at.toFixed(1)}" y="${y}" ${more}>${words}</text>`;
  /** @type {(ratio: number, y: number, height: number, colour: string) => string} */
  const box = (ratio, y, height, colour) =>
    `<rect x="${left}" y="${y}" width="${(x(ratio) - left).toFixed(1)}" height="${height}" fill="${colour}"/>`;

  const parts = [
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(left, 20, 'Times as fast as the reference, on one thread (logarithmic)', 'font-weight="bold"'),
    text(left, 38, '■ jsonata-cpp', 'fill="#1f6feb"'),
    text(left + 110, 38, '■ jq', 'fill="#8c959f"'),
  ];
  for (let decade = 0; decade <= decades; decade++) {
    parts.push(`<path d="M${x(10 ** decade).toFixed(1)} ${top - 4}V${bottom}" stroke="#d0d7de"/>`);
    parts.push(text(x(10 ** decade), bottom + 16, `${10 ** decade}×`, 'text-anchor="middle"'));
  }
  for (const [row, { name, ours, jq }] of [...bars].sort((a, b) => b.ours - a.ours).entries()) {
    const y = top + row * rowHeight;
    parts.push(text(left - 8, y + 13, name, 'text-anchor="end"'), box(ours, y, 13, '#1f6feb'));
    parts.push(text(x(ours) + 5, y + 11, `${ours.toFixed(0)}×`));
    if (jq !== undefined) parts.push(box(jq, y + 14, 6, '#8c959f'));
  }
  const size = `width="${left + width + 50}" height="${bottom + 28}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328">
${parts.join('\n')}
</svg>
`;
}
