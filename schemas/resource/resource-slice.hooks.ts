import { field, type Cells, type Context, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { ResourceSlice } from '../../generated/resource.k8s.io/v1/types.js';
import { timestamp } from '../../runtime/meta/types.js';
import { quote } from '../../runtime/values/quote.js';
import { checkUnchanged } from '../common/checks.js';
import { checkDriver, checkPool } from './names.js';
import { validateDevices, validateSharedCounters } from './slice-devices.js';
import { validateSliceNodes } from './slice-nodes.js';

/** Behind a feature gate that is off, as `nodeAllocatableResourceMappings` is. */
const LIST_VALUES = ['ints', 'bools', 'strings', 'versions'] as const;

function prepare({ spec }: ResourceSlice, { now }: Context<ResourceSlice>): void {
  for (const device of spec.devices ?? []) {
    for (const taint of device.taints ?? []) taint.timeAdded ??= timestamp(now());
    delete device.nodeAllocatableResourceMappings;
    for (const attribute of Object.values(device.attributes ?? {}))
      for (const name of LIST_VALUES) delete attribute[name];
  }
}

export { prepare as prepareForCreate, prepare as prepareForUpdate };

export function validate({ spec }: ResourceSlice): FieldError[] {
  const { name, generation, resourceSliceCount: count } = spec.pool;
  return [
    ...checkDriver('spec.driver', spec.driver),
    ...checkPool('spec.pool.name', name),
    ...(count > 0 ? [] : [field.invalid('spec.pool.resourceSliceCount', count, 'must be greater than zero')]),
    ...(generation < 0
      ? [field.invalid('spec.pool.generation', generation, 'must be greater than or equal to zero')]
      : []),
    ...validateSliceNodes(spec),
    ...(spec.devices && spec.sharedCounters
      ? [field.invalid('spec', '', 'only one of `sharedCounters` or `devices` is allowed')]
      : []),
    ...validateDevices(spec),
    ...validateSharedCounters(spec),
  ];
}

export function validateUpdate({ spec }: ResourceSlice, { old }: UpdateContext<ResourceSlice>): FieldError[] {
  return [
    ...checkUnchanged('spec.pool.name', spec.pool.name, old.spec.pool.name),
    ...checkUnchanged('spec.driver', spec.driver, old.spec.driver),
    ...checkUnchanged('spec.nodeName', spec.nodeName, old.spec.nodeName),
  ];
}

export function warnings({ spec: { driver } }: ResourceSlice): string[] {
  if (driver === driver.toLowerCase()) return [];
  return [`spec.driver: driver names should be lowercase; ${quote(driver)} contains uppercase characters`];
}

export function cells({ spec }: ResourceSlice): Cells {
  return { Node: spec.nodeName ?? '' };
}
