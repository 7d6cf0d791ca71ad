// Seeded random choices, the same on every machine.

export class Random {
  /** Each `stream` of a seed is a sequence of its own. @param {number} seed @param {number} stream */
  constructor(seed, stream) {
    this.state = Uint32Array.of(seed, seed / 2 ** 32, stream, 1);
    for (let round = 0; round < 16; round++) this.fraction();
  }

  /** From 0 up to 1, by Chris Doty-Humphrey's small fast counting generator. */
  fraction() {
    const { state } = this;
    const output = (state[0] + state[1] + state[3]++) >>> 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
    return output / 2 ** 32;
  }

  /** Both ends are included. @param {number} low @param {number} high */
  between(low, high) {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  /** @param {number} probability */
  chance(probability) {
    return this.fraction() < probability;
  }

  /** @template T @param {ArrayLike<T>} options @returns {T} */
  pick(options) {
    return options[Math.floor(this.fraction() * options.length)];
  }

  /** From `low` to `high` things. @template T @param {number} low @param {number} high @param {() => T} make */
  several(low, high, make) {
    const made = [];
    for (let left = this.between(low, high); left > 0; left--) made.push(make());
    return made;
  }
}

/** The words of a text. @param {string} text */
export const words = (text) => text.trim().split(/\s+/);
