import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { ControllerRevision } from '../../generated/apps/v1/types.js';

export function validate({ data }: ControllerRevision): FieldError[] {
  return data ? [] : [field.required('data', 'data is mandatory')];
}

export function cells({ metadata, revision }: ControllerRevision): Cells {
  const owner = metadata.ownerReferences?.find(({ controller }) => controller);
  if (!owner) return { Controller: '<none>', Revision: revision };
  const kind = [owner.kind, ...owner.apiVersion.split('/').slice(0, -1)].join('.').toLowerCase();
  return { Controller: `${kind}/${owner.name}`, Revision: revision };
}
