// The stored FlowSchemas and priority levels, and the server's own among them.
import { randomUUID } from 'node:crypto';
import type {
  FlowSchemaSpec,
  PriorityLevelConfigurationSpec,
} from '../../generated/definitions/io.k8s.api.flowcontrol.v1/types.js';
import type {
  FlowSchema,
  PriorityLevelConfiguration,
} from '../../generated/flowcontrol.apiserver.k8s.io/v1/types.js';
import { timestamp } from '../../runtime/meta/types.js';
import { isObject, type JsonObject } from '../../runtime/values/json.js';

export const GROUP_VERSION = { group: 'flowcontrol.apiserver.k8s.io', version: 'v1' };
export const API_VERSION = 'flowcontrol.apiserver.k8s.io/v1';
export const AUTO_UPDATE = 'apf.kubernetes.io/autoupdate-spec';

/** The field managers of specs, and of the Dangling condition. */
export const PRODUCER = 'api-priority-and-fairness-config-producer-v1';
export const CONSUMER = 'api-priority-and-fairness-config-consumer-v1';

export interface Stored {
  readonly schemas: Map<string, FlowSchema>;
  readonly levels: Map<string, PriorityLevelConfiguration>;
}

/** One of the two kinds, with the specs of the server's own objects by name. */
export interface Sort<Spec = FlowSchemaSpec | PriorityLevelConfigurationSpec> {
  readonly kind: string;
  readonly plural: string;
  readonly mandatory: ReadonlyMap<string, Spec>;
  /** The mandatory ones too. */
  readonly defaults: ReadonlyMap<string, Spec>;
}

export interface Sorts {
  readonly schemas: Sort<FlowSchemaSpec>;
  readonly levels: Sort<PriorityLevelConfigurationSpec>;
}

export function danglingCondition(level: string, exists: boolean, now: number) {
  const ending = exists ? 'and it exists' : 'but there is no such object';
  return {
    type: 'Dangling',
    status: exists ? 'False' : 'True',
    lastTransitionTime: timestamp(now),
    reason: exists ? 'Found' : 'NotFound',
    message: `This FlowSchema references the PriorityLevelConfiguration object named "${level}" ${ending}`,
  };
}

/** As `managedFields` spells them. Every list in a spec is atomic, and a schema's reference is never absent. */
function fieldsOf(object: JsonObject): JsonObject {
  const entries = Object.entries(object).map(([key, value]) => [
    `f:${key}`,
    isObject(value) ? { ...(key !== 'priorityLevelConfiguration' && { '.': {} }), ...fieldsOf(value) } : {},
  ]);
  return Object.fromEntries(entries);
}

/** A default object, just as a create would store it. Making it here saves each first start from loading both kinds. */
export function defaultObject({ kind, defaults }: Sort, name: string, now: number): JsonObject {
  const spec = defaults.get(name) ?? { type: '' };
  const time = timestamp(now);
  const annotations = { [AUTO_UPDATE]: 'true' };
  const entry = (manager: string, operation: string, fieldsV1: JsonObject) => ({
    manager,
    operation,
    apiVersion: API_VERSION,
    time,
    fieldsType: 'FieldsV1',
    fieldsV1,
  });
  const managedFields: JsonObject[] = [
    entry(PRODUCER, 'Update', { 'f:metadata': fieldsOf({ annotations }), 'f:spec': fieldsOf(spec) }),
  ];
  const status: JsonObject = {};
  if ('priorityLevelConfiguration' in spec) {
    const condition = danglingCondition(spec.priorityLevelConfiguration.name, true, now);
    const owned = { 'f:conditions': { 'k:{"type":"Dangling"}': { '.': {}, ...fieldsOf(condition) } } };
    managedFields.unshift({ ...entry(CONSUMER, 'Apply', { 'f:status': owned }), subresource: 'status' });
    status.conditions = [condition];
  }
  const metadata = {
    name,
    uid: randomUUID(),
    generation: 1,
    creationTimestamp: time,
    annotations,
    managedFields,
  };
  return { kind, apiVersion: API_VERSION, metadata, spec, status };
}
