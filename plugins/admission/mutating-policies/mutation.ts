import type { AdmissionRequest } from '../../../runtime/admission.js';
import { checkTypeNames, type PatchType } from '../../../runtime/cel/admission/mutation.js';
import { fail, Failure } from '../../../runtime/cel/errors.js';
import { CostExceeded, Meter } from '../../../runtime/cel/meter.js';
import { toJson } from '../../../runtime/cel/to-json.js';
import type { Value } from '../../../runtime/cel/values.js';
import { noSuchPath, StatusError } from '../../../runtime/errors/status-error.js';
import type { Shape } from '../../../runtime/fields/shape.js';
import type { Kind } from '../../../runtime/kind.js';
import type { Scheme } from '../../../runtime/scheme.js';
import { isObject, type JsonObject } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import type { Target } from '../matching/rules.js';
import { applyOperations, mergeConfiguration } from './patches.js';

/** The schema of the request's object, in the version that a policy matched. */
export async function kindAt(scheme: Scheme, request: AdmissionRequest, { version }: Target): Promise<Kind> {
  const { group, plural } = request.resource;
  const service = await scheme.service({ group, version }, plural);
  const route = service?.routes.find(({ handler }) => handler.endpoint.subresource === request.subresource);
  if (!route) throw noSuchPath();
  return route.handler.endpoint.kind;
}

/** What an expression's value makes of `object`: a changed copy, a failure, or nothing if a `test` stops it. */
export function patch(
  patchType: PatchType,
  value: Value,
  object: JsonObject,
  shape: Shape,
): JsonObject | Failure | undefined {
  try {
    // This comes first, since its meter bounds the walks that follow.
    const json = toJson(value, new Meter());
    checkTypeNames(value);
    if (patchType === 'JSONPatch') return applyOperations(object, json);
    return isObject(json) ? mergeConfiguration(shape, object, json) : fail('the result is not an Object');
  } catch (error) {
    if (error instanceof Failure || error instanceof CostExceeded) return new Failure(error.message);
    throw error;
  }
}

function internalError(message: string): StatusError {
  return new StatusError('InternalError', `Internal error occurred: ${message}`, { causes: [{ message }] });
}

/** Makes `patched` the request's object. What a built-in kind cannot hold ends the write, whatever the failure policy. */
export async function adopt(request: AdmissionRequest, kind: Kind, patched: JsonObject): Promise<void> {
  const unknownFields: string[] = [];
  const value = { ...patched, apiVersion: kind.apiVersion, kind: kind.kind };
  try {
    if (kind.dialect === 'builtin') kind.normalize(value, unknownFields);
    if (unknownFields.length === 0) return await request.replaceObject(value);
  } catch (error) {
    throw error instanceof StatusError && error.reason === 'BadRequest'
      ? internalError(error.message)
      : error;
  }
  const faults = unknownFields.map((path) => `unknown field ${quote(path)}`);
  throw internalError(`strict decoding error: ${faults.join(', ')}`);
}
