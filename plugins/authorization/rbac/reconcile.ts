// What a stored role or binding has to become, to give at least what its default does.
import { randomUUID } from 'node:crypto';
import { deepEqual, type JsonObject } from '../../../runtime/values/json.js';
import { AUTOUPDATE } from './defaults/notation.js';
import { isKindRole } from './kind-roles.js';
import type { RbacObject } from './objects.js';
import { missingRules } from './rules.js';

export const isProtected = ({ metadata }: RbacObject): boolean =>
  metadata.annotations?.[AUTOUPDATE] === 'false';

const fieldsOf = (object: object = {}): JsonObject =>
  Object.fromEntries(Object.keys(object).map((key) => [`f:${key}`, {}]));

/** With the metadata that a create by the server would give it. */
export function created(object: RbacObject, time: string): RbacObject {
  const { apiVersion, metadata, aggregationRule, rules, roleRef, subjects } = object;
  const content = roleRef ? { roleRef, ...(subjects && { subjects }) } : { rules };
  const owner = (manager: string, operation: string, fieldsV1: JsonObject) => ({
    manager,
    operation,
    apiVersion,
    time,
    fieldsType: 'FieldsV1',
    fieldsV1,
  });
  const ofMetadata = {
    'f:annotations': { '.': {}, ...fieldsOf(metadata.annotations) },
    'f:labels': { '.': {}, ...fieldsOf(metadata.labels) },
  };
  const managedFields = aggregationRule
    ? [
        owner('clusterrole-aggregation-controller', 'Apply', fieldsOf(content)),
        owner('kube-apiserver', 'Update', {
          'f:aggregationRule': { '.': {}, ...fieldsOf(aggregationRule) },
          'f:metadata': ofMetadata,
        }),
      ]
    : [owner('kube-apiserver', 'Update', { 'f:metadata': ofMetadata, ...fieldsOf(content) })];
  return {
    ...object,
    metadata: { ...metadata, uid: randomUUID(), creationTimestamp: time, managedFields },
  };
}

function withAll<T extends JsonObject>(present: T[] = [], wanted: T[] = []): T[] {
  return [...present, ...wanted.filter((item) => !present.some((other) => deepEqual(item, other)))];
}

/** Adds what is missing, and keeps what others have added. The role of a kind follows its schema exactly. */
export function reconciled(stored: RbacObject, wanted: RbacObject): RbacObject {
  const labels = { ...wanted.metadata.labels, ...stored.metadata.labels };
  const annotations = { ...wanted.metadata.annotations, ...stored.metadata.annotations };
  const next = { ...stored, metadata: { ...stored.metadata, labels, annotations } };
  if (wanted.subjects) next.subjects = withAll(stored.subjects, wanted.subjects);
  if (isKindRole(wanted)) next.rules = wanted.rules;
  else if (wanted.rules && !deepEqual(stored.rules, wanted.rules))
    next.rules = [...(stored.rules ?? []), ...missingRules(stored.rules ?? [], wanted.rules)];
  next.aggregationRule = wanted.aggregationRule && {
    clusterRoleSelectors: withAll(
      stored.aggregationRule?.clusterRoleSelectors,
      wanted.aggregationRule.clusterRoleSelectors,
    ),
  };
  return next;
}
