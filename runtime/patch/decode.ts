import { jsonTypeOf, parseJson } from '../codecs/json.js';
import { badRequest, StatusError } from '../errors/status-error.js';
import type { Json } from '../values/json.js';

const undecodable = (why: string) => badRequest(`error decoding patch: ${why}`);

export function decodePatch(text: string, duplicates?: string[]): Json {
  try {
    return parseJson(text, duplicates);
  } catch (error) {
    throw error instanceof StatusError ? undecodable(error.message) : error;
  }
}

/** `target` is Kubernetes' description of what should have been there. */
export function wrongType(value: Json, target: string): StatusError {
  return undecodable(`json: cannot unmarshal ${jsonTypeOf(value)} into Go ${target}`);
}
