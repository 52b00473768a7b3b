// As much of ASN.1's Distinguished Encoding Rules (ITU-T X.690) as the server's own certificates need.

function bigEndian(number: number): number[] {
  return number === 0 ? [] : [...bigEndian(number >> 8), number & 0xff];
}

function element(tag: number, ...parts: Uint8Array[]): Buffer {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  const length = size < 0x80 ? [size] : [0x80 | bigEndian(size).length, ...bigEndian(size)];
  return Buffer.concat([Buffer.of(tag, ...length), ...parts]);
}

export const TRUE = element(0x01, Buffer.of(0xff));

/** `bytes` are in two's complement, without padding. */
export const integer = (...bytes: number[]): Buffer => element(0x02, Buffer.from(bytes));
export const bitString = (bytes: Uint8Array, unusedBits = 0): Buffer =>
  element(0x03, Buffer.of(unusedBits), bytes);
export const octetString = (bytes: Uint8Array): Buffer => element(0x04, bytes);
export const utf8String = (text: string): Buffer => element(0x0c, Buffer.from(text));
export const sequence = (...members: Buffer[]): Buffer => element(0x30, ...members);
export const setOf = (member: Buffer): Buffer => element(0x31, member);
export const implicit = (tag: number, bytes: Uint8Array): Buffer => element(0x80 | tag, bytes);
export const explicit = (tag: number, member: Buffer): Buffer => element(0xa0 | tag, member);

function base128(number: number, more = 0): number[] {
  return [...(number < 0x80 ? [] : base128(number >> 7, 0x80)), more | (number & 0x7f)];
}

export function objectId(dotted: string): Buffer {
  const [first = 0, second = 0, ...rest] = dotted.split('.').map(Number);
  return element(0x06, Buffer.from([first * 40 + second, ...rest].flatMap((arc) => base128(arc))));
}

/** RFC 5280 wants two digits for a year before 2050, and four from then on. */
export function time(date: Date): Buffer {
  const text = Buffer.from(date.toISOString().replace(/[-:T]|\.\d+/g, ''));
  return date.getUTCFullYear() < 2050 ? element(0x17, text.subarray(2)) : element(0x18, text);
}

/** Where the contents of the element at `offset` begin and end. */
function bounds(der: Buffer, offset: number): { start: number; end: number } {
  const first = der.readUInt8(offset + 1);
  const extra = first < 0x80 ? 0 : first & 0x7f;
  const start = offset + 2 + extra;
  return { start, end: start + (extra ? der.readUIntBE(offset + 2, extra) : first) };
}

export const contentsOf = (der: Buffer): Buffer => der.subarray(bounds(der, 0).start);

/** A member of a sequence that is known to be sound. */
export function memberOf(der: Buffer, index: number): Buffer {
  const members: Buffer[] = [];
  for (let offset = bounds(der, 0).start; offset < der.length;) {
    const { end } = bounds(der, offset);
    members.push(der.subarray(offset, end));
    offset = end;
  }
  const member = members[index];
  if (!member) throw new RangeError(`a sequence of ${members.length} has no member ${index}`);
  return member;
}
