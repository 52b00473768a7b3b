// Writes the default roles and bindings straight to storage, all in one flush, and without loading a kind.
import { parseStoredJson, printJson } from '../../../runtime/codecs/json.js';
import { timestamp } from '../../../runtime/meta/types.js';
import type { Scheme } from '../../../runtime/scheme.js';
import type { Content, Storage, StoredRecord } from '../../../runtime/storage/storage.js';
import { deepEqual } from '../../../runtime/values/json.js';
import { gatherRules } from '../../controllers/cluster-role-aggregation.js';
import { storedRecords } from '../../stored/objects.js';
import { defaultObjects, LADDER } from './defaults/objects.js';
import { isKindRole, kindRoles } from './kind-roles.js';
import { keyOfObject, RBAC_KEYS, servedKinds, storageKey, type RbacObject } from './objects.js';
import { created, isProtected, reconciled } from './reconcile.js';

type Objects = Map<string, RbacObject>;

/** No schema has this fingerprint, so a read puts the object through today's. */
const encode = (object: RbacObject): Content => ({
  value: Buffer.from(printJson(object)),
  fingerprint: 'rbac-defaults',
});

// Only roles and bindings are stored under these keys.
const decode = ({ value }: StoredRecord) => parseStoredJson(value.toString()) as RbacObject;

/** Does the aggregation controller's work ahead of it, so that these roles are whole once the server is ready. */
function fillLadder(objects: Objects): void {
  for (const key of LADDER.map((name) => storageKey('ClusterRole', '', name))) {
    const target = objects.get(key);
    if (!target?.aggregationRule) continue;
    const keys = [...objects.keys()].sort();
    const roles = keys
      .flatMap((each) => objects.get(each) ?? [])
      .filter(({ kind }) => kind === 'ClusterRole');
    const rules = gatherRules(target, roles);
    objects.set(key, { ...target, rules: rules.length > 0 ? rules : undefined });
  }
}

/** Every object as it should be. */
function plan(stored: Objects, wanted: readonly RbacObject[], time: string): Objects {
  const objects = new Map(stored);
  const wantedKeys = new Set(wanted.map(keyOfObject));
  for (const [key, object] of stored)
    if (isKindRole(object) && !isProtected(object) && !wantedKeys.has(key)) objects.delete(key);
  for (const object of wanted) {
    const key = keyOfObject(object);
    const old = stored.get(key);
    if (old && isProtected(old)) continue;
    objects.set(
      key,
      old && deepEqual(old.roleRef, object.roleRef) ? reconciled(old, object) : created(object, time),
    );
  }
  fillLadder(objects);
  return objects;
}

/** A client that has written to the key meanwhile has the last word. */
async function write(storage: Storage, key: string, object: RbacObject, seen?: number): Promise<void> {
  await storage.guaranteedUpdate(key, async (record) =>
    record?.revision === seen ? encode(object) : 'keep',
  );
}

export async function bootstrapRoles(scheme: Scheme): Promise<void> {
  const { storage, now } = scheme.backend;
  const served = servedKinds(scheme);
  const wanted = [...defaultObjects(), ...kindRoles(scheme)].filter(({ kind }) => served.has(kind));
  const keys = new Set(wanted.map(keyOfObject));
  const clusterRoles = storageKey('ClusterRole', '', '');
  const records = (await storedRecords(storage, RBAC_KEYS, await storage.revision())).filter(
    ({ key }) => keys.has(key) || (served.has('ClusterRole') && key.startsWith(clusterRoles)),
  );
  const revisions = new Map(records.map(({ key, revision }) => [key, revision]));
  const stored = new Map(records.map((record) => [record.key, decode(record)]));
  const planned = plan(stored, wanted, timestamp(now()));

  // A binding to another role is made anew, as a roleRef never changes.
  const gone = records.filter(({ key }) => planned.get(key)?.metadata.uid !== stored.get(key)?.metadata.uid);
  await Promise.all(gone.map(({ key, revision }) => storage.delete(key, revision)));
  for (const { key } of gone) revisions.delete(key);
  const changed = [...planned].filter(([key, object]) => !deepEqual(object, stored.get(key)));
  await Promise.all(changed.map(([key, object]) => write(storage, key, object, revisions.get(key))));
}
