import type { GroupResource } from '../../runtime/errors/status-error.js';
import type { Resource } from '../../runtime/meta/types.js';
import type { PluginContext } from '../../runtime/plugin.js';
import { prefixOf } from '../../runtime/registry/collection.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';
import { follow } from './follow.js';
import { storedObject, storedRecords } from './objects.js';
import type { Lag } from './lag.js';

/**
 * The objects of a namespace, or with none those of a cluster-scoped kind, in order of name. They are shared,
 * so change none. It gives the same array until one of them changes, which suits a WeakMap of derived data.
 */
type Mirror<T> = (namespace?: string) => readonly T[];

interface MirrorContext extends PluginContext {
  readonly scheme: Scheme;
  readonly storage: Storage;
  /** Is told how to wait until the mirror is current. */
  readonly waitFor?: (lag: Lag) => void;
}

const NONE: readonly never[] = [];

/** Keeps every object of a small resource in memory, without loading its kind. One that is not served has none. */
export async function mirror<T extends Resource>(
  context: MirrorContext,
  resource: GroupResource,
): Promise<Mirror<T>> {
  const { storage, scheme } = context;
  if (!scheme.isFixed(resource)) return () => NONE;
  const prefix = prefixOf({ resource, namespaced: true });
  const byNamespace = new Map<string, readonly T[]>();
  let failed = false;

  function put(record: StoredRecord, exists = true): void {
    const object = storedObject<T>(record);
    const { namespace = '', name = '' } = object.metadata;
    const objects = (byNamespace.get(namespace) ?? []).filter(({ metadata }) => metadata.name !== name);
    const next = objects.findIndex(({ metadata }) => (metadata.name ?? '') > name);
    if (exists) objects.splice(next < 0 ? objects.length : next, 0, object);
    if (objects.length > 0) byNamespace.set(namespace, objects);
    else byNamespace.delete(namespace);
  }

  const lag = await follow(storage, prefix, context, {
    async onReset(revision) {
      const records = await storedRecords(storage, prefix, revision);
      byNamespace.clear();
      for (const record of records) put(record);
    },
    onChange(_, current, previous) {
      if (current) put(current);
      else if (previous) put(previous, false);
    },
    onFailure: () => (failed = true),
  });
  context.waitFor?.(lag);
  return (namespace = '') => {
    if (failed) throw new Error(`admission no longer follows ${resource.plural}`);
    return byNamespace.get(namespace) ?? NONE;
  };
}
