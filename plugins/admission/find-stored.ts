import type { GroupResource } from '../../runtime/errors/status-error.js';
import { pathSegment } from '../../runtime/meta/names.js';
import type { Resource } from '../../runtime/meta/types.js';
import { keyOf } from '../../runtime/registry/collection.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { storedObject } from '../stored/objects.js';

/** A copy of an object as it is stored now. The name may be one that nothing has validated yet. */
export async function findStored<T extends Resource>(
  storage: Storage,
  resource: GroupResource,
  name: string,
  namespace = '',
): Promise<T | undefined> {
  if (!name || name.length > 253 || pathSegment(name).length > 0) return undefined;
  const record = await storage.get(keyOf({ resource, namespaced: true }, { namespace, name }));
  return record && storedObject<T>(record);
}
