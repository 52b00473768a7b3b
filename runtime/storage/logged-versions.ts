import { SLICE_BYTES, type Versions } from './history.js';
import type { Change, ChangeBatch } from './storage.js';
import type { Link, Tables } from './tables.js';

const SLICE_REVISIONS = 1024;

/** The versions in tables where every revision is one write. */
export function loggedVersions(tables: Tables): Versions {
  function rewind(_key: string, latest: Link, revision: number): Link {
    let link = latest;
    while (Math.abs(link) > revision) link = tables.entry(Math.abs(link)).previous;
    return link;
  }

  function changes(prefix: string, after: number, until: number): ChangeBatch {
    const found: Change[] = [];
    const last = Math.min(until, after + SLICE_REVISIONS);
    let revision = Math.max(after, 1);
    for (let bytes = 0; revision < last && bytes < SLICE_BYTES;) {
      const { key, deleted, previous: link, size } = tables.entry(++revision);
      bytes += size;
      if (!key.startsWith(prefix)) continue;
      const current = deleted ? undefined : tables.record(key, revision);
      const previous = link > 0 ? tables.record(key, link) : undefined;
      bytes += previous?.value.length ?? 0;
      found.push({ key, revision, current, previous });
    }
    return { changes: found, revision };
  }

  return {
    latest: tables.latest.bind(tables),
    scan: tables.scan.bind(tables),
    record: tables.record.bind(tables),
    rewind,
    changes,
  };
}
