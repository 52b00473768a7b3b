import { parseStoredJson, printJson } from '../codecs/json.js';
import { StatusError } from '../errors/status-error.js';
import type { Kind } from '../kind.js';
import type { ApiObject } from '../meta/types.js';
import type { Content, StoredRecord } from '../storage/storage.js';
import { digest } from '../values/digest.js';
import { deepEqual, type Awaitable } from '../values/json.js';
import { openingOf, ServedObject } from './served-object.js';
import type { Versions } from './versions.js';

const MAX_STORED_BYTES = 3 * 1024 * 1024;
/** So that an object of any size can be marked as deleted, and then be released. */
const ROOM_FOR_DELETION = 4096;
const METADATA = '"metadata":{';
const CLOSING_BRACE = 0x7d;
const LABELS = Buffer.from(`${METADATA}"labels":`);

type ClaimsOf = (stored: ApiObject) => Promise<string[]>;

/**
 * Turns objects of one served version into stored bytes and back. The bytes begin with `apiVersion`,
 * `kind`, `metadata` and its `labels`, in that order, so that a read can splice in the resource version,
 * and a selector find the labels, without parsing the rest.
 */
export class StorageCodec {
  readonly #kind: Kind;
  readonly #versions: Versions;
  readonly #fingerprint: string;
  readonly #opening: string;
  /** Where `"metadata"` starts in bytes with today's fingerprint. */
  readonly #metadataAt: number;
  readonly #servesStoredBytes: boolean;
  readonly #ttl: number | undefined;
  readonly #claimsOf: ClaimsOf | undefined;

  constructor(kind: Kind, versions: Versions, ttl?: number, claimsOf?: ClaimsOf) {
    this.#claimsOf = claimsOf;
    this.#ttl = ttl;
    const { stored } = versions;
    this.#kind = kind;
    this.#versions = versions;
    this.#fingerprint = digest([stored.apiVersion, stored.kind, stored.fingerprint]);
    this.#opening = openingOf(kind);
    this.#metadataAt = openingOf(stored).length;
    this.#servesStoredBytes = versions.looksStored(kind);
  }

  async encode(object: ApiObject): Promise<Content> {
    const written = await this.#versions.toWritten(object);
    const { apiVersion, kind, metadata, ...content } = written;
    const ordered = { labels: undefined, ...metadata, resourceVersion: undefined };
    // Printed apart, because in one object a key such as "1" would come before all others.
    const head = printJson({ apiVersion, kind, metadata: ordered });
    const rest = printJson(content);
    const value = Buffer.from(rest === '{}' ? head : `${head.slice(0, -1)},${rest.slice(1)}`);
    if (value.length > MAX_STORED_BYTES + (metadata.deletionTimestamp ? ROOM_FOR_DELETION : 0)) {
      const message = `Request entity too large: the object would take ${value.length} bytes, and the limit is ${MAX_STORED_BYTES}`;
      throw new StatusError('RequestEntityTooLarge', message);
    }
    const claims = this.#claimsOf && (await this.#claimsOf(written));
    return { value, fingerprint: this.#fingerprint, ttl: this.#ttl, claims };
  }

  /** The same object in today's storage version and schema, or nothing if it is in those already. */
  async upgrade(content: Content): Promise<Content | undefined> {
    if (content.fingerprint === this.#fingerprint) return undefined;
    const versions = this.#versions;
    return this.encode(
      versions.hasConverter ? this.#inOwnVersion(content, 0) : await versions.upgrade(parse(content)),
    );
  }

  /** A revision of zero leaves the resource version out. */
  serve(content: Content, revision: number): Awaitable<ServedObject> {
    if (!this.#isReady(content)) return this.#convert(content, revision);
    const head = revision > 0 ? `${METADATA}"resourceVersion":"${revision}",` : METADATA;
    return new ServedObject(
      this.#opening,
      head,
      content.value.subarray(this.#metadataAt + METADATA.length),
      revision,
    );
  }

  /** Where conversion is a call to another server, makes one call for all the records that need it. */
  async convertAhead(records: readonly StoredRecord[]): Promise<Map<StoredRecord, ServedObject | undefined>> {
    const pending = records.filter((record) => !this.#isReady(record));
    const objects = pending.map((record) => this.#inOwnVersion(record, record.revision));
    const served = (await this.#versions.convertAll(objects, this.#kind)).map((each) =>
      ServedObject.of(each),
    );
    return new Map(pending.map((record, index) => [record, served[index]]));
  }

  /** An object that nobody else holds. */
  async decode(record: StoredRecord): Promise<ApiObject> {
    return (await this.serve(record, record.revision)).object;
  }

  labelsOf(content: Content): Record<string, string> | undefined {
    const { value } = content;
    if (content.fingerprint !== this.#fingerprint) return parse(content).metadata.labels;
    const start = this.#metadataAt + LABELS.length;
    for (let at = 0; at < LABELS.length; at++)
      if (value[this.#metadataAt + at] !== LABELS[at]) return undefined;
    try {
      return JSON.parse(value.toString('utf8', start, value.indexOf(CLOSING_BRACE, start) + 1)) as Record<
        string,
        string
      >;
    } catch {
      // A valid label holds no brace, but a hook that runs after validation can write one.
      return parse(content).metadata.labels;
    }
  }

  #isReady(content: Content): boolean {
    return this.#servesStoredBytes && content.fingerprint === this.#fingerprint;
  }

  /** The object in the version that it was stored in, under today's schema for that version. */
  #inOwnVersion(content: Content, revision: number): ApiObject {
    const object = parseAt(content, revision);
    if (content.fingerprint === this.#fingerprint) return object;
    object.kind = this.#kind.kind;
    this.#versions.kindOf(object.apiVersion)?.normalize(object);
    return object;
  }

  async #convert(content: Content, revision: number): Promise<ServedObject> {
    const versions = this.#versions;
    let object = versions.hasConverter ? this.#inOwnVersion(content, revision) : parseAt(content, revision);
    if (!versions.hasConverter && content.fingerprint !== this.#fingerprint)
      object = await versions.upgrade(object);
    return ServedObject.of(await versions.convert(object, this.#kind));
  }
}

// Only `encode` writes these bytes.
const parse = ({ value }: Content) => parseStoredJson(value.toString()) as ApiObject;

function parseAt(content: Content, revision: number): ApiObject {
  const object = parse(content);
  if (revision > 0) object.metadata.resourceVersion = String(revision);
  return object;
}

function sumOf({ value }: Content): number {
  let sum = 0;
  for (let at = value.length; at-- > 0;) sum += value[at] ?? 0;
  return sum;
}

/** Whether two values hold the same object. The order of keys changes neither their length nor the sum of their bytes. */
export function sameContent(a: Content, b: Content): boolean {
  if (a.value.length !== b.value.length) return false;
  return a.value.equals(b.value) || (sumOf(a) === sumOf(b) && deepEqual(parse(a), parse(b)));
}
