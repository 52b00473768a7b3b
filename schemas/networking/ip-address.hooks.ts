import { field, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { IPAddress } from '../../generated/networking.k8s.io/v1/types.js';
import { dnsSubdomain, pathSegment } from '../../runtime/meta/names.js';
import { checkCanonicalIp } from '../common/addresses.js';
import { checkText, checkUnchanged } from '../common/checks.js';
import { checkSegment } from './references.js';

const PARENT = 'spec.parentRef';

export function validate({ metadata: { name, generateName }, spec: { parentRef } }: IPAddress): FieldError[] {
  const errors = [
    ...(generateName ? checkCanonicalIp('metadata.generateName', generateName) : []),
    ...(name ? checkCanonicalIp('metadata.name', name) : []),
  ];
  if (!parentRef) return [...errors, field.required(PARENT)];
  return [
    ...errors,
    ...checkText(`${PARENT}.group`, parentRef.group, dnsSubdomain),
    ...checkSegment(`${PARENT}.resource`, parentRef.resource),
    ...checkSegment(`${PARENT}.name`, parentRef.name),
    ...checkText(`${PARENT}.namespace`, parentRef.namespace, pathSegment),
  ];
}

export function validateUpdate({ spec }: IPAddress, { old }: UpdateContext<IPAddress>): FieldError[] {
  return checkUnchanged(PARENT, spec.parentRef, old.spec.parentRef);
}

export function cells({ spec }: IPAddress): Cells {
  const { resource, group, namespace, name } = spec.parentRef;
  const type = (group ? `${resource}.${group}` : resource).toLowerCase();
  return { ParentRef: [type, namespace ?? [], name].flat().join('/') };
}
