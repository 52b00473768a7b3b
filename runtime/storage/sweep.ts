import type { Horizon, Sweep, Tables } from './tables.js';

/** Writes share a commit with a slice, and each removal may rewrite a page, so it is kept small. */
const SLICE_REVISIONS = 128;
const SLICE_BYTES = 4 * 1024 * 1024;

/**
 * The next slice of what compaction has made obsolete. Each write makes the version before it obsolete,
 * and a delete also itself and, unless it has been written again, its key. The slice outnumbers the
 * writes beside it, so that no load can outrun it.
 */
export function planSweep(tables: Tables, { compacted, swept }: Horizon, writes: number): Sweep {
  const revisions: number[] = [];
  const keys: string[] = [];
  const last = Math.min(compacted, swept + SLICE_REVISIONS + writes);
  let revision = swept;
  for (let bytes = 0; revision < last && bytes < SLICE_BYTES;) {
    const { key, deleted, previous, size } = tables.entry(++revision);
    bytes += size;
    if (previous > 0) revisions.push(previous);
    if (!deleted) continue;
    revisions.push(revision);
    if (tables.latest(key) === -revision) keys.push(key);
  }
  return { revisions, keys, horizon: { compacted, swept: revision } };
}
