import { Store } from '../../runtime/registry/store.js';
import type { ResourceRegistration, Scheme } from '../../runtime/scheme.js';

/** Loads a resource's kind. A virtual one has no store. */
export async function storeOf(scheme: Scheme, resource: ResourceRegistration): Promise<Store | undefined> {
  const endpoint = (await scheme.install(resource)).routes[0]?.handler.endpoint;
  return endpoint instanceof Store ? endpoint : undefined;
}
