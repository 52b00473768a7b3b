// Protobuf's wire format, read from untrusted bytes. Every fault is a BadRequest in Kubernetes' words.
import { badRequest } from '../errors/status-error.js';

export const VARINT = 0;
export const FIXED64 = 1;
export const DELIMITED = 2;
const START_GROUP = 3;
export const END_GROUP = 4;
const FIXED32 = 5;

/** A varint of this many bytes always fits a double. */
const EXACT_BYTES = 7;
const MAX_BYTES = 10;

export class Reader {
  readonly #bytes: Buffer;
  #at = 0;
  #end: number;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.#end = bytes.length;
  }

  /** Whether the innermost message has been read to its end. */
  get done(): boolean {
    return this.#at >= this.#end;
  }

  /** Passes over some bytes, and says where they start. */
  #take(count: number): number {
    if (count > this.#end - this.#at) throw badRequest('unexpected EOF');
    this.#at += count;
    return this.#at - count;
  }

  #byte(): number {
    return this.#bytes[this.#take(1)] ?? 0;
  }

  /** A `bigint` only where a `number` would not be exact. */
  int64(): number | bigint {
    let low = 0;
    for (let count = 0, scale = 1; count < EXACT_BYTES; count++, scale *= 128) {
      const byte = this.#byte();
      low += (byte & 127) * scale;
      if (byte < 128) return low;
    }
    let wide = BigInt(low);
    for (let count = EXACT_BYTES; count < MAX_BYTES; count++) {
      const byte = this.#byte();
      wide = BigInt.asIntN(64, wide | (BigInt(byte & 127) << BigInt(7 * count)));
      if (byte < 128) return Number.isSafeInteger(Number(wide)) ? Number(wide) : wide;
    }
    throw badRequest('proto: integer overflow');
  }

  int32(): number {
    const value = this.int64();
    return typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
  }

  double(): number {
    return this.#bytes.readDoubleLE(this.#take(8));
  }

  #length(): number {
    const length = Number(this.int64());
    if (length < 0) throw badRequest('proto: negative length found during unmarshaling');
    return length;
  }

  /** A view, not a copy. */
  bytes(): Buffer {
    return this.#bytes.subarray(this.#take(this.#length()), this.#at);
  }

  text(encoding: 'utf8' | 'base64' = 'utf8'): string {
    return this.#bytes.toString(encoding, this.#take(this.#length()), this.#at);
  }

  /** Lets `read` see only the delimited value that comes next. It must read all of it. */
  within<T>(read: () => T): T {
    const outer = this.#end;
    const start = this.#take(this.#length());
    [this.#at, this.#end] = [start, this.#at];
    const value = read();
    this.#end = outer;
    return value;
  }

  /** Passes over a value whose tag has been read. Groups may nest to any depth. */
  skip(wireType: number): void {
    for (let type = wireType, groups = 0; ; type = this.int32() & 7) {
      if (type === VARINT) this.int64();
      else if (type === FIXED64) this.#take(8);
      else if (type === DELIMITED) this.#take(this.#length());
      else if (type === FIXED32) this.#take(4);
      else if (type === START_GROUP) groups++;
      else if (type === END_GROUP) groups--;
      else throw badRequest(`proto: illegal wireType ${type}`);
      if (groups <= 0) return;
    }
  }
}
