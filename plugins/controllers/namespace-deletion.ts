import type { Namespace } from '../../generated/core/v1/types.js';
import { pause } from '../../runtime/client/call.js';
import type { Change, StoredRecord } from '../../runtime/storage/storage.js';
import { deepEqual } from '../../runtime/values/json.js';
import { NAMESPACES } from '../bootstrap/system-namespaces.js';
import type { Controller, ControllerContext } from './controller.js';
import type { Observer } from '../stored/feed.js';
import { policyOf } from './garbage-collector.js';
import { conditionsFor, Remains } from './namespace-conditions.js';
import { hasCode } from './objects.js';
import { deleteRemoteContent } from './remote-content.js';
import { isDeleting, lingers, readStored, slicesOf, splitKey, storedObject } from '../stored/objects.js';
import { forEachAtOnce, WorkQueue } from './work-queue.js';

export const NAMESPACE_KEYS = '/registry/core/namespaces/';
const POD_KEYS = '/registry/core/pods/';
const FINALIZER = 'kubernetes';
const NAMESPACES_AT_ONCE = 8;

/** A pass reads all that is left, so the next one waits a millisecond for every so many objects. */
const OBJECTS_PER_MILLISECOND = 20;

/** As conditions spell it: `pods.`, `jobs.batch`. */
function resourceOf(prefix: string): string {
  const [, , group, plural] = prefix.split('/');
  return `${plural}.${group === 'core' ? '' : group}`;
}

class NamespaceDeleter implements Observer {
  readonly #context: ControllerContext;
  readonly #queue: WorkQueue;
  readonly #active = new Set<string>();
  /** Deleted, and left alone until the timer ends. */
  readonly #delayed = new Map<string, NodeJS.Timeout>();
  /** Each resource that has had an object in any namespace, whether or not it is served now. */
  readonly #prefixes = new Set<string>();

  constructor(context: ControllerContext) {
    this.#context = context;
    this.#queue = new WorkQueue(context, (name) => this.#sync(name), NAMESPACES_AT_ONCE);
  }

  reset(): void {
    this.#active.clear();
    this.#delayed.forEach(clearTimeout);
    this.#delayed.clear();
  }

