// The buffer in which a command is written, and its message is read.
'use strict';

const usualSize = 1 << 16;
const mostKept = 8 << 20;
/** From about here on, Node's own encoder makes up for the cost of calling it. */
const longText = 48;

/** @type {Tape | undefined} */
let idle;

class Tape {
  bytes = Buffer.allocUnsafeSlow(usualSize);
  view = new DataView(this.bytes.buffer);
  /** Where the next byte is written or read. */
  at = 0;

  /** A getter may start an evaluation while another's command is being written, so there may be several. */
  static take() {
    const tape = idle ?? new Tape();
    idle = undefined;
    tape.at = 0;
    return tape;
  }

  release() {
    if (this.bytes.length <= mostKept) idle = this;
  }

  /** Makes room for this many more bytes. @param {number} count */
  reserve(count) {
    if (this.at + count <= this.bytes.length) return;
    const bytes = Buffer.allocUnsafeSlow(Math.max(this.at + count, 2 * this.bytes.length));
    this.bytes.copy(bytes, 0, 0, this.at);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** @param {number} byte */
  putByte(byte) {
    this.reserve(1);
    this.bytes[this.at++] = byte;
  }

  /** @param {Uint8Array} bytes */
  putBytes(bytes) {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** @param {number} tag @param {number} integer */
  putInteger(tag, integer) {
    this.reserve(5);
    this.bytes[this.at] = tag;
    this.view.setInt32(this.at + 1, integer, true);
    this.at += 5;
  }

  /** @param {number} number */
  putDouble(number) {
    this.reserve(8);
    this.view.setFloat64(this.at, number, true);
    this.at += 8;
  }

  /** The size of its UTF-8, and that. @param {string} text */
  putText(text) {
    const { length } = text;
    this.reserve(4 + 3 * length);
    const { bytes } = this;
    const start = this.at + 4;
    let end = start;
    if (length >= longText && text.isWellFormed()) {
      end += bytes.write(text, start);
    } else {
      let index = 0;
      for (let unit; index < length && (unit = text.charCodeAt(index)) < 0x80; index++) bytes[end++] = unit;
      if (index < length) end = encodeFrom(text, index, bytes, end);
    }
    this.view.setUint32(start - 4, end - start, true);
    this.at = end;
  }

  byte() {
    return this.bytes[this.at++];
  }

  integer() {
    this.at += 4;
    return this.view.getInt32(this.at - 4, true);
  }

  double() {
    this.at += 8;
    return this.view.getFloat64(this.at - 8, true);
  }
}

/**
 * Writes UTF-8, in which a lone surrogate is three bytes; Node's encoder would replace it. Gives where it ends.
 * @param {string} text @param {number} first @param {Buffer} bytes @param {number} at
 */
function encodeFrom(text, first, bytes, at) {
  for (let index = first; index < text.length; index++) {
    const code = /** @type {number} */ (text.codePointAt(index));
    const following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[at++] = following === 0 ? code : ((0xff80 >> following) & 0xff) | (code >> (6 * following));
    for (let left = following - 1; left >= 0; left--) bytes[at++] = 0x80 | ((code >> (6 * left)) & 0x3f);
    if (following === 3) index++;
  }
  return at;
}

module.exports = { Tape };
