import { DELIMITED, FIXED64, VARINT } from './reader.js';

const MAX_VARINT_BYTES = 10;
const SHORT_TEXT = 127;

/** Writes protobuf's wire format, a field at a time. */
export class Writer {
  #bytes = Buffer.allocUnsafe(1024);
  #at = 0;

  #reserve(count: number): void {
    if (this.#at + count <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * this.#bytes.length + count);
    this.#bytes.copy(larger, 0, 0, this.#at);
    this.#bytes = larger;
  }

  #varint(value: number | bigint): void {
    this.#reserve(MAX_VARINT_BYTES);
    if (typeof value === 'number' && value >= 0 && value < 2 ** 31) {
      let rest = value;
      for (; rest > 127; rest >>>= 7) this.#bytes[this.#at++] = (rest & 127) | 128;
      this.#bytes[this.#at++] = rest;
    } else {
      let rest = BigInt.asUintN(64, BigInt(value));
      for (; rest > 127n; rest >>= 7n) this.#bytes[this.#at++] = Number(rest & 127n) | 128;
      this.#bytes[this.#at++] = Number(rest);
    }
  }

  integer(number: number, value: number | bigint): void {
    this.#varint(number * 8 + VARINT);
    this.#varint(value);
  }

  double(number: number, value: number): void {
    this.#varint(number * 8 + FIXED64);
    this.#reserve(8);
    this.#at = this.#bytes.writeDoubleLE(value, this.#at);
  }

  text(number: number, value: string, encoding: 'utf8' | 'base64' = 'utf8'): void {
    if (encoding === 'utf8' && this.#shortAscii(number, value)) return;
    this.message(number, () => {
      this.#reserve(Buffer.byteLength(value, encoding));
      this.#at += this.#bytes.write(value, this.#at, encoding);
    });
  }

  /** Most text is short and plain, and is then copied sooner than Node's encoder is called. */
  #shortAscii(number: number, value: string): boolean {
    if (value.length > SHORT_TEXT) return false;
    const start = this.#at;
    this.#varint(number * 8 + DELIMITED);
    this.#reserve(1 + value.length);
    const bytes = this.#bytes;
    let at = this.#at;
    let seen = 0;
    bytes[at++] = value.length;
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      seen |= code;
      bytes[at++] = code;
    }
    this.#at = seen < 128 ? at : start;
    return seen < 128;
  }

  /** Bytes that are encoded already. */
  raw(bytes: Buffer): void {
    this.#reserve(bytes.length);
    this.#at += bytes.copy(this.#bytes, this.#at);
  }

  /** Begins a field whose bytes are to follow what this writes. */
  announce(number: number, length: number): void {
    this.#varint(number * 8 + DELIMITED);
    this.#varint(length);
  }

  /** A field that holds whatever `write` writes. */
  message(number: number, write: () => void): void {
    this.#varint(number * 8 + DELIMITED);
    // Most lengths take one byte. The content moves up for one that takes more.
    this.#varint(0);
    const start = this.#at;
    write();
    const length = this.#at - start;
    let shift = 0;
    for (let rest = length; rest > 127; rest >>>= 7) shift++;
    this.#reserve(shift + MAX_VARINT_BYTES);
    if (shift > 0) this.#bytes.copyWithin(start + shift, start, this.#at);
    this.#at = start - 1;
    this.#varint(length);
    this.#at += length;
  }

  finish(): Buffer {
    return this.#bytes.subarray(0, this.#at);
  }
}
