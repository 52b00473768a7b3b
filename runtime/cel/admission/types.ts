// The static types of `request` and `namespaceObject`.
import { getOwn } from '../../values/json.js';
import { BOOL, DYN, INT, listOf, mapOf, objectType, STRING, TIMESTAMP, type Type } from '../types.js';

const struct = (name: string, texts: readonly string[], others: Readonly<Record<string, Type>> = {}): Type =>
  objectType(`kubernetes.${name}`, (field) => (texts.includes(field) ? STRING : getOwn(others, field)));

const KIND = struct('GroupVersionKind', ['group', 'version', 'kind']);
const RESOURCE = struct('GroupVersionResource', ['group', 'version', 'resource']);

export const REQUEST = struct(
  'AdmissionRequest',
  ['subResource', 'requestSubResource', 'name', 'namespace', 'operation'],
  {
    kind: KIND,
    resource: RESOURCE,
    requestKind: KIND,
    requestResource: RESOURCE,
    userInfo: struct('UserInfo', ['username', 'uid'], {
      groups: listOf(STRING),
      extra: mapOf(STRING, listOf(STRING)),
    }),
    dryRun: BOOL,
    options: DYN,
  },
);

export const NAMESPACE = struct('Namespace', [], {
  metadata: struct('NamespaceMetadata', ['name', 'generateName', 'namespace', 'UID', 'resourceVersion'], {
    labels: mapOf(STRING, STRING),
    annotations: mapOf(STRING, STRING),
    creationTimestamp: TIMESTAMP,
    deletionTimestamp: TIMESTAMP,
    deletionGracePeriodSeconds: INT,
    generation: INT,
    finalizers: listOf(STRING),
  }),
  spec: struct('NamespaceSpec', [], { finalizers: listOf(STRING) }),
  status: struct('NamespaceStatus', ['phase'], {
    conditions: listOf(
      struct('NamespaceCondition', ['status', 'type', 'message', 'reason'], {
        lastTransitionTime: TIMESTAMP,
      }),
    ),
  }),
});
