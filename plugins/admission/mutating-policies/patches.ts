// The two ways in which a mutation changes an object. Neither touches its arguments, and both throw a CEL Failure.
import { fail } from '../../../runtime/cel/errors.js';
import { StatusError } from '../../../runtime/errors/status-error.js';
import { faultsOf } from '../../../runtime/fields/check.js';
import { merge } from '../../../runtime/fields/merge.js';
import type { Shape } from '../../../runtime/fields/shape.js';
import { applyJsonPatch, readJsonPatch, RejectedOperation } from '../../../runtime/patch/json-patch.js';
import { deepCopy, isObject, type Json, type JsonObject } from '../../../runtime/values/json.js';

/** The paths of the values that would replace what is there whole, and so drop what the policy does not know of. */
function atomicsIn(shape: Shape, value: Json | undefined, path: string): string[] {
  if (typeof value !== 'object' || value === null) return [];
  const items = shape.itemsOf(value);
  if (items) return items.flatMap((item, at) => atomicsIn(shape.element, item, `${path}[${at}]`));
  const members = shape.membersOf(value);
  if (!members) return [path];
  return Object.entries(members).flatMap(([name, member]) =>
    atomicsIn(shape.field(name).shape, member, `${path}.${name}`),
  );
}

export function mergeConfiguration(shape: Shape, object: JsonObject, configuration: JsonObject): JsonObject {
  const faults = faultsOf(shape, configuration);
  if (faults) fail(`error applying patch: failed to convert patch object to typed object: ${faults}`);
  const atomics = atomicsIn(shape, configuration, '').sort().join(', ');
  if (atomics) {
    fail(
      `error applying patch: invalid ApplyConfiguration: may not mutate atomic arrays, maps or structs: ${atomics}`,
    );
  }
  const { apiVersion, kind } = object;
  return deepCopy(merge(shape, object, { ...configuration, apiVersion, kind }));
}

/** Gives nothing if a `test` finds another value. */
export function applyOperations(object: JsonObject, operations: Json): JsonObject | undefined {
  try {
    const patched = applyJsonPatch(deepCopy(object), readJsonPatch(operations));
    return isObject(patched) ? patched : fail('JSON Patch: the result is not an object');
  } catch (error) {
    if (!(error instanceof StatusError)) throw error;
    if (!(error instanceof RejectedOperation)) return fail(`JSON Patch: ${error.message}`);
    return error.isFailedTest ? undefined : fail(`JSON Patch: ${error.why}`);
  }
}
