import type { ObjectMeta, OwnerReference } from '../../runtime/meta/types.js';
import { prefixOf } from '../../runtime/registry/collection.js';
import type { Change, StoredRecord } from '../../runtime/storage/storage.js';
import { storeOf } from '../stored/store-of.js';
import type { Controller, ControllerContext } from './controller.js';
import type { Observer } from '../stored/feed.js';
import type { Propagation } from './objects.js';
import { OwnerIndex } from './owner-index.js';
import { lingers, readStored, splitKey, storedObject } from '../stored/objects.js';
import { WorkQueue } from './work-queue.js';

const OWNER_REFERENCES = Buffer.from('"ownerReferences"');
const DELETION_TIMESTAMP = Buffer.from('"deletionTimestamp"');
const FINALIZERS = { Orphan: 'orphan', Foreground: 'foregroundDeletion' } as const;

type Policy = keyof typeof FINALIZERS;

/** An owner is `unknown` if it cannot be looked for, and has a policy while that is being carried out. */
type Standing = 'present' | 'unknown' | 'gone' | Policy;

/** The policy that an object's finalizers ask for. */
export function policyOf({ finalizers }: ObjectMeta): Policy | undefined {
  return (['Orphan', 'Foreground'] as const).find((policy) => finalizers?.includes(FINALIZERS[policy]));
}

const policyUnderWay = (metadata: ObjectMeta) =>
  metadata.deletionTimestamp ? policyOf(metadata) : undefined;

const spell = (namespace: string, { apiVersion, kind, name }: OwnerReference) =>
  `${namespace} ${apiVersion} ${kind} ${name}`;

/** The index says where to look. What is deleted is decided from storage alone. */
class GarbageCollector implements Observer {
  readonly #context: ControllerContext;
  readonly #queue: WorkQueue;
  #index = new OwnerIndex();
  /** By UID, the deleted owners that wait for their dependents. */
  readonly #departing = new Map<string, { key: string; policy: Policy }>();
  /** The keys whose fate may change with the kinds that are served. */
  readonly #undecided = new Set<string>();

