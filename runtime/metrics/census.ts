import { qualify } from '../errors/status-error.js';
import type { Logger } from '../logger.js';
import { prefixOf } from '../registry/collection.js';
import type { Scheme } from '../scheme.js';
import type { Storage } from '../storage/storage.js';
import { gauge, type Family } from './metrics.js';

/** Counting visits every key, so scrapes share a count for this long. */
const FRESH_MS = 60_000;
const SAMPLE_SIZE = 50;

async function count(scheme: Scheme, storage: Storage): Promise<Family[]> {
  const objects = gauge('apiserver_resource_objects', 'Stored objects.', 'group', 'resource');
  const byName = gauge('apiserver_storage_objects', 'Stored objects, by qualified resource.', 'resource');
  const sizes = gauge(
    'apiserver_resource_size_estimate_bytes',
    'Mean size of a sample of objects.',
    'group',
    'resource',
  );
  for (const { name: group, versions } of scheme.groups) {
    const stored = versions
      .flatMap(({ resources }) => resources)
      .filter(({ verbs }) => verbs.includes('watch'));
    for (const plural of new Set(stored.map((resource) => resource.plural))) {
      const prefix = prefixOf({ resource: { group, plural }, namespaced: false });
      const revision = await storage.revision();
      const total = await storage.count(prefix, { revision });
      const { records } = await storage.list(prefix, { revision, limit: SAMPLE_SIZE });
      const bytes = records.reduce((sum, { value }) => sum + value.length, 0);
      objects.at(group, plural).value = byName.at(qualify(plural, group)).value = total;
      sizes.at(group, plural).value = Math.round(bytes / Math.max(1, records.length));
    }
  }
  return [objects, byName, sizes];
}

/** Collects how much is stored. When storage fails, the other metrics matter most, and go out without these. */
export function census(scheme: Scheme, storage: Storage, logger: Logger): () => Promise<Family[]> {
  let last: { at: number; families: Promise<Family[]> } | undefined;
  function failed(error: unknown): Family[] {
    logger.error('could not count the stored objects', { error });
    return [];
  }
  return () => {
    const now = performance.now();
    if (!last || now - last.at > FRESH_MS) last = { at: now, families: count(scheme, storage).catch(failed) };
    return last.families;
  };
}
