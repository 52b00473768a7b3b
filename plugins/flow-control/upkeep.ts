// The writes by which the server keeps its flow-control objects in order.
import { text } from 'node:stream/consumers';
import type {
  FlowSchema,
  PriorityLevelConfiguration,
} from '../../generated/flowcontrol.apiserver.k8s.io/v1/types.js';
import type { Client, ClientRequest } from '../../runtime/client/client.js';
import { keyOf } from '../../runtime/registry/collection.js';
import { StorageError, type Storage } from '../../runtime/storage/storage.js';
import { deepEqual } from '../../runtime/values/json.js';
import {
  API_VERSION,
  AUTO_UPDATE,
  CONSUMER,
  danglingCondition,
  defaultObject,
  GROUP_VERSION,
  PRODUCER,
  type Sort,
  type Sorts,
  type Stored,
} from './objects.js';

type FlowObject = FlowSchema | PriorityLevelConfiguration;

/** A write that loses a race is dropped: the next round sees the winner. */
async function write(client: Client, method: ClientRequest['method'], path: string, content: object) {
  const headers = {
    'content-type': method === 'PATCH' ? 'application/apply-patch+yaml' : 'application/json',
  };
  const { status, body } = await client.send({
    method,
    path: `/apis/${API_VERSION}/${path}`,
    headers,
    body: JSON.stringify(content),
  });
  const answer = await text(body);
  if (status >= 300 && status !== 404 && status !== 409) throw new Error(answer);
}

async function create(storage: Storage, sort: Sort, name: string, now: number) {
  const key = keyOf(
    { resource: { ...GROUP_VERSION, plural: sort.plural }, namespaced: false },
    { namespace: '', name },
  );
  // No schema has this fingerprint, so the object is read as one of an older schema would be.
  const content = { value: Buffer.from(JSON.stringify(defaultObject(sort, name, now))), fingerprint: '' };
  try {
    await storage.create(key, content);
  } catch (error) {
    if (!(error instanceof StorageError && error.code === 'KeyExists')) throw error;
  }
}

/** The annotation says. Without it, a spec is the server's until someone changes it. */
function isServers({ metadata: { annotations, generation } }: FlowObject): boolean {
  const said = annotations?.[AUTO_UPDATE] ?? '';
  return /^(1|t|true)$/i.test(said) || (!/^(0|f|false)$/i.test(said) && generation === 1);
}

async function restore(client: Client, sort: Sort, name: string, object: FlowObject) {
  const { metadata } = object;
  const said = metadata.annotations?.[AUTO_UPDATE];
  const standard = sort.defaults.get(name);
  if (!standard) {
    const preconditions = { uid: metadata.uid, resourceVersion: metadata.resourceVersion };
    if (said === 'true' && !metadata.deletionTimestamp)
      await write(client, 'DELETE', `${sort.plural}/${name}`, { preconditions });
    return;
  }
  // Validation guards the specs of mandatory objects, and leaves the exempt level's shares to the administrator.
  const isMandatory = sort.mandatory.has(name);
  const isOwn = isMandatory || isServers(object);
  const spec = isOwn && !isMandatory ? standard : object.spec;
  if (said === String(isOwn) && deepEqual(spec, object.spec)) return;
  const annotations = { ...metadata.annotations, [AUTO_UPDATE]: String(isOwn) };
  await write(client, 'PUT', `${sort.plural}/${name}?fieldManager=${PRODUCER}`, {
    ...object,
    metadata: { ...metadata, annotations },
    spec,
  });
}

/** Makes the default objects that are missing, restores those that are the server's, and deletes former ones. */
export async function keepDefaults(
  storage: Storage,
  client: Client,
  sorts: Sorts,
  { schemas, levels }: Stored,
  now: number,
): Promise<void> {
  const keep = (sort: Sort, objects: ReadonlyMap<string, FlowObject>) => [
    ...[...sort.defaults.keys()]
      .filter((name) => !objects.has(name))
      .map((name) => create(storage, sort, name, now)),
    ...[...objects].map(([name, object]) => restore(client, sort, name, object)),
  ];
  await Promise.all([...keep(sorts.levels, levels), ...keep(sorts.schemas, schemas)]);
}

/** Says in each schema's status whether its level exists. */
export async function markDangling(client: Client, { schemas, levels }: Stored, now: number): Promise<void> {
  for (const [name, { spec, status }] of schemas) {
    const level = spec?.priorityLevelConfiguration.name ?? '';
    const wanted = danglingCondition(level, levels.has(level), now);
    const current = status?.conditions?.find(({ type }) => type === wanted.type);
    if (
      current?.status === wanted.status &&
      current.reason === wanted.reason &&
      current.message === wanted.message
    )
      continue;
    await write(client, 'PATCH', `flowschemas/${name}/status?fieldManager=${CONSUMER}&force=true`, {
      apiVersion: API_VERSION,
      kind: 'FlowSchema',
      metadata: { name },
      status: { conditions: [wanted] },
    });
  }
}
