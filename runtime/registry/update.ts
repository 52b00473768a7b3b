import * as field from '../errors/field.js';
import { conflict, invalid, notFound } from '../errors/status-error.js';
import { undoIdleTimes } from '../fields/entries.js';
import type { ApiObject, ObjectMeta } from '../meta/types.js';
import { removeDuplicateOwners, validateMetadataUpdate } from '../meta/validation.js';
import type { Content, Decision, StoredRecord } from '../storage/storage.js';
import { deepEqual } from '../values/json.js';
import { withClaims } from './claims.js';
import { invalidKindOf, keyOf, type Collection } from './collection.js';
import { encodeToFit, prepareCreate } from './create.js';
import { isHeld } from './delete.js';
import type { Update, Updated, WriteRequest } from './rest.js';
import type { Review } from './review.js';
import { sameContent } from './storage-codec.js';
import { contextOf, runSteps, type Strategy } from './strategy.js';
import { vet } from './vet.js';
import { write, type Outcome } from './write.js';

export const MODIFIED_MEANWHILE =
  'the object has been modified; please apply your changes to the latest version and try again';

export interface StoreUpdate extends Update {
  /** The kind's own strategy, or a subresource's. */
  readonly strategy: Strategy;
  readonly approve: Review['approve'];
}

export function checkUid(
  { resource }: Pick<Collection, 'resource'>,
  { name }: WriteRequest,
  key: string,
  old: ObjectMeta,
  uid?: string,
) {
  if (!uid || uid === old.uid) return;
  const why =
    `StorageError: invalid object, Code: 4, Key: ${key}, ResourceVersion: 0, AdditionalErrorMsg: ` +
    `Precondition failed: UID in precondition: ${uid}, UID in object meta: ${old.uid}`;
  throw conflict(resource, name, why);
}

function checkResourceVersion(
  { resource, policies }: Collection,
  name: string,
  sent: ObjectMeta,
  old: ObjectMeta,
) {
  const { resourceVersion = '0' } = sent;
  if (resourceVersion === old.resourceVersion) return;
  const refuse = (value: unknown, why: string) =>
    invalid({ ...resource, kind: resource.plural }, name, [
      field.invalid('metadata.resourceVersion', value, why),
    ]);
  if (!/^\d+$/.test(resourceVersion)) throw refuse(resourceVersion, 'must be an integer');
  const revision = Number(resourceVersion);
  if (revision !== 0 && revision !== Number(old.resourceVersion)) {
    throw conflict(resource, name, MODIFIED_MEANWHILE);
  }
  if (revision === 0 && !policies.unconditionalUpdate) throw refuse(0, 'must be specified for an update');
  sent.resourceVersion = old.resourceVersion;
}

/** Carries over the metadata that the server owns. A change that is left in place fails validation. */
function keepSystemMetadata(metadata: ObjectMeta, old: ObjectMeta): void {
  metadata.uid ??= old.uid;
  metadata.creationTimestamp = old.creationTimestamp;
  metadata.deletionTimestamp = old.deletionTimestamp ?? metadata.deletionTimestamp;
  metadata.deletionGracePeriodSeconds ??= old.deletionGracePeriodSeconds;
  metadata.selfLink = undefined;
}

async function prepareUpdate(
  collection: Collection,
  request: WriteRequest,
  { strategy, approve }: StoreUpdate,
  object: ApiObject,
  old: ApiObject,
): Promise<void> {
  const { kind, nameFormat, namespaced } = collection;
  const { name, warn } = request;
  const context = Object.assign(contextOf(collection, request), { old });
  checkResourceVersion(collection, name, object.metadata, old.metadata);
  object.metadata.generation = old.metadata.generation;
  removeDuplicateOwners(object.metadata).forEach(warn);
  await runSteps(strategy.prepareForUpdate, object, context);
  keepSystemMetadata(object.metadata, old.metadata);

  const rules = { nameFormat, namespaced, dialect: kind.dialect, group: kind.group };
  await vet(object, context, {
    strategy,
    checks: strategy.validateUpdate,
    metadataErrors: validateMetadataUpdate(object.metadata, old.metadata, rules),
    kind: invalidKindOf(collection, object),
    name,
    approve,
  });
}

async function isReleased(
  collection: Collection,
  request: WriteRequest,
  object: ApiObject,
): Promise<boolean> {
  const { deletionTimestamp, deletionGracePeriodSeconds } = object.metadata;
  return (
    Boolean(deletionTimestamp) && !deletionGracePeriodSeconds && !(await isHeld(collection, request, object))
  );
}

const claimsOf = ({ claims = [] }: Content) => claims.toSorted();

export async function updateObject(
  collection: Collection,
  request: WriteRequest,
  update: StoreUpdate,
): Promise<Updated> {
  const { codec, policies, resource } = collection;
  const mayCreate = update.ifMissing === 'policy' ? policies.createOnUpdate : update.ifMissing === 'create';
  let object: ApiObject | undefined;

  async function decide(record: StoredRecord | undefined): Promise<Outcome> {
    if (!record) {
      if (!mayCreate) throw notFound(resource, request.name);
      object = await update.produce(undefined);
      const content = await prepareCreate(collection, request, object, async (valid) => {
        await update.approveCreate?.();
        await update.approve(valid, undefined);
      });
      return { content, decision: content };
    }
    const old = await codec.decode(record);
    checkUid(collection, request, record.key, old.metadata, update.uid);
    object = await update.produce(old);
    await prepareUpdate(collection, request, update, object, old);
    undoIdleTimes(object, old);
    const content = await encodeToFit(collection, request, object);
    const same = object.metadata.generation === old.metadata.generation && sameContent(content, record);
    let decision: Decision =
      same && !record.stale && deepEqual(claimsOf(content), claimsOf(record)) ? 'keep' : content;
    if (await isReleased(collection, request, object)) decision = 'delete';
    return { content, decision };
  }

  const attempt = () => write(collection, keyOf(collection, request), request, decide);
  const { content, before, change } = await withClaims(collection, attempt, () => object);
  return { object: await codec.serve(content, (change?.current ?? before)?.revision ?? 0), created: !before };
}
