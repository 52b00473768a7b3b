import { conflict, notFound } from '../errors/status-error.js';
import { timestamp, type ApiObject, type DeleteOptions } from '../meta/types.js';
import type { StoredRecord } from '../storage/storage.js';
import { keyOf, type Collection } from './collection.js';
import type { Deleted, WriteRequest } from './rest.js';
import { sameContent } from './storage-codec.js';
import { contextOf, runSteps, type DeleteContext } from './strategy.js';
import { write, type Outcome } from './write.js';

/** The finalizer by which each propagation policy tells the garbage collector its work. */
const POLICY_FINALIZERS = new Map([
  ['Orphan', 'orphan'],
  ['Foreground', 'foregroundDeletion'],
]);

const END_OF_TIME = Date.UTC(9999, 11, 31);

export function checkPreconditions(
  { kind }: Pick<Collection, 'kind'>,
  { metadata }: ApiObject,
  { preconditions = {} }: DeleteOptions,
) {
  const checks = [
    ['UID', preconditions.uid, metadata.uid, 'deleted and then recreated'],
    ['ResourceVersion', preconditions.resourceVersion, metadata.resourceVersion, 'modified'],
  ] as const;
  for (const [what, wanted, found, cause] of checks) {
    if (wanted === undefined || wanted === found) continue;
    const why = `the ${what} in the precondition (${wanted}) does not match the ${what} in record (${found}). The object might have been ${cause}`;
    throw conflict({ group: kind.group, plural: kind.kind }, metadata.name ?? '', why);
  }
}

/** A policy in the request replaces the one that the object's finalizers stand for, or else the kind's. */
function applyPropagation({ policies }: Collection, { metadata }: ApiObject, options: DeleteOptions): void {
  const { orphanDependents, propagationPolicy } = options;
  const hasPolicy = [...POLICY_FINALIZERS.values()].some((name) => metadata.finalizers?.includes(name));
  const fallback = policies.orphanByDefault && !hasPolicy ? 'Orphan' : undefined;
  const policy =
    orphanDependents === undefined
      ? (propagationPolicy ?? fallback)
      : orphanDependents
        ? 'Orphan'
        : 'Background';
  if (policy === undefined || policies.noDependents) return;
  const wanted = POLICY_FINALIZERS.get(policy);
  const unwanted = [...POLICY_FINALIZERS.values()].filter((name) => name !== wanted);
  metadata.finalizers = (metadata.finalizers ?? []).filter((name) => !unwanted.includes(name));
  if (wanted && !metadata.finalizers.includes(wanted)) metadata.finalizers.push(wanted);
}

/** Whether a deleted object has to stay for now. */
export async function isHeld(collection: Collection, request: WriteRequest, object: ApiObject) {
  if (object.metadata.finalizers?.length) return true;
  for (const holds of collection.strategy.holdsDeletion)
    if (await holds(object, contextOf(collection, request))) return true;
  return false;
}

/** Seconds that the object gets to finish, or nothing if its kind has no such thing. */
async function gracePeriodOf({ strategy }: Collection, object: ApiObject, context: DeleteContext) {
  const [decide] = strategy.gracePeriod;
  return decide && Math.max(await decide(object, context), 0);
}

async function markDeleted({ strategy }: Collection, object: ApiObject, context: DeleteContext, seconds = 0) {
  const { metadata } = object;
  metadata.deletionTimestamp = timestamp(Math.min(context.now() + seconds * 1000, END_OF_TIME));
  metadata.deletionGracePeriodSeconds = seconds;
  if (metadata.generation) metadata.generation++;
  await runSteps(strategy.prepareForDelete, object, context);
}

/** A later delete can bring the deadline forward, though not into the past, and never put it off. */
function shortenGrace({ metadata }: ApiObject, { options, now }: DeleteContext): void {
  const { deletionTimestamp = '', deletionGracePeriodSeconds: granted = 0 } = metadata;
  const { gracePeriodSeconds: asked = granted } = options;
  if (asked >= granted) return;
  const deadline = Date.parse(deletionTimestamp) - (granted - asked) * 1000;
  metadata.deletionTimestamp = timestamp(Math.max(deadline, now()));
  metadata.deletionGracePeriodSeconds = deadline < now() ? Math.min(asked, 1) : asked;
}

export async function deleteObject(
  collection: Collection,
  request: WriteRequest,
  given: DeleteOptions,
  admit: (old: ApiObject) => Promise<void>,
): Promise<Deleted> {
  const { codec, resource } = collection;
  const asked = given.gracePeriodSeconds === undefined ? undefined : Number(given.gracePeriodSeconds);
  const options = { ...given, gracePeriodSeconds: asked !== undefined && asked < 0 ? 1 : asked };
  const context = { ...contextOf(collection, request), options };
  const key = keyOf(collection, request);
  let lingers = false;

  async function decide(record: StoredRecord | undefined): Promise<Outcome> {
    if (!record) throw notFound(resource, request.name);
    const object = await codec.decode(record);
    const { metadata } = object;
    checkPreconditions(collection, object, options);
    await admit(object);
    applyPropagation(collection, object, options);
    const held = await isHeld(collection, request, object);
    const grace = metadata.deletionTimestamp
      ? metadata.deletionGracePeriodSeconds || undefined
      : await gracePeriodOf(collection, object, context);
    if (!held && grace === undefined) {
      lingers = false;
      return { content: record, decision: 'delete' };
    }
    if (metadata.deletionTimestamp) shortenGrace(object, context);
    else await markDeleted(collection, object, context, grace);
    lingers = held || Boolean(metadata.deletionGracePeriodSeconds);
    // Claims stay as they are, so that no other object can stand in the way of a delete.
    const content = { ...(await codec.encode(object)), claims: record.claims };
    return { content, decision: sameContent(content, record) ? 'keep' : content };
  }

  const { content, before, change } = await write(collection, key, request, decide);
  // An object with no grace left is marked first all the same, so that its last state shows the deletion.
  const removal =
    change?.current && !lingers ? await removeReleased(collection, request, change.current) : undefined;
  return { object: await codec.serve(content, (removal ?? change ?? before)?.revision ?? 0), gone: !lingers };
}

/** Removes a marked object, unless something has come to hold it, or another has taken its name. */
async function removeReleased(collection: Collection, request: WriteRequest, marked: StoredRecord) {
  const { storage, codec } = collection;
  const { uid } = (await codec.decode(marked)).metadata;
  return storage.guaranteedUpdate(marked.key, async (record) => {
    const object = record && (await codec.decode(record));
    return object && object.metadata.uid === uid && !(await isHeld(collection, request, object))
      ? 'delete'
      : 'keep';
  });
}
