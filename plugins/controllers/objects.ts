import { perform, type Call } from '../../runtime/client/call.js';
import type { Client } from '../../runtime/client/client.js';
import { printJson } from '../../runtime/codecs/json.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { rootPathOf, type ObjectMeta } from '../../runtime/meta/types.js';
import type { Verb } from '../../runtime/model/model.js';
import { prefixOf } from '../../runtime/registry/collection.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { StoredRecord } from '../../runtime/storage/storage.js';
import { cached } from '../../runtime/values/lazy.js';
import { splitKey, storedObject } from '../stored/objects.js';

/** The name under which Kubernetes' controllers own the fields that they write. */
const MANAGER = 'kube-controller-manager';

export type Propagation = 'Background' | 'Foreground' | 'Orphan';

interface Served {
  readonly root: string;
  readonly plural: string;
  readonly verbs: readonly Verb[];
}

/** By the prefix of their keys, the preferred version first. */
function servedResources(scheme: Scheme): Map<string, Served[]> {
  const served = new Map<string, Served[]>();
  for (const version of scheme.groups.flatMap(({ versions }) => versions)) {
    for (const { plural, namespaced, verbs } of version.resources) {
      const prefix = prefixOf({ resource: { group: version.group, plural }, namespaced });
      cached(served, prefix, (): Served[] => []).push({ root: `/${rootPathOf(version)}`, plural, verbs });
    }
  }
  return served;
}

export const hasCode = (error: unknown, code: number): boolean =>
  error instanceof StatusError && error.code === code;

/** Writes objects of any kind, by their keys, as a client does. Each write names the state that it rests on. */
export class Objects {
  readonly #scheme: Scheme;
  readonly #client: Client;
  readonly #signal: AbortSignal;
  readonly #served: () => Map<string, Served[]>;

  constructor(scheme: Scheme, client: Client, signal: AbortSignal) {
    this.#scheme = scheme;
    this.#client = client;
    this.#signal = signal;
    this.#served = scheme.derive(() => servedResources(scheme));
  }

  /** `key` is an object's, or the prefix of a resource. */
  allows(key: string, verb: Verb): boolean {
    return this.#pathOf(key, verb) !== undefined;
  }

  call<Answer>(call: Call): Promise<Answer> {
    const fieldManager = call.method === 'GET' || call.method === 'DELETE' ? undefined : MANAGER;
    return perform(this.#client, { signal: this.#signal, ...call, query: { fieldManager, ...call.query } });
  }

  /** Throws a conflict if the object is no longer as `metadata` shows it. */
  async delete(key: string, { uid, resourceVersion }: ObjectMeta, propagationPolicy: Propagation) {
    const body = { propagationPolicy, preconditions: { uid, resourceVersion } };
    await this.#write(key, 'delete', { method: 'DELETE', body });
  }

  /** Changes nothing if the object is no longer as `record` shows it. */
  async edit(record: StoredRecord, lists: Pick<ObjectMeta, 'finalizers' | 'ownerReferences'>): Promise<void> {
    if (!this.allows(record.key, 'patch')) return this.#editStored(record, lists);
    const changes = Object.entries(lists).map(([name, list]) => [name, list.length > 0 ? list : null]);
    const body = { metadata: { ...Object.fromEntries(changes), resourceVersion: String(record.revision) } };
    await this.#write(record.key, 'patch', {
      method: 'PATCH',
      contentType: 'application/merge-patch+json',
      body,
    });
  }

  /** For a kind that no request can patch. The bytes keep the order that stores rely on. */
  async #editStored(record: StoredRecord, lists: Pick<ObjectMeta, 'finalizers' | 'ownerReferences'>) {
    const { apiVersion, kind, metadata, ...content } = storedObject(record);
    const changes = Object.entries(lists).map(([name, list]) => [name, list.length > 0 ? list : undefined]);
    Object.assign(metadata, Object.fromEntries(changes), { resourceVersion: undefined });
    const [head, rest] = [printJson({ apiVersion, kind, metadata }), printJson(content)];
    const value = Buffer.from(rest === '{}' ? head : `${head.slice(0, -1)},${rest.slice(1)}`);
    const { storage, now } = this.#scheme.backend;
    const { fingerprint, claims, expires } = record;
    const ttl = expires === undefined ? undefined : Math.max(1, Math.ceil((expires - now()) / 1000));
    await storage.guaranteedUpdate(record.key, async (current) =>
      current?.revision === record.revision ? { value, fingerprint, claims, ttl } : 'keep',
    );
  }

  async #write(key: string, verb: Verb, call: Omit<Call, 'path'>): Promise<void> {
    const path = this.#pathOf(key, verb);
    if (path === undefined) throw new Error(`no served resource can ${verb} ${key}`);
    try {
      await this.call({ ...call, path });
    } catch (error) {
      // A 404 can also be about the resource, the namespace, or whatever a hook looked for.
      if (!hasCode(error, 404) || (await this.#scheme.backend.storage.get(key))) throw error;
    }
  }

  #pathOf(key: string, verb: Verb): string | undefined {
    const { prefix, namespace, name } = splitKey(key);
    const served = this.#served()
      .get(prefix)
      ?.find(({ verbs }) => verbs.includes(verb));
    const scope = namespace && `/namespaces/${namespace}`;
    return served && `${served.root}${scope}/${served.plural}/${encodeURIComponent(name)}`;
  }
}
