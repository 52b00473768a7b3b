// A backup is a gzip stream of a signature line and frames: the head, one for each record, and the end.
import { createHash } from 'node:crypto';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Content } from '../../runtime/storage/storage.js';
import { isObject, type JsonObject } from '../../runtime/values/json.js';

const FORMAT = 1;
const SIGNATURE = /^kindsmith backup (\d{4})\n$/;
const SIGNATURE_LINE = Buffer.from(`kindsmith backup ${String(FORMAT).padStart(4, '0')}\n`);
const LENGTHS_BYTES = 8;
/** More than the largest object with the most claims. */
const MAX_FRAME_BYTES = 64 * 1024 * 1024;

/** `ttl` is what remained of the record's time to live. */
export interface BackedUp extends Content {
  readonly key: string;
}

export interface Head {
  readonly revision: number;
  /** When it was taken, in RFC 3339. */
  readonly time: string;
}

export interface Summary extends Head {
  readonly count: number;
}

/** Two lengths, then facts in JSON, then a value. */
function frame(facts: object, value: Buffer = Buffer.alloc(0)): Buffer[] {
  const json = Buffer.from(JSON.stringify(facts));
  const lengths = Buffer.alloc(LENGTHS_BYTES);
  lengths.writeUInt32BE(json.length, 0);
  lengths.writeUInt32BE(value.length, 4);
  return [lengths, json, value];
}

/** The bytes to compress. The end is written only if every slice came. */
export async function* encodeBackup(
  head: Head,
  slices: AsyncIterable<readonly BackedUp[]>,
): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  function counted(parts: Buffer[]): Buffer {
    const bytes = Buffer.concat(parts);
    hash.update(bytes);
    return bytes;
  }
  let count = 0;
  yield counted([SIGNATURE_LINE, ...frame(head)]);
  for await (const records of slices) {
    count += records.length;
    yield counted(
      records.flatMap(({ key, fingerprint, ttl, claims, value }) =>
        frame({ key, fingerprint, ttl, claims }, value),
      ),
    );
  }
  yield Buffer.concat(frame({ count, sha256: hash.digest('hex') }));
}

const damaged = (how: string) => new UserError(`it is damaged: ${how}`);

/** Gives the bytes of a stream in pieces of the length asked for, or fewer at its end. */
function takerOf(chunks: AsyncIterator<Buffer>): (length: number) => Promise<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  return async (length) => {
    const parts = [rest];
    for (let size = rest.length; size < length;) {
      const step = await chunks.next();
      if (step.done) break;
      parts.push(step.value);
      size += step.value.length;
    }
    const bytes = parts.length > 1 ? Buffer.concat(parts) : rest;
    rest = bytes.subarray(length);
    return bytes.subarray(0, length);
  };
}

function checkSignature(line: Buffer): void {
  const format = Number(SIGNATURE.exec(line.toString('latin1'))?.[1]);
  if (!format) throw new UserError('it is not a kindsmith backup');
  if (format > FORMAT)
    throw new UserError(
      `it has format ${format}, and this kindsmith reads format ${FORMAT}: upgrade kindsmith`,
    );
}

function factsIn(json: Buffer): JsonObject {
  try {
    const facts: unknown = JSON.parse(json.toString());
    if (isObject(facts)) return facts;
  } catch {
    // Told below.
  }
  throw damaged('a frame cannot be read');
}

function recordOf({ key, fingerprint, ttl, claims = [] }: JsonObject, value: Buffer): BackedUp {
  const isSound =
    typeof key === 'string' &&
    typeof fingerprint === 'string' &&
    (ttl === undefined || typeof ttl === 'number') &&
    Array.isArray(claims) &&
    claims.every((claim) => typeof claim === 'string');
  if (!isSound) throw damaged('a record cannot be read');
  return { key, value, fingerprint, ttl, claims };
}

/** Hands over each record of the decompressed bytes. Only once it resolves are they known to be sound, and all. */
export async function decodeBackup(
  chunks: AsyncIterable<Buffer>,
  visit: (record: BackedUp) => Promise<void> | void,
): Promise<Summary> {
  const take = takerOf(chunks[Symbol.asyncIterator]());
  const signature = await take(SIGNATURE_LINE.length);
  checkSignature(signature);
  const hash = createHash('sha256').update(signature);

  async function exactly(length: number): Promise<Buffer> {
    if (length > MAX_FRAME_BYTES) throw damaged('a frame is too long');
    const bytes = await take(length);
    if (bytes.length < length) throw new UserError('it is cut short');
    return bytes;
  }
  async function nextFrame() {
    const lengths = await exactly(LENGTHS_BYTES);
    const json = await exactly(lengths.readUInt32BE(0));
    const [facts, value] = [factsIn(json), await exactly(lengths.readUInt32BE(4))];
    if (facts.sha256 === undefined) hash.update(lengths).update(json).update(value);
    return { facts, value };
  }

  const { revision, time } = (await nextFrame()).facts;
  if (typeof revision !== 'number' || typeof time !== 'string') throw damaged('its head cannot be read');
  for (let count = 0; ; count++) {
    const { facts, value } = await nextFrame();
    if (facts.sha256 === undefined) {
      await visit(recordOf(facts, value));
      continue;
    }
    if (facts.count !== count || facts.sha256 !== hash.digest('hex'))
      throw damaged('its count or its digest does not match');
    if ((await take(1)).length > 0) throw damaged('something follows its end');
    return { revision, time, count };
  }
}