  constructor(context: ControllerContext) {
    this.#context = context;
    this.#queue = new WorkQueue(context, (key) => this.#sync(key));
    context.scheme.onChange(() => {
      for (const key of this.#undecided) this.#queue.add(key);
      for (const { key } of this.#departing.values()) this.#queue.add(key);
      this.#undecided.clear();
    }, context.signal);
  }

  reset(): void {
    this.#index = new OwnerIndex();
    this.#departing.clear();
    this.#undecided.clear();
  }

  observe({ key, current, previous }: Change): void {
    const matters = current?.value.includes(OWNER_REFERENCES) || current?.value.includes(DELETION_TIMESTAMP);
    if (!matters && this.#index.isEmpty && this.#departing.size === 0) return;
    if (!current && previous) this.#noteRemoval(key, storedObject(previous).metadata);
    const metadata = current && matters ? storedObject(current).metadata : {};
    const { uid = '', ownerReferences: owners = [] } = metadata;
    const dependent =
      owners.length > 0 ? { key, namespace: splitKey(key).namespace, uid, owners } : undefined;
    for (const owner of this.#index.put(key, dependent)?.owners ?? []) {
      const departing = this.#departing.get(owner.uid);
      if (departing) this.#queue.add(departing.key);
    }
    const policy = policyUnderWay(metadata);
    if (policy !== this.#departing.get(uid)?.policy) {
      if (policy) this.#departing.set(uid, { key, policy });
      else this.#departing.delete(uid);
      this.#addDependentsOf(uid);
    }
    if (dependent || policy) this.#queue.add(key);
  }

  #noteRemoval(key: string, { uid = '' }: ObjectMeta): void {
    this.#departing.delete(uid);
    this.#undecided.delete(key);
    const family = this.#index.familyOf(uid);
    if (family) family.ownerIsGone = true;
    this.#addDependentsOf(uid);
  }

  #addDependentsOf(uid: string): void {
    for (const { key } of this.#index.familyOf(uid)?.dependents ?? []) this.#queue.add(key);
  }

  /** Whether each owner is known to be there. If one goes, its dependents are queued again. */
  #isSettled(key: string): boolean {
    const dependent = this.#index.at(key);
    if (!dependent || this.#departing.has(dependent.uid)) return false;
    return dependent.owners.every((owner) => {
      const family = this.#index.familyOf(owner.uid);
      if (family?.ownerIsGone || this.#departing.has(owner.uid)) return false;
      return family?.confirmed === spell(dependent.namespace, owner);
    });
  }

  async #sync(key: string): Promise<void> {
    const { feed, storage } = this.#context;
    await feed.reach();
    if (this.#isSettled(key)) return;
    const record = await storage.get(key);
    if (!record) return;
    const { metadata } = storedObject(record);
    // A write of this pass queues the key again.
    if (await this.#followOwners(record, metadata)) return;
    const policy = policyUnderWay(metadata);
    if (policy) await this.#release(record, metadata, policy);
  }

  /** Drops the references that no longer count, or deletes an object that has no others. Says if it wrote. */
  async #followOwners(record: StoredRecord, metadata: ObjectMeta): Promise<boolean> {
    const { objects } = this.#context;
    const { key } = record;
    const { ownerReferences: owners = [], uid = '' } = metadata;
    if (owners.length === 0) return false;
    const standings = await Promise.all(owners.map((owner) => this.#standingOf(owner, key)));
    const spared = standings.some((standing) => standing !== 'gone' && standing !== 'Foreground');
    if (spared || lingers(metadata)) {
      const dropped: Standing[] = lingers(metadata) ? ['Orphan'] : ['Orphan', 'Foreground'];
      // Owners that have gone are forgotten only for one that is known to be there.
      if (!lingers(metadata) && standings.some((each) => each === 'present' || each === 'Orphan'))
        dropped.push('gone');
      const kept = owners.filter((_, at) => !dropped.includes(standings[at] ?? 'present'));
      if (kept.length < owners.length) await objects.edit(record, { ownerReferences: kept });
      return kept.length < owners.length;
    }
    if (!objects.allows(key, 'delete')) {
      this.#undecided.add(key);
      return false;
    }
    const passesOn = standings.includes('Foreground') && (await this.#hasDependents(uid, record));
    const propagation: Propagation = passesOn ? 'Foreground' : (policyOf(metadata) ?? 'Background');
    await objects.delete(key, metadata, propagation);
    return true;
  }

  async #hasDependents(uid: string, { revision }: StoredRecord): Promise<boolean> {
    await this.#context.feed.reach(revision);
    return this.#index.familyOf(uid) !== undefined;
  }

  async #standingOf(owner: OwnerReference, dependentKey: string): Promise<Standing> {
    const { namespace } = splitKey(dependentKey);
    const family = this.#index.familyOf(owner.uid);
    const place = await this.#locate(owner, namespace);
    // An object of the cluster cannot name an owner in a namespace.
    if (place === 'out of scope') return 'unknown';
    if (family?.ownerIsGone) return 'gone';
    // An owner waits for all that name its UID, even if they have its name or version wrong.
    const departing = this.#departing.get(owner.uid)?.key;
    const key = departing && ['', namespace].includes(splitKey(departing).namespace) ? departing : place;
    if (key === undefined) {
      this.#undecided.add(dependentKey);
      return 'unknown';
    }
    const found = await readStored(this.#context.storage, key);
    if (found?.metadata.uid !== owner.uid) return 'gone';
    if (family && key === place) family.confirmed = spell(namespace, owner);
    return policyUnderWay(found.metadata) ?? 'present';
  }

  /** The key that an owner would have, unless this server stores no such kind. */
  async #locate({ apiVersion, kind, name, uid }: OwnerReference, namespace: string) {
    const { scheme, storage } = this.#context;
    const [version = '', group = ''] = apiVersion.split('/').reverse();
    const resource = scheme.find({ group, version })?.resources.find((each) => each.kind === kind);
    if (!resource) return undefined;
    const { plural, namespaced } = resource;
    if (namespaced && !namespace) return 'out of scope';
    const usual = prefixOf({ resource: { group, plural }, namespaced }, namespace) + name;
    if (this.#index.familyOf(uid)?.ownerIsGone || (await storage.get(usual))) return usual;
    // Only the kind's own code knows whether it is a view of another's objects, or is not stored at all.
    const store = await storeOf(scheme, resource);
    return store && prefixOf(store.collection, namespace) + name;
  }

  /** Lets a deleted owner go, once its dependents no longer need it. */
  async #release(record: StoredRecord, metadata: ObjectMeta, policy: Policy): Promise<void> {
    const { feed, objects, storage } = this.#context;
    const { key } = record;
    await feed.reach(record.revision);
    if (!objects.allows(key, 'delete') || this.#isAwaited(key, metadata.uid ?? '', policy)) return;
    const finalizers = metadata.finalizers?.filter((name) => name !== FINALIZERS[policy]);
    await objects.edit(record, { finalizers });
    if (objects.allows(key, 'patch')) return;
    const left = (await readStored(storage, key))?.metadata;
    if (left && left.uid === metadata.uid && !lingers(left)) await objects.delete(key, left, 'Background');
  }

  #isAwaited(key: string, uid: string, policy: Policy): boolean {
    const { namespace } = splitKey(key);
    const cycle = this.#waitingFor(uid);
    for (const dependent of this.#index.familyOf(uid)?.dependents ?? []) {
      if (namespace && dependent.namespace !== namespace) continue;
      if (policy === 'Orphan') return true;
      const blocks = dependent.owners.some((owner) => owner.uid === uid && owner.blockOwnerDeletion);
      if (blocks && !cycle.has(dependent.uid) && this.#context.objects.allows(dependent.key, 'delete'))
        return true;
    }
    return false;
  }

  /** An object, and the owners above it that wait for it. To wait for one of those would be for ever. */
  #waitingFor(uid: string): Set<string> {
    const found = new Set([uid]);
    for (const each of found) {
      for (const owner of this.#index.withUid(each)?.owners ?? [])
        if (owner.blockOwnerDeletion && this.#departing.get(owner.uid)?.policy === 'Foreground')
          found.add(owner.uid);
    }
    return found;
  }
}

export const garbageCollector: Controller = {
  needs: [],
  start: (context) => context.feed.subscribe(new GarbageCollector(context)),
};
