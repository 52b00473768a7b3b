import { SERVER_USER } from './client/in-process.js';
import { noSuchPath, StatusError } from './errors/status-error.js';
import type { ApiObject, GroupVersion, Resource } from './meta/types.js';
import type { Address } from './registry/rest.js';
import { Store } from './registry/store.js';
import type { Scheme } from './scheme.js';
import { deepCopy } from './values/json.js';

/** The name under which Kubernetes' server owns the fields that it writes itself. */
const MANAGER = 'kube-apiserver';

export interface ResourceName extends GroupVersion {
  readonly plural: string;
}

/** The server's own way to one resource: through strategies and admission, but not through the network. */
export interface Loopback<T extends Resource> {
  /** Resolves with nothing if there is no such object. */
  find(address: Partial<Address>): Promise<T | undefined>;
  create(object: T): Promise<T>;
}

/** `T` is the generated type of the resource's objects. */
export function loopback<T extends Resource>(scheme: Scheme, name: ResourceName): Loopback<T> {
  async function store(): Promise<Store> {
    const endpoint = (await scheme.service(name, name.plural))?.routes[0]?.handler.endpoint;
    if (endpoint instanceof Store) return endpoint;
    throw noSuchPath();
  }
  const typed = (object: ApiObject) => object as T;

  return {
    async find({ namespace = '', name = '' }) {
      try {
        return typed((await (await store()).get({ namespace, name })).object);
      } catch (error) {
        if (error instanceof StatusError && error.reason === 'NotFound') return undefined;
        throw error;
      }
    },
    async create(object) {
      const target = await store();
      const request = {
        namespace: object.metadata.namespace ?? '',
        name: '',
        user: SERVER_USER,
        dryRun: false,
        manager: MANAGER,
        warn() {},
      };
      return typed((await target.create(request, await target.decode(deepCopy(object)))).object);
    },
  };
}
