import { field, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { CSINodeDriver } from '../../generated/definitions/io.k8s.api.storage.v1/types.js';
import type { CSINode } from '../../generated/storage.k8s.io/v1/types.js';
import { qualifiedName } from '../../runtime/meta/names.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkEach, checkNonNegative, checkRequired, checkText } from '../common/checks.js';
import { validateDriverName } from '../core/volumes/rules.js';
import { repeats } from './repeats.js';

const MAX_ID_BYTES = 256;

const nodeId = (id: string) =>
  Buffer.byteLength(id) > MAX_ID_BYTES ? [`must be ${MAX_ID_BYTES} characters or less`] : [];

/** Kubernetes reports these under the path of the driver. */
function validateTopologyKeys({ topologyKeys }: CSINodeDriver, path: string): FieldError[] {
  const repeated = repeats();
  return (topologyKeys ?? []).flatMap((key) => [
    ...(key ? [] : [field.required(path)]),
    ...repeated(key, path),
    ...checkText(path, key, qualifiedName),
  ]);
}

export function validate({ spec }: CSINode): FieldError[] {
  const repeated = repeats();
  return checkEach('spec.drivers', spec.drivers, (driver, at) => [
    ...validateDriverName(driver.name, `${at}.name`),
    ...checkRequired(`${at}.nodeID`, driver.nodeID, nodeId),
    ...checkNonNegative(`${at}.allocatable.count`, driver.allocatable?.count),
    ...repeated(driver.name, `${at}.name`),
    ...validateTopologyKeys(driver, at),
  ]);
}

/** Drivers may come and go. Of one that stays, only `allocatable` may change. */
export function validateUpdate({ spec }: CSINode, { old }: UpdateContext<CSINode>): FieldError[] {
  const before = new Map(old.spec.drivers?.map((driver) => [driver.name, driver]));
  return (spec.drivers ?? []).flatMap((driver) => {
    const { nodeID, topologyKeys } = before.get(driver.name) ?? driver;
    const same = nodeID === driver.nodeID && deepEqual(topologyKeys ?? [], driver.topologyKeys ?? []);
    return same ? [] : [field.invalid('spec.drivers', driver, 'field is immutable')];
  });
}

export function cells({ spec }: CSINode): Cells {
  return { Drivers: spec.drivers?.length ?? 0 };
}
