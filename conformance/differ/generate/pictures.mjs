// Pictures for numbers, integers and dates, and the times to go with them, as JSONata literals.
import { words } from './random.mjs';

/** @import { Random } from './random.mjs' */

/** One time in ten, adds or drops a character. @param {Random} random @param {string} text @param {string} alphabet */
function slip(random, text, alphabet) {
  if (random.chance(0.9)) return JSON.stringify(text);
  const at = random.between(0, text.length);
  const added = random.chance(0.7) ? random.pick(alphabet) : '';
  return JSON.stringify(text.slice(0, at) + added + text.slice(added ? at : at + 1));
}

const wholeParts = words('0 # #0 00 000 #,##0 #,### ##,##,##0 0,000 #,#0 ####,#0').concat('');
const fractions = words('.0 .00 .## .0# .000### . .00,0').concat('', '', '');

/** @param {Random} random */
export function numberPicture(random) {
  const half = () =>
    random.pick(['', '', '', '', '$', '(', '€ ', '-']) +
    random.pick(wholeParts) +
    random.pick(fractions) +
    random.pick(['', '', '', '', '', '%', '‰', 'e0', 'e00', ')', ' kg', ' each']);
  return slip(random, random.chance(0.15) ? `${half()};${half()}` : half(), '0#,.;e%‰9 x');
}

const integerPictures = words('1 01 001 0000 #,##0 #,##,##0 0,0 #:#0-00 ١ ٠٠١ ０１ A a I i W w Ww 9 # α');

/** @param {Random} random */
export const integerPicture = (random) =>
  slip(random, random.pick(integerPictures) + random.pick(['', '', '', ';o', ';c']), '0#,;o١w');

const usualDates = [
  ...words(`[Y]-[M01]-[D01] [Y0001][M01][D01] [D]/[M]/[Y] [Y]-[d] [H01]:[m01]:[s01] [Y]-[M]-[D]T[H]:[m]:[s].[f001][Z]
    [X]-W[W01]-[F1] [YI]-[Mi]-[Da] [Y][M01][D01][H01][m01][Z0000] [h]:[m01][P]`),
  ...['[FNn], [D1o] [MNn] [Y]', '[D] [MNn,3-3] [Y] [h]:[m01] [PN] [z]', '[Dwo] of [MNn], [Yw]'],
];
const presentations = words('1 01 001 0001 1o w W Ww wo I i a A #1 9,999').concat('', '', '', '', '', '');
const widths = words(',2 ,3-3 ,*-2 ,2-4 ,1-* ,4').concat(Array(14).fill(''));

/** @param {Random} random */
function marker(random) {
  const component = random.pick('YYMMDDdFWwXxHHhPmmsfZzCE');
  let forms = presentations;
  if ('Zz'.includes(component)) forms = ['', '0', '01', '0101', '01:01', '01:01t', '001', '00000'];
  if ('MFPx'.includes(component) && random.chance(0.6)) forms = ['N', 'n', 'Nn'];
  return `[${component}${random.pick(forms)}${random.pick(widths)}]`;
}

/** @param {Random} random */
export function datePicture(random) {
  const part = () => marker(random) + random.pick(['', ' ', ' ', '-', ':', '/', ' at ', '[[', ']]']);
  return slip(random, random.chance(0.45) ? random.pick(usualDates) : random.several(1, 4, part).join(''), '[], 1Nn-');
}

/** Milliseconds, often near the turn of a year, where weeks are hard. @param {Random} random */
export function time(random) {
  if (random.chance(0.3))
    return String(Date.UTC(random.between(1890, 2110), 0, random.between(-4, 5), random.between(0, 23)));
  return String(random.between(-2e12, 4e12) * (random.chance(0.03) ? 50 : 1));
}

/** Only in the form that the reference reads rightly (departure 7). @param {Random} random */
export const zone = (random) => `"${random.pick(words('+0000 0000 +0100 -0500 +0530 -0930 +1400 -0030 0200'))}"`;

/** @param {Random} random */
export function timestamp(random) {
  const full = new Date(random.between(-2e12, 4e12)).toISOString();
  const length = random.pick([4, 7, 10, 19, 19, 21, 23, 23]);
  const offset = length < 19 ? '' : random.pick(['Z', 'Z', '', '+01:00', '-0530', '+00:00']);
  return slip(random, full.slice(0, length) + offset, '0139-:TZ');
}
