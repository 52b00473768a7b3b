// Reads that go to etcd itself: the first load, and revisions older than the cache.
import type { IKeyValue, IRangeRequest } from 'etcd3';
import { rangeOf } from '../keys.js';
import type { ListRange, Page, Snapshot } from '../storage.js';
import { PATIENCE_MS, type Cluster } from './cluster.js';
import type { Layout } from './layout.js';

/** etcd counts all that is left for each page, so pages grow while their values are small. */
const FIRST_PAGE_KEYS = 100;
const MAX_PAGE_KEYS = 10_000;
const PAGE_BYTES = 4 * 1024 * 1024;

const keyAfter = (key: Buffer) => Buffer.concat([key, Buffer.of(0)]);

const read = (cluster: Cluster, request: IRangeRequest) =>
  cluster.read((etcd, options) => etcd.kv.range(request, options), PATIENCE_MS);

/** All of a range, as it stood when the first page was read. */
export async function* pagesOf(
  cluster: Cluster,
  range: IRangeRequest,
): AsyncGenerator<{ revision: string; entries: IKeyValue[] }> {
  let { key } = range;
  let revision: string | undefined;
  for (let limit = FIRST_PAGE_KEYS; ;) {
    const { header, kvs: entries, more } = await read(cluster, { ...range, key, revision, limit });
    yield { revision: (revision ??= header.revision), entries };
    const last = entries.at(-1);
    if (!more || !last) return;
    key = keyAfter(last.key);
    const bytes = entries.reduce((sum, { value }) => sum + value.length, 0);
    limit = bytes < PAGE_BYTES ? Math.min(limit * 2, MAX_PAGE_KEYS) : Math.ceil(limit / 2);
  }
}

function requestFor(
  layout: Layout,
  prefix: string,
  { revision, after }: Snapshot,
): IRangeRequest | undefined {
  const range = rangeOf(prefix, after);
  if (!range) return undefined;
  const end = layout.etcdKey(prefix);
  // "0" is the character that follows the slash.
  end.write('0', end.length - 1);
  return {
    key: keyAfter(layout.etcdKey(range.after)),
    range_end: end,
    revision: layout.etcdRevision(revision),
  };
}

export async function listInEtcd(
  cluster: Cluster,
  layout: Layout,
  prefix: string,
  range: ListRange,
): Promise<Page> {
  const request = requestFor(layout, prefix, range);
  if (!request) return { records: [] };
  const limit = Math.max(1, Math.min(range.limit ?? Infinity, 5 * FIRST_PAGE_KEYS));
  const { kvs, more } = await read(cluster, { ...request, limit });
  const wanted = range.keys && new Set(range.keys);
  const keys = kvs.map((entry) => layout.keyOf(entry));
  const records = kvs.flatMap((entry, index) => {
    const key = keys[index];
    return key !== undefined && wanted?.has(key) !== false ? [layout.recordOf(key, entry)] : [];
  });
  return more ? { records, next: keys.at(-1) } : { records };
}

export async function countInEtcd(
  cluster: Cluster,
  layout: Layout,
  prefix: string,
  snapshot: Snapshot,
): Promise<number> {
  const request = requestFor(layout, prefix, snapshot);
  return request ? Number((await read(cluster, { ...request, count_only: true })).count) : 0;
}
