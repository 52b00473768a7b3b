import * as field from '../errors/field.js';
import type { FieldError } from '../errors/field.js';
import type { ObjectMeta, OwnerReference } from './types.js';

/** Each error repeats the whole list, so only the first few rival controllers get one. */
const MAX_RIVALS = 8;

/** A reference with every required field, in the order in which messages show them. */
function complete(owner: Partial<OwnerReference>): OwnerReference {
  const { apiVersion = '', kind = '', name = '', uid = '', controller, blockOwnerDeletion } = owner;
  return { apiVersion, kind, name, uid, controller, blockOwnerDeletion };
}

export function validateOwners(
  references: readonly OwnerReference[] | undefined,
  path: string,
): FieldError[] {
  if (!references) return [];
  const owners = references.map(complete);
  const errors = owners.flatMap((owner) => validateOwner(owner, path));
  const [first, ...rivals] = owners
    .filter(({ controller }) => controller)
    .map(({ kind, name }) => `${kind}/${name}`);
  for (const rival of rivals.slice(0, MAX_RIVALS)) {
    const found = `Found "true" in references for ${first} and ${rival}`;
    errors.push(field.invalid(path, owners, `Only one reference can have Controller set to true. ${found}`));
  }
  return errors;
}

function validateOwner(owner: OwnerReference, path: string): FieldError[] {
  const errors: FieldError[] = [];
  if (!/^(?:[^/]*\/)?[^/]+$/.test(owner.apiVersion)) {
    errors.push(field.invalid(`${path}.apiVersion`, owner.apiVersion, 'version must not be empty'));
  }
  for (const name of ['kind', 'name', 'uid'] as const) {
    if (!owner[name]) errors.push(field.invalid(`${path}.${name}`, '', 'must not be empty'));
  }
  if (owner.kind === 'Event' && /^\/?v1$/.test(owner.apiVersion)) {
    errors.push(field.invalid(path, owner, '/v1, Kind=Event is disallowed from being an owner'));
  }
  return errors;
}

/** Drops each owner reference that equals an earlier one in every field, and returns the warning for it. */
export function removeDuplicateOwners(metadata: ObjectMeta): string[] {
  const { ownerReferences = [] } = metadata;
  if (ownerReferences.length < 2) return [];
  const distinct = new Map<string, OwnerReference>();
  const repeated: string[] = [];
  for (const owner of ownerReferences) {
    const identity = JSON.stringify(complete(owner));
    if (distinct.has(identity)) repeated.push(owner.uid);
    else distinct.set(identity, owner);
  }
  if (repeated.length === 0) return [];
  metadata.ownerReferences = [...distinct.values()];
  return [
    '.metadata.ownerReferences contains duplicate entries; API server dedups owner references in 1.20+, ' +
      'and may reject such requests as early as 1.24; please fix your requests; ' +
      `duplicate UID(s) observed: ${repeated.join(', ')}`,
  ];
}
