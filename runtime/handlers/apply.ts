// Server-side apply: a patch that holds all that one manager has an opinion on.
import { jsonTypeOf, parseJson } from '../codecs/json.js';
import { badRequest, conflict } from '../errors/status-error.js';
import type { Kind } from '../kind.js';
import type { Update, Updater } from '../registry/rest.js';
import { deepCopy, getOwn, isObject, setOwn, type Json, type JsonObject } from '../values/json.js';
import { getPath } from '../values/path.js';
import { rewording } from './decode.js';
import type { WriteOptions } from './options.js';
import { yamlCodec } from '../codecs/on-demand.js';

/** Most clients send JSON, which needs no YAML parser. */
async function parseBody(text: string, duplicates: string[]): Promise<Json> {
  if (/^\s*\{/.test(text)) {
    try {
      const repeated: string[] = [];
      const value = parseJson(text, repeated);
      if (repeated.length === 0) return value;
    } catch {
      // It may still be YAML in flow style.
    }
  }
  return (await yamlCodec()).parseYaml(text, duplicates);
}

async function readApplied(body: Buffer, { fieldValidation, request }: WriteOptions): Promise<JsonObject> {
  const duplicates: string[] = [];
  const value = await rewording(
    () => parseBody(body.toString(), duplicates),
    (why) => badRequest(`error decoding YAML: error converting YAML to JSON: ${why}`),
  );
  if (value !== null && !isObject(value)) {
    const why = `json: cannot unmarshal ${jsonTypeOf(value)} into Go value of type map[string]interface {}`;
    throw badRequest(`error decoding YAML: error unmarshaling JSON: while decoding JSON: ${why}`);
  }
  if (duplicates.length > 0 && fieldValidation === 'Strict') {
    const why = ['yaml: unmarshal errors:', ...duplicates].join('\n  ');
    throw badRequest(`error strict decoding YAML: error converting YAML to JSON: ${why}`);
  }
  if (fieldValidation === 'Warn') duplicates.forEach(request.warn);
  return value ?? {};
}

function checkApplied(applied: JsonObject, expected: Kind): void {
  const [apiVersion = '', kind] = [applied.apiVersion, applied.kind].map((value) =>
    typeof value === 'string' ? value : '',
  );
  if (apiVersion !== expected.apiVersion || kind !== expected.kind) {
    throw badRequest(
      `invalid object type: ${apiVersion.includes('/') ? '' : '/'}${apiVersion}, Kind=${kind}`,
    );
  }
  if (Array.isArray(getPath(applied, ['metadata', 'managedFields']))) {
    throw badRequest('metadata.managedFields must be nil');
  }
}

function holdsNull(value: Json | undefined): boolean {
  if (typeof value !== 'object') return false;
  if (value === null || Array.isArray(value)) return value?.some(holdsNull) ?? true;
  for (const name in value) if (holdsNull(value[name])) return true;
  return false;
}

/** Puts back the nulls that decoding dropped, so that validation refuses them. */
function restoreNulls(merged: Json | undefined, decoded: Json | undefined): void {
  if (Array.isArray(merged) && Array.isArray(decoded)) {
    merged.forEach((item, at) => restoreNulls(item, decoded[at]));
  } else if (isObject(merged) && isObject(decoded)) {
    for (const name in merged) {
      if (merged[name] === null && getOwn(decoded, name) === undefined) setOwn(decoded, name, null);
      else restoreNulls(merged[name], getOwn(decoded, name));
    }
  }
}

export async function applying(endpoint: Updater, body: Buffer, options: WriteOptions): Promise<Update> {
  const { request, force } = options;
  const applied = await readApplied(body, options);
  checkApplied(applied, endpoint.kind);
  // A manager owns the items of sets and map lists by their stored values.
  endpoint.kind.canonicalize(applied);
  const uid = getPath(applied, ['metadata', 'uid']);
  return {
    ifMissing: 'create',
    async produce(old) {
      const merged = await endpoint.fields.apply(old, applied, request.manager, force);
      if (!old && uid) {
        const why = `uid mismatch: the provided object specified uid ${String(uid)}, and no existing object was found`;
        throw conflict(endpoint.resource, request.name, why);
      }
      const content = { ...merged, metadata: undefined };
      const withNulls =
        endpoint.kind.dialect === 'custom' && holdsNull(content) ? deepCopy(content) : undefined;
      const object = await endpoint.decode(merged);
      restoreNulls(withNulls, object);
      return object;
    },
  };
}
