// JSON merge patch, RFC 7386.
import { badRequest } from '../errors/status-error.js';
import { deepCopy, getOwn, isObject, setOwn, type Json, type JsonObject } from '../values/json.js';
import { decodePatch, wrongType } from './decode.js';

export function parseMergePatch(text: string, duplicates?: string[]): JsonObject {
  const patch = decodePatch(text, duplicates);
  if (patch === null) throw badRequest('Invalid JSON Patch');
  if (!isObject(patch)) throw wrongType(patch, 'value of type map[string]interface {}');
  return patch;
}

/** Changes `target` and returns it. The result shares nothing with the patch. */
export function applyMergePatch(target: JsonObject, patch: JsonObject): JsonObject {
  for (const [key, change] of Object.entries(patch)) {
    if (change === null) delete target[key];
    else if (change !== undefined) setOwn(target, key, merge(getOwn(target, key), change));
  }
  return target;
}

function merge(current: Json | undefined, change: Json): Json {
  if (isObject(change)) return applyMergePatch(isObject(current) ? current : {}, change);
  if (!Array.isArray(change)) return change;
  // Unlike the RFC, Kubernetes drops null members inside a list too, unless the list replaces an object.
  return isObject(current) ? deepCopy(change) : change.map((item) => merge(undefined, item));
}
