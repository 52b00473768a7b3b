// What the three access reviews share.
import { field, type FieldError, type ObjectMeta, type RequestContext, type User } from 'kindsmith/hooks';
import type {
  NonResourceAttributes,
  SelfSubjectAccessReviewSpec as Question,
  SubjectAccessReviewSpec,
  SubjectAccessReviewStatus,
} from '../../generated/definitions/io.k8s.api.authorization.v1/types.js';
import { invalid } from '../../runtime/errors/status-error.js';
import { checkSelectors, readSelectors } from './selectors.js';

export function refuse(errors: readonly FieldError[]): void {
  if (errors.length > 0) throw invalid({ group: 'authorization.k8s.io', kind: '' }, '', errors);
}

export function invalidPath({ path = '', verb = '' }: NonResourceAttributes, why: string): FieldError {
  return field.invalid('spec.nonResourceAttributes', { Path: path, Verb: verb }, why);
}

export function checkQuestion({ resourceAttributes, nonResourceAttributes }: Question): FieldError[] {
  if (resourceAttributes) {
    const why = 'cannot be specified in combination with resourceAttributes';
    const clash = nonResourceAttributes ? [invalidPath(nonResourceAttributes, why)] : [];
    return [...clash, ...checkSelectors(resourceAttributes)];
  }
  const why = 'exactly one of nonResourceAttributes or resourceAttributes must be specified';
  return nonResourceAttributes ? [] : [field.invalid('spec.resourceAttributes', null, why)];
}

export function checkSubject({ user, groups }: SubjectAccessReviewSpec): FieldError[] {
  const why = 'at least one of user or group must be specified';
  return user || groups?.length ? [] : [field.invalid('spec.user', '', why)];
}

export function checkNoMetadata(metadata: ObjectMeta): FieldError[] {
  const given = Object.values({ ...metadata, namespace: undefined, managedFields: undefined }).some(Boolean);
  const why = metadata.namespace ? 'must be empty except for namespace' : 'must be empty';
  return given ? [field.invalid('metadata', metadata, why)] : [];
}

export function subjectOf({ user = '', uid, groups = [], extra }: SubjectAccessReviewSpec): User {
  return { name: user, uid, groups, extra };
}

export async function answer(
  { resourceAttributes: asked, nonResourceAttributes }: Question,
  user: User,
  { settings }: RequestContext,
): Promise<SubjectAccessReviewStatus> {
  const { fields, labels, faults } = readSelectors(asked ?? {});
  const { decision, reason, error } = await settings.authorize({
    user,
    verb: (asked ?? nonResourceAttributes)?.verb ?? '',
    path: nonResourceAttributes?.path ?? '',
    resource: asked && {
      group: asked.group ?? '',
      version: asked.version || '*',
      plural: asked.resource ?? '',
      subresource: asked.subresource ?? '',
      namespace: asked.namespace ?? '',
      name: asked.name ?? '',
      fields,
      labels,
    },
  });
  return {
    allowed: decision === 'allow',
    denied: decision === 'deny' || undefined,
    reason: reason || undefined,
    evaluationError: [error, ...faults].filter(Boolean).join('; ') || undefined,
  };
}
