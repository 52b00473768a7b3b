import type { StoredRecord } from './storage.js';
import type { Append, LogEntry } from './tables.js';

// A version is a header, then the key, the fingerprint and the value. These are the header's offsets.
const PREVIOUS = 0;
const KEY_LENGTH = 8;
const FINGERPRINT_LENGTH = 10;
const DELETED = 11;
const HEADER_BYTES = 12;

export function encodeVersion({ key, previous, record }: Append): Buffer {
  const keyLength = Buffer.byteLength(key);
  const fingerprint = record?.fingerprint ?? '';
  const valueStart = HEADER_BYTES + keyLength + fingerprint.length;
  const bytes = Buffer.allocUnsafe(valueStart + (record?.value.length ?? 0));
  bytes.writeDoubleBE(previous, PREVIOUS);
  bytes.writeUInt16BE(keyLength, KEY_LENGTH);
  bytes.writeUInt8(fingerprint.length, FINGERPRINT_LENGTH);
  bytes.writeUInt8(record ? 0 : 1, DELETED);
  bytes.write(key, HEADER_BYTES);
  bytes.write(fingerprint, HEADER_BYTES + keyLength, 'latin1');
  if (record) bytes.set(record.value, valueStart);
  return bytes;
}

export function decodeEntry(bytes: Buffer): LogEntry {
  const keyEnd = HEADER_BYTES + bytes.readUInt16BE(KEY_LENGTH);
  return {
    key: bytes.toString('utf8', HEADER_BYTES, keyEnd),
    previous: bytes.readDoubleBE(PREVIOUS),
    deleted: bytes.readUInt8(DELETED) === 1,
    size: bytes.length - keyEnd - bytes.readUInt8(FINGERPRINT_LENGTH),
  };
}

/** Copies the value, since lmdb reuses `bytes` for its next read. */
export function decodeRecord(bytes: Buffer, key: string, revision: number): StoredRecord {
  const keyEnd = HEADER_BYTES + bytes.readUInt16BE(KEY_LENGTH);
  const valueStart = keyEnd + bytes.readUInt8(FINGERPRINT_LENGTH);
  const value = Buffer.allocUnsafe(bytes.length - valueStart);
  bytes.copy(value, 0, valueStart, bytes.length);
  return { key, revision, value, fingerprint: bytes.toString('latin1', keyEnd, valueStart) };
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