  observe({ key, current, previous }: Change): void {
    const { prefix, namespace, name } = splitKey(key);
    if (namespace) {
      if (!previous) this.#prefixes.add(prefix);
      if (!this.#active.has(namespace)) this.#queue.add(namespace);
    } else if (prefix === NAMESPACE_KEYS) {
      if (current && !isDeleting(current)) return void this.#active.add(name);
      const wasActive = this.#active.delete(name);
      const { namespaceDelayMs: delay } = this.#context;
      if (!current) this.#endDelay(name);
      else if (wasActive && delay)
        this.#delayed.set(name, setTimeout(() => this.#endDelay(name), delay).unref());
      else this.#queue.add(name);
    }
  }

  #endDelay(name: string): void {
    clearTimeout(this.#delayed.get(name));
    this.#delayed.delete(name);
    this.#queue.add(name);
  }

  async #sync(name: string): Promise<void> {
    const { feed, storage } = this.#context;
    await feed.reach();
    if (this.#active.has(name) || this.#delayed.has(name)) return;
    const namespace = await readStored<Namespace>(storage, NAMESPACE_KEYS + name);
    if (!namespace) return this.#removeStrays(name);
    if (!namespace.metadata.deletionTimestamp) return;
    await feed.reach(Number(namespace.metadata.resourceVersion));
    return namespace.spec?.finalizers?.includes(FINALIZER)
      ? this.#terminate(name, namespace)
      : this.#finishRemoval(namespace);
  }

  async #terminate(name: string, namespace: Namespace): Promise<void> {
    const { signal } = this.#context;
    const remains = new Remains();
    // Pods go first, so that none runs on without the policies and secrets that it was given.
    await this.#empty(POD_KEYS, namespace, remains);
    if (remains.count > 0 && remains.failures.size === 0) {
      // Kubernetes' conditions say nothing of the pods that it waits for.
      await this.#report(namespace, new Remains());
      return pause(remains.count / OBJECTS_PER_MILLISECOND, signal);
    }
    if (remains.count === 0)
      for (const prefix of this.#prefixes) await this.#empty(prefix, namespace, remains);
    const local = remains.count;
    await deleteRemoteContent(this.#context, name, remains, () => this.#confirm(name, namespace));
    const reported = await this.#report(namespace, remains);
    const [trouble] = [...remains.failures.values(), ...remains.undiscovered];
    if (trouble) throw new Error(trouble);
    // No event tells when another server's objects have gone.
    if (remains.count > local) throw new Error(`an aggregated API still has objects in ${name}`);
    if (remains.count === 0) await this.#finalize(reported);
    else await pause(remains.count / OBJECTS_PER_MILLISECOND, signal);
  }

  /** Throws unless the name still stands for this namespace, or still for none. What was listed before is its. */
  async #confirm(name: string, namespace: Namespace | undefined): Promise<void> {
    this.#context.signal.throwIfAborted();
    const now = await readStored(this.#context.storage, NAMESPACE_KEYS + name);
    if (now?.metadata.uid !== namespace?.metadata.uid) throw new Error(`the namespace ${name} was replaced`);
  }

  async #empty(prefix: string, namespace: Namespace, remains: Remains): Promise<void> {
    const { storage, signal } = this.#context;
    const { name = '' } = namespace.metadata;
    const resource = resourceOf(prefix);
    for await (const records of slicesOf(storage, `${prefix}${name}/`)) {
      if (records.length === 0) continue;
      await this.#confirm(name, namespace);
      await forEachAtOnce(records, async (record) => {
        signal.throwIfAborted();
        await this.#delete(record).catch((error: unknown) => remains.fail(resource, error));
        const left = await readStored(storage, record.key);
        if (left) remains.add(resource, left.metadata);
      });
    }
  }

  async #delete(record: StoredRecord): Promise<void> {
    const { objects, storage } = this.#context;
    // No request can reach such an object, and it would be back in the next namespace of this name.
    if (!objects.allows(record.key, 'delete'))
      return void (await storage.delete(record.key, record.revision));
    const { metadata } = storedObject(record);
    if (lingers(metadata) && !policyOf(metadata)) return;
    try {
      await objects.delete(record.key, metadata, 'Background');
    } catch (error) {
      const now = hasCode(error, 409) ? await storage.get(record.key) : record;
      if (now?.revision === record.revision) throw error;
      // An object that is written all the time must not outrun the deletion.
      if (now) await objects.delete(record.key, { uid: metadata.uid }, 'Background');
    }
  }

  /** A create that was admitted in time can be stored after its namespace has gone. Nothing could release it. */
  async #removeStrays(name: string): Promise<void> {
    const { storage, namespacesRequired } = this.#context;
    if (!namespacesRequired) return;
    for (const prefix of this.#prefixes) {
      for await (const records of slicesOf(storage, `${prefix}${name}/`)) {
        if (records.length > 0) await this.#confirm(name, undefined);
        await Promise.all(records.map(({ key, revision }) => storage.delete(key, revision)));
      }
    }
  }

  async #report(namespace: Namespace, remains: Remains): Promise<Namespace> {
    const { objects, scheme } = this.#context;
    const former = namespace.status?.conditions ?? [];
    const conditions = conditionsFor(remains, former, scheme.backend.now());
    if (deepEqual(conditions, former)) return namespace;
    const body = { ...namespace, status: { ...namespace.status, conditions } };
    return objects.call({ method: 'PUT', path: `${pathOf(namespace)}/status`, body });
  }

  async #finalize(namespace: Namespace): Promise<void> {
    const finalizers = namespace.spec?.finalizers?.filter((name) => name !== FINALIZER);
    const body = { ...namespace, spec: { finalizers } };
    await this.#context.objects.call({ method: 'PUT', path: `${pathOf(namespace)}/finalize`, body });
  }

  /** A crash can come between the write that releases a namespace and its removal. */
  async #finishRemoval({ metadata, spec }: Namespace): Promise<void> {
    if (spec?.finalizers?.length || lingers(metadata)) return;
    await this.#context.objects.delete(NAMESPACE_KEYS + metadata.name, metadata, 'Background');
  }
}

const pathOf = ({ metadata }: Namespace) => `/api/v1/namespaces/${metadata.name}`;

export const namespaceDeletion: Controller = {
  needs: [NAMESPACES],
  start: (context) => context.feed.subscribe(new NamespaceDeleter(context)),
};
