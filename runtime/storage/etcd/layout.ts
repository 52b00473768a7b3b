// Where records lie in etcd, and in what form: format 1.
import type { ICompare, IKeyValue } from 'etcd3';
import { UserError } from '../../errors/user-error.js';
import type { Content } from '../storage.js';
import type { Version } from '../tables.js';
import type { Cluster } from './cluster.js';

const FORMAT = 1;
const REGISTRY = '/registry/';
/** Holds the keys that are not below `/registry/`. No group begins with a dot. */
const OTHER = '.other';
const NEWLINE = 10;

type Header = [fingerprint: string, expires?: number, claims?: readonly string[]];

export const isInRegistry = (key: string): boolean =>
  key.startsWith(REGISTRY) && key[REGISTRY.length] !== '.';

/** A line of JSON, and then the value. */
export function encodeRecord({ fingerprint, claims, value }: Content, expires: number | undefined): Buffer {
  const header: Header = claims?.length
    ? [fingerprint, expires ?? 0, claims]
    : expires
      ? [fingerprint, expires]
      : [fingerprint];
  return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), value]);
}

/** Copies the value, which would keep the whole of etcd's message alive. */
export function decodeRecord(key: string, revision: number, bytes: Buffer): Version {
  const end = bytes.indexOf(NEWLINE);
  // Only `encodeRecord` writes these bytes.
  const [fingerprint, expires, claims] = JSON.parse(bytes.toString('utf8', 0, end)) as Header;
  if (typeof fingerprint !== 'string') throw new TypeError('it has no fingerprint');
  // A copy from Node's pool would keep 8 KiB alive.
  const value = Buffer.allocUnsafeSlow(bytes.length - end - 1);
  bytes.copy(value, 0, end + 1);
  const record = { key, revision, value, fingerprint };
  return expires || claims ? { ...record, ...(expires && { expires }), ...(claims && { claims }) } : record;
}

/** One store's part of etcd. Its revisions are etcd's plus an offset, which only a restore sets. */
export class Layout {
  /** With a final slash. */
  readonly #root: string;
  #offset = 0;
  /** The store has no earlier revision. */
  origin = 0;
  readonly all: { readonly key: Buffer; readonly range_end: Buffer };
  readonly formatKey: Buffer;
  /** Every write that takes a claim also writes this key, on condition that nobody else has. */
  readonly claimsKey: Buffer;
  /** Written only so that the watch has something to report. */
  readonly fenceKey: Buffer;

  private constructor(prefix: string) {
    this.#root = `${prefix.replace(/\/+$/, '')}/`;
    this.all = { key: Buffer.from(this.#root), range_end: Buffer.from(`${this.#root.slice(0, -1)}0`) };
    this.formatKey = Buffer.from(`${this.#root}.format`);
    this.claimsKey = Buffer.from(`${this.#root}.claims`);
    this.fenceKey = Buffer.from(`${this.#root}.fence`);
  }

  /** Takes an empty prefix, or one that holds this format. With `startAt`, only an empty one. */
  static async establish(cluster: Cluster, prefix: string, startAt?: number): Promise<Layout> {
    const layout = new Layout(prefix);
    const refusal = (fault: string) => new UserError(`the prefix ${prefix} in etcd ${fault}`);
    const read = async () =>
      (await cluster.read((etcd, o) => etcd.kv.range({ key: layout.formatKey }, o))).kvs[0];
    let marker = await read();
    const taken = !marker && (await layout.#take(cluster, startAt ?? 0));
    if (startAt !== undefined && !taken) throw refusal('is not empty; choose another with --etcd-prefix');
    marker ??= await read();
    const [, format, offset] = /^(\d+) (\d+)$/.exec(marker?.value.toString() ?? '') ?? [];
    if (!marker || !format)
      throw refusal('holds keys that kindsmith did not write; choose another with --etcd-prefix');
    if (Number(format) !== FORMAT)
      throw refusal(`is in format ${format}, and this release reads format ${FORMAT}; use a newer kindsmith`);
    layout.#offset = Number(offset);
    layout.origin = layout.revisionOf(marker.mod_revision);
    return layout;
  }

  async #take(cluster: Cluster, offset: number): Promise<boolean> {
    const { succeeded } = await cluster.write((etcd, options) =>
      etcd.kv.txn(
        {
          compare: [{ ...this.all, target: 'Create', result: 'Equal', create_revision: 0 }],
          success: [{ request_put: { key: this.formatKey, value: Buffer.from(`${FORMAT} ${offset}`) } }],
        },
        options,
      ),
    );
    return succeeded;
  }

  revisionOf(etcdRevision: string): number {
    return Number(etcdRevision) + this.#offset;
  }

  /** Zero, which stands for a missing key, stays zero. */
  etcdRevision(revision: number): number {
    return revision && revision - this.#offset;
  }

  standsAt(key: Buffer, revision: number): ICompare {
    return { key, target: 'Mod', result: 'Equal', mod_revision: this.etcdRevision(revision) };
  }

  /** Keeps a write out of a prefix that has been wiped, or given to another store. */
  get isIntact(): ICompare {
    return this.standsAt(this.formatKey, this.origin);
  }

  etcdKey(key: string): Buffer {
    return Buffer.from(this.#root + (isInRegistry(key) ? key.slice(REGISTRY.length) : OTHER + key));
  }

  /** Nothing for a key that is no record's. */
  keyOf({ key }: IKeyValue): string | undefined {
    const rest = key.toString('utf8', this.all.key.length);
    if (!rest.startsWith('.')) return REGISTRY + rest;
    return rest.startsWith(OTHER) ? rest.slice(OTHER.length) : undefined;
  }

  /** Throws for a value that something else has written. */
  recordOf(key: string, { mod_revision, value }: IKeyValue): Version {
    try {
      return decodeRecord(key, this.revisionOf(mod_revision), value);
    } catch (cause) {
      throw new Error(`etcd's key ${String(this.etcdKey(key))} was not written by kindsmith`, { cause });
    }
  }
}
