import type { Append, LogEntry, Version } from './tables.js';

// A version is a header, then the key, the fingerprint, the deadline if it has one, and the value.
// These are the header's offsets.
const PREVIOUS = 0;
const KEY_LENGTH = 8;
const FINGERPRINT_LENGTH = 10;
const STATE = 11;
const HEADER_BYTES = 12;

const [LASTING, DELETED, EXPIRING] = [0, 1, 2];
const DEADLINE_BYTES = 8;

const deadlineBytesIn = (bytes: Buffer) => (bytes.readUInt8(STATE) === EXPIRING ? DEADLINE_BYTES : 0);

export function encodeVersion({ key, previous, record }: Append): Buffer {
  const keyLength = Buffer.byteLength(key);
  const fingerprint = record?.fingerprint ?? '';
  const expires = record?.expires;
  const valueStart =
    HEADER_BYTES + keyLength + fingerprint.length + (expires === undefined ? 0 : DEADLINE_BYTES);
  const bytes = Buffer.allocUnsafe(valueStart + (record?.value.length ?? 0));
  bytes.writeDoubleBE(previous, PREVIOUS);
  bytes.writeUInt16BE(keyLength, KEY_LENGTH);
  bytes.writeUInt8(fingerprint.length, FINGERPRINT_LENGTH);
  bytes.writeUInt8(!record ? DELETED : expires === undefined ? LASTING : EXPIRING, STATE);
  bytes.write(key, HEADER_BYTES);
  bytes.write(fingerprint, HEADER_BYTES + keyLength, 'latin1');
  if (expires !== undefined) bytes.writeDoubleBE(expires, valueStart - DEADLINE_BYTES);
  if (record) bytes.set(record.value, valueStart);
  return bytes;
}

export function decodeEntry(bytes: Buffer): LogEntry {
  const keyEnd = HEADER_BYTES + bytes.readUInt16BE(KEY_LENGTH);
  return {
    key: bytes.toString('utf8', HEADER_BYTES, keyEnd),
    previous: bytes.readDoubleBE(PREVIOUS),
    deleted: bytes.readUInt8(STATE) === DELETED,
    size: bytes.length - keyEnd - bytes.readUInt8(FINGERPRINT_LENGTH) - deadlineBytesIn(bytes),
  };
}

/** Copies the value, since lmdb reuses `bytes` for its next read. */
export function decodeRecord(bytes: Buffer, key: string, revision: number): Version {
  const keyEnd = HEADER_BYTES + bytes.readUInt16BE(KEY_LENGTH);
  const fingerprintEnd = keyEnd + bytes.readUInt8(FINGERPRINT_LENGTH);
  const valueStart = fingerprintEnd + deadlineBytesIn(bytes);
  const value = Buffer.allocUnsafe(bytes.length - valueStart);
  bytes.copy(value, 0, valueStart, bytes.length);
  const record = { key, revision, value, fingerprint: bytes.toString('latin1', keyEnd, fingerprintEnd) };
  return valueStart === fingerprintEnd ? record : { ...record, expires: bytes.readDoubleBE(fingerprintEnd) };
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
