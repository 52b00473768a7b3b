import type { Append, LogEntry, Version } from './tables.js';

// A version is a header, then the key, the fingerprint, any deadline, any claims, and the value.
// These are the header's offsets.
const PREVIOUS = 0;
const KEY_LENGTH = 8;
const FINGERPRINT_LENGTH = 10;
const FLAGS = 11;
const HEADER_BYTES = 12;

const [DELETED, EXPIRING, CLAIMING] = [1, 2, 4];
const DEADLINE_BYTES = 8;
const CLAIMS_LENGTH_BYTES = 4;

export function encodeVersion({ key, previous, record }: Append): Buffer {
  const keyLength = Buffer.byteLength(key);
  const fingerprint = record?.fingerprint ?? '';
  const expires = record?.expires;
  const claims = record?.claims?.join('\0');
  const fingerprintEnd = HEADER_BYTES + keyLength + fingerprint.length;
  const deadlineEnd = fingerprintEnd + (expires === undefined ? 0 : DEADLINE_BYTES);
  const valueStart = deadlineEnd + (claims ? CLAIMS_LENGTH_BYTES + Buffer.byteLength(claims) : 0);
  const bytes = Buffer.allocUnsafe(valueStart + (record?.value.length ?? 0));
  bytes.writeDoubleBE(previous, PREVIOUS);
  bytes.writeUInt16BE(keyLength, KEY_LENGTH);
  bytes.writeUInt8(fingerprint.length, FINGERPRINT_LENGTH);
  bytes.writeUInt8(
    record ? (expires === undefined ? 0 : EXPIRING) | (claims ? CLAIMING : 0) : DELETED,
    FLAGS,
  );
  bytes.write(key, HEADER_BYTES);
  bytes.write(fingerprint, HEADER_BYTES + keyLength, 'latin1');
  if (expires !== undefined) bytes.writeDoubleBE(expires, fingerprintEnd);
  if (claims) bytes.writeUInt32BE(bytes.write(claims, deadlineEnd + CLAIMS_LENGTH_BYTES), deadlineEnd);
  if (record) bytes.set(record.value, valueStart);
  return bytes;
}

function offsetsIn(bytes: Buffer) {
  const flags = bytes.readUInt8(FLAGS);
  const keyEnd = HEADER_BYTES + bytes.readUInt16BE(KEY_LENGTH);
  const fingerprintEnd = keyEnd + bytes.readUInt8(FINGERPRINT_LENGTH);
  const deadlineEnd = fingerprintEnd + (flags & EXPIRING ? DEADLINE_BYTES : 0);
  const valueStart =
    deadlineEnd + (flags & CLAIMING ? CLAIMS_LENGTH_BYTES + bytes.readUInt32BE(deadlineEnd) : 0);
  return { keyEnd, fingerprintEnd, deadlineEnd, valueStart };
}

export function decodeEntry(bytes: Buffer): LogEntry {
  const { keyEnd, valueStart } = offsetsIn(bytes);
  return {
    key: bytes.toString('utf8', HEADER_BYTES, keyEnd),
    previous: bytes.readDoubleBE(PREVIOUS),
    deleted: bytes.readUInt8(FLAGS) === DELETED,
    size: bytes.length - valueStart,
  };
}

/** Copies the value, since lmdb reuses `bytes` for its next read. */
export function decodeRecord(bytes: Buffer, key: string, revision: number): Version {
  const { keyEnd, fingerprintEnd, deadlineEnd, valueStart } = offsetsIn(bytes);
  const value = Buffer.allocUnsafe(bytes.length - valueStart);
  bytes.copy(value, 0, valueStart, bytes.length);
  const plain = { key, revision, value, fingerprint: bytes.toString('latin1', keyEnd, fingerprintEnd) };
  const record =
    deadlineEnd === fingerprintEnd ? plain : { ...plain, expires: bytes.readDoubleBE(fingerprintEnd) };
  if (valueStart === deadlineEnd) return record;
  return {
    ...record,
    claims: bytes.toString('utf8', deadlineEnd + CLAIMS_LENGTH_BYTES, valueStart).split('\0'),
  };
}

/** Keys as plain UTF-8, so that lmdb orders them by their bytes. */
export const textKeys = {
  writeKey: (key: string, target: Buffer, start: number) => start + target.write(key, start),
  readKey: (source: Buffer, start: number, end: number) => source.toString('utf8', start, end),
};

/** Positive doubles, written big-endian, sort as their bytes do. */
export const numberKeys = {
  writeKey: (key: number, target: Buffer, start: number) => target.writeDoubleBE(key, start),
  readKey: (source: Buffer, start: number) => source.readDoubleBE(start),
};

export const numberValues = {
  encode(value: number): Buffer {
    const bytes = Buffer.allocUnsafe(8);
    bytes.writeDoubleBE(value);
    return bytes;
  },
  decode: (bytes: Buffer) => bytes.readDoubleBE(0),
};
