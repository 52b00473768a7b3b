import type { Cells, Context, DeleteContext, FieldError } from 'kindsmith/hooks';
import type { CustomResourceDefinition as Crd } from '../../generated/apiextensions.k8s.io/v1/types.js';
import { CLEANUP_FINALIZER, withCondition } from '../../runtime/model/crd-conventions.js';
import { quote } from '../../runtime/values/quote.js';
import { unknownFormatsOf } from './formats.js';
import {
  checkAcceptedNames,
  checkApproval,
  checkCaBundle,
  checkIdentity,
  checkSpec,
  checkStoredVersions,
} from './validation.js';

export function defaults({ spec: { names } }: Crd): void {
  if (!names.kind) return;
  names.singular ||= names.kind.toLowerCase();
  names.listKind ||= `${names.kind}List`;
}

function noteStorageVersion(crd: Crd): void {
  const status = (crd.status ??= {});
  const stored = status.storedVersions ?? [];
  const name = crd.spec.versions?.find(({ storage }) => storage)?.name;
  if (name !== undefined && !stored.includes(name)) status.storedVersions = [...stored, name];
}

export const prepareForCreate = noteStorageVersion;
export const prepareForUpdate = noteStorageVersion;

export async function validate(crd: Crd, { old }: Context<Crd>): Promise<FieldError[]> {
  return [
    ...(await checkSpec(crd, old)),
    ...checkIdentity(crd, old),
    ...checkCaBundle(crd, old),
    ...checkStoredVersions(crd),
    ...checkApproval(crd, old),
  ];
}

export function warnings(crd: Crd, { old }: Context<Crd>): string[] {
  const before = old && unknownFormatsOf(old);
  const added = [...unknownFormatsOf(crd)].filter((format) => !before?.has(format));
  return added.map((format) => `unrecognized format ${quote(format)}`);
}

export const validateStatusUpdate = checkAcceptedNames;

/** So that the first delete only marks the CRD, and can add the finalizer. */
export function holdsDeletion({ metadata }: Crd): boolean {
  return !metadata.deletionTimestamp;
}

export function prepareForDelete(crd: Crd, { now }: DeleteContext): void {
  const { metadata } = crd;
  metadata.finalizers = [...new Set(metadata.finalizers).add(CLEANUP_FINALIZER)];
  // The generation follows the spec alone, so that watches of the kind last until its objects are gone.
  metadata.generation = Number(metadata.generation) - 1;
  metadata.deletionGracePeriodSeconds = undefined;
  const message = 'CustomResourceDefinition marked for deletion; CustomResource deletion will begin soon';
  const pending = { type: 'Terminating', status: 'True', reason: 'InstanceDeletionPending', message };
  crd.status = { ...crd.status, conditions: withCondition(crd.status?.conditions, pending, now()) };
}

export function cells({ metadata }: Crd): Cells {
  return { 'Created At': metadata.creationTimestamp };
}
