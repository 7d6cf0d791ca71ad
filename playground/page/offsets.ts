// The engine counts UTF-8 bytes, and the editor UTF-16 units.
import type { Span } from './protocol';

export interface Place {
  from: number;
  to: number;
}

export type Locate = (span: Span) => Place;

export function locator(text: string): Locate {
  // The offsets of the characters that are not ASCII: each has the bytes and the units up to its end.
  const ends: { bytes: number; units: number }[] = [];
  let surplus = 0;
  for (const { 0: character, index } of text.matchAll(/\P{ASCII}/gu)) {
    surplus += character.length === 2 || character >= '\u0800' ? 2 : 1;
    const units = index + character.length;
    ends.push({ bytes: units + surplus, units });
  }

  function unitsBefore(offset: number): number {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle]?.bytes ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    const { bytes, units } = ends[low - 1] ?? { bytes: 0, units: 0 };
    return Math.min(units + offset - bytes, text.length);
  }
  return ([begin, end]) => ({ from: unitsBefore(begin), to: unitsBefore(end) });
}
