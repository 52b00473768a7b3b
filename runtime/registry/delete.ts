import { conflict, notFound } from '../errors/status-error.js';
import { timestamp, type ApiObject, type DeleteOptions } from '../meta/types.js';
import type { StoredRecord } from '../storage/storage.js';
import { keyOf, type Collection } from './collection.js';
import type { Deleted, WriteRequest } from './rest.js';
import { sameContent } from './storage-codec.js';
import { contextOf, runSteps } from './strategy.js';
import { write, type Outcome } from './write.js';

/** The finalizer by which each propagation policy tells the garbage collector its work. */
const POLICY_FINALIZERS = new Map([
  ['Orphan', 'orphan'],
  ['Foreground', 'foregroundDeletion'],
]);

function checkPreconditions(
  { kind }: Collection,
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

/** A policy in the request replaces the one that the object's finalizers stand for. */
function applyPropagation(
  { metadata }: ApiObject,
  { orphanDependents, propagationPolicy }: DeleteOptions,
): void {
  const policy =
    orphanDependents === undefined ? propagationPolicy : orphanDependents ? 'Orphan' : 'Background';
  if (policy === undefined) return;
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

async function markDeleted(collection: Collection, request: WriteRequest, object: ApiObject) {
  const { metadata } = object;
  if (metadata.deletionTimestamp) return;
  metadata.deletionTimestamp = timestamp(collection.now());
  metadata.deletionGracePeriodSeconds = 0;
  if (metadata.generation) metadata.generation++;
  await runSteps(collection.strategy.prepareForDelete, object, contextOf(collection, request));
}

export async function deleteObject(
  collection: Collection,
  request: WriteRequest,
  options: DeleteOptions,
  admit: (old: ApiObject) => Promise<void>,
): Promise<Deleted> {
  const { codec, resource } = collection;

  async function decide(record: StoredRecord | undefined): Promise<Outcome> {
    if (!record) throw notFound(resource, request.name);
    const object = await codec.decode(record);
    checkPreconditions(collection, object, options);
    await admit(object);
    applyPropagation(object, options);
    if (!(await isHeld(collection, request, object))) return { content: record, decision: 'delete' };
    await markDeleted(collection, request, object);
    const content = await codec.encode(object);
    return { content, decision: sameContent(content, record) ? 'keep' : content };
  }

  const { content, decision, before, change } = await write(
    collection,
    keyOf(collection, request),
    request.dryRun,
    decide,
  );
  return {
    object: await codec.serve(content, (change ?? before)?.revision ?? 0),
    gone: decision === 'delete',
  };
}
