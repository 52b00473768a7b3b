import { randomInt, randomUUID } from 'node:crypto';
import * as field from '../errors/field.js';
import { alreadyExists, badRequest, StatusError } from '../errors/status-error.js';
import { timestamp, type ApiObject } from '../meta/types.js';
import { removeDuplicateOwners, validateMetadata } from '../meta/validation.js';
import { isStorable, MAX_KEY_BYTES } from '../storage/keys.js';
import { StorageError, type Content } from '../storage/storage.js';
import { deepCopy } from '../values/json.js';
import { checkClaims, withClaims } from './claims.js';
import { invalidKindOf, keyOf, prefixOf, type Collection } from './collection.js';
import type { Address, WriteRequest } from './rest.js';
import type { Review } from './review.js';
import type { ServedObject } from './served-object.js';
import { contextOf, runSteps } from './strategy.js';
import { vet } from './vet.js';

// No vowels and no digits that look like them, so that a suffix never spells a word.
const SUFFIX_ALPHABET = 'bcdfghjklmnpqrstvwxz2456789';
const SUFFIX_LENGTH = 5;
const MAX_GENERATED_LENGTH = 63;
const NAME_ATTEMPTS = 8;

export function generateName(prefix: string): string {
  const suffix = Array.from(
    { length: SUFFIX_LENGTH },
    () => SUFFIX_ALPHABET[randomInt(SUFFIX_ALPHABET.length)],
  );
  return prefix.slice(0, MAX_GENERATED_LENGTH - SUFFIX_LENGTH) + suffix.join('');
}

/** An object that is too large goes without its managed fields, unless an apply depends on them. */
export async function encodeToFit(
  { codec }: Collection,
  { applies }: WriteRequest,
  object: ApiObject,
): Promise<Content> {
  try {
    return await codec.encode(object);
  } catch (error) {
    if (applies || !(error instanceof StatusError && error.reason === 'RequestEntityTooLarge')) throw error;
    return codec.encode({ ...object, metadata: { ...object.metadata, managedFields: undefined } });
  }
}

/** Whether a valid name makes a key, and the one that the request is for. */
function checkPlace(collection: Collection, request: WriteRequest, address: Address): field.FieldError[] {
  const { name, namespace } = address;
  if (namespace !== request.namespace || name !== (request.name || name))
    throw new Error(`a hook of ${collection.kind.kind} moved an object away from the address of its request`);
  const prefix = prefixOf(collection, namespace);
  if (isStorable(prefix + name)) return [];
  const room = MAX_KEY_BYTES - Buffer.byteLength(prefix);
  return Buffer.byteLength(name) > room
    ? [field.tooLong('metadata.name', room)]
    : [field.invalid('metadata.name', name, 'may not contain NUL')];
}

/** Takes a new object through its strategy, and returns what to store. */
export async function prepareCreate(
  collection: Collection,
  request: WriteRequest,
  object: ApiObject,
  approve: Review['approve'],
): Promise<Content> {
  const { strategy, kind, nameFormat, namespaced } = collection;
  const { warn } = request;
  const context = contextOf(collection, request);
  const { metadata } = object;
  metadata.uid = randomUUID();
  metadata.creationTimestamp = timestamp(collection.now());
  metadata.deletionTimestamp = metadata.deletionGracePeriodSeconds = metadata.selfLink = undefined;
  removeDuplicateOwners(object.metadata).forEach(warn);
  await runSteps(strategy.prepareForCreate, object, context);

  const { name = '', namespace = '' } = object.metadata;
  const rules = { nameFormat, namespaced, dialect: kind.dialect, group: kind.group };
  const errors = validateMetadata(object.metadata, rules);
  await vet(object, context, {
    strategy,
    checks: strategy.validate,
    metadataErrors: errors.length > 0 ? errors : checkPlace(collection, request, { name, namespace }),
    kind: invalidKindOf(collection, object),
    name,
    approve,
  });
  return encodeToFit(collection, request, object);
}

/** Resolves with nothing if the name is taken. */
async function insert(
  collection: Collection,
  request: WriteRequest,
  object: ApiObject,
  approve: Review['approve'],
) {
  const { storage, codec } = collection;
  const content = await prepareCreate(collection, request, object, approve);
  const key = keyOf(collection, { namespace: request.namespace, name: object.metadata.name ?? '' });
  if (request.dryRun) {
    if (await storage.get(key)) return undefined;
    await checkClaims(collection, key, content);
    return codec.serve(content, 0);
  }
  if (Number(object.metadata.resourceVersion) > 0) {
    throw badRequest('resourceVersion should not be set on objects to be created');
  }
  request.checkDeadline?.();
  try {
    return await codec.serve(content, (await storage.create(key, content)).revision);
  } catch (error) {
    if (error instanceof StorageError && error.code === 'KeyExists') return undefined;
    throw error;
  }
}

/** Each attempt starts from the client's object. */
const insertClaiming: typeof insert = (collection, request, object, approve) => {
  let copy: ApiObject | undefined;
  const attempt = () => insert(collection, request, (copy = deepCopy(object)), approve);
  return withClaims(collection, attempt, () => copy);
};

/** Says so if the object that has the name is on its way out. */
async function nameTaken(collection: Collection, address: Address): Promise<StatusError> {
  const error = alreadyExists(collection.resource, address.name);
  const record = await collection.storage.get(keyOf(collection, address));
  if (
    record?.value.includes('"deletionTimestamp"') &&
    (await collection.codec.decode(record)).metadata.deletionTimestamp
  )
    error.message = `object is being deleted: ${error.message}`;
  return error;
}

export async function createObject(
  collection: Collection,
  request: WriteRequest,
  object: ApiObject,
  approve: Review['approve'],
): Promise<ServedObject> {
  const prefix = object.metadata.name ? undefined : object.metadata.generateName;
  for (let attempt = 1; ; attempt++) {
    const candidate = prefix ? deepCopy(object) : object;
    if (prefix) candidate.metadata.name = generateName(prefix);
    const created = await (collection.claims ? insertClaiming : insert)(
      collection,
      request,
      candidate,
      approve,
    );
    if (created) return created;
    if (!prefix || attempt === NAME_ATTEMPTS)
      throw await nameTaken(collection, {
        namespace: request.namespace,
        name: candidate.metadata.name ?? '',
      });
  }
}
