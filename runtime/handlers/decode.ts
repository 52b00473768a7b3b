// From a request's body to an object of the endpoint's kind.
import { jsonTypeOf, parseJson } from '../codecs/json.js';
import { badRequest, StatusError } from '../errors/status-error.js';
import { readBody } from '../http/body.js';
import type { Exchange } from '../http/exchange.js';
import type { Kind } from '../kind.js';
import type { ApiObject } from '../meta/types.js';
import { contentTypeOf, JSON_TYPE, PROTOBUF_TYPE } from '../negotiation/media-types.js';
import type { Endpoint } from '../registry/rest.js';
import { isObject, type Json, type JsonObject } from '../values/json.js';
import { quote } from '../values/quote.js';
import type { WriteOptions } from './options.js';
import { yamlCodec, protobufEnvelope } from '../codecs/on-demand.js';

const TYPE_META =
  'struct { APIVersion string "json:\\"apiVersion,omitempty\\""; Kind string "json:\\"kind,omitempty\\"" }';
const EXCERPT_BYTES = 30;

/** Runs `action`, and words any 400 of its anew. */
export async function rewording<T>(
  action: () => T | Promise<T>,
  reword: (message: string) => StatusError,
): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof StatusError && error.reason === 'BadRequest' ? reword(error.message) : error;
  }
}

/** A body in JSON or YAML, which must hold an object. Repeated keys are added to `complaints`. */
async function parseDocument(body: Buffer, type: string, complaints: string[] = []): Promise<JsonObject> {
  const untyped = (message: string) => badRequest(`couldn't get version/kind; json parse error: ${message}`);
  let value: Json;
  if (type === JSON_TYPE) {
    const duplicates: string[] = [];
    value = await rewording(() => parseJson(body.toString(), duplicates), untyped);
    complaints.push(...duplicateComplaints(duplicates));
  } else {
    value = (await yamlCodec()).parseYaml(body.toString(), complaints);
  }
  if (value === null) return {};
  if (isObject(value)) return value;
  throw untyped(`json: cannot unmarshal ${jsonTypeOf(value)} into Go value of type ${TYPE_META}`);
}

/** A body of any type, read as far as its `apiVersion` and `kind`. `complete` reads the rest into `value`. */
export async function openBody(
  body: Buffer,
  type: string,
  kind: Kind,
  complaints?: string[],
): Promise<{ value: JsonObject; complete?: () => void }> {
  if (type !== PROTOBUF_TYPE) return { value: await parseDocument(body, type, complaints) };
  const codec = await kind.protobufCodec();
  const { raw, ...typeMeta } = (await protobufEnvelope()).openEnvelope(body);
  const value: JsonObject = typeMeta;
  return { value, complete: () => void Object.assign(value, codec.decode(raw)) };
}

export const duplicateComplaints = (paths: readonly string[]) =>
  paths.map((path) => `duplicate field ${quote(path)}`);

/** Decodes in place, and treats unknown and repeated fields as `fieldValidation` says. */
export async function decodeChecked(
  endpoint: Endpoint,
  value: JsonObject,
  { fieldValidation, request }: WriteOptions,
  earlier: readonly string[],
): Promise<ApiObject> {
  const unknown: string[] = [];
  const object = await endpoint.decode(value, fieldValidation === 'Ignore' ? undefined : unknown);
  if (fieldValidation === 'Ignore' || unknown.length + earlier.length === 0) return object;
  const later = unknown.map((path) => `unknown field ${quote(path)}`);
  const complaints = endpoint.kind.dialect === 'custom' ? [...earlier, ...later] : [...later, ...earlier];
  if (fieldValidation === 'Strict') {
    const fromYaml = earlier.some((complaint) => complaint.startsWith('line '));
    const listed = fromYaml ? [['yaml: unmarshal errors:', ...earlier].join('\n  '), ...later] : complaints;
    throw badRequest(`strict decoding error: ${listed.join(', ')}`);
  }
  complaints.forEach(request.warn);
  return object;
}

function excerptOf(body: Buffer): string {
  if (body.length === 0) return '<empty>';
  const start = body
    .subarray(0, EXCERPT_BYTES)
    .toString(body.toString('latin1', 0, 1) === '{' ? 'utf8' : 'hex');
  return body.length > EXCERPT_BYTES ? `${start} ...` : start;
}

function fillTypeMeta(value: JsonObject, kind: Kind): void {
  value.kind ||= kind.kind;
  value.apiVersion ||= kind.apiVersion;
}

/** Settles `apiVersion` and `kind`. A built-in kind may leave them out; a custom one's `kind` is validated later. */
export function checkTypeMeta(value: JsonObject, kind: Kind): void {
  if (kind.dialect === 'builtin') fillTypeMeta(value, kind);
  const { apiVersion, kind: sent } = value;
  if (kind.dialect === 'builtin' && (sent !== kind.kind || apiVersion !== kind.apiVersion)) {
    const version = String(apiVersion).split('/').at(-1) ?? '';
    const why =
      apiVersion === kind.apiVersion
        ? `converting (${version}.${String(sent)}) to (${kind.group.split('.')[0] || 'core'}.${kind.kind}): unknown conversion`
        : `no kind ${quote(String(sent))} is registered for version ${quote(String(apiVersion))} in scheme "pkg/runtime/scheme.go:111"`;
    throw badRequest(
      `${String(sent)} in version ${quote(version)} cannot be handled as a ${kind.kind}: ${why}`,
    );
  }
  if (apiVersion === kind.apiVersion) return;
  throw badRequest(
    `the API version in the data (${String(apiVersion ?? '')}) does not match the expected API version (${kind.apiVersion})`,
  );
}

/** Refuses an `apiVersion` or `kind` that is not text, and a custom object without a `kind`. */
export function requireKind(value: JsonObject, { dialect }: Kind, source: () => string): void {
  for (const name of ['apiVersion', 'kind']) {
    const found = value[name] ?? '';
    if (typeof found === 'string') continue;
    const why = `json: cannot unmarshal ${jsonTypeOf(found)} into Go struct field .${name} of type string`;
    throw badRequest(`couldn't get version/kind; json parse error: ${why}`);
  }
  if (dialect === 'custom' && !value.kind) throw badRequest(`Object 'Kind' is missing in '${source()}'`);
}

export async function readObject(
  ctx: Exchange,
  endpoint: Endpoint,
  options: WriteOptions,
): Promise<ApiObject> {
  const { kind } = endpoint;
  const body = await readBody(ctx.req);
  const complaints: string[] = [];
  const { value, complete } = await rewording(
    async () => {
      const empty = endpoint.fillsTypeMeta && body.length === 0;
      const opened = empty ? { value: {} } : await openBody(body, contentTypeOf(ctx), kind, complaints);
      if (endpoint.fillsTypeMeta) fillTypeMeta(opened.value, kind);
      requireKind(opened.value, kind, () => body.toString());
      return opened;
    },
    (why) =>
      badRequest(
        `the object provided is unrecognized (must be of type ${kind.kind}): ${why} (${excerptOf(body)})`,
      ),
  );
  checkTypeMeta(value, kind);
  const object = await rewording(
    () => {
      complete?.();
      return decodeChecked(endpoint, value, options, complaints);
    },
    (why) =>
      badRequest(
        `${String(value.kind)} in version "${kind.version}" cannot be handled as a ${kind.kind}: ${why}`,
      ),
  );
  ctx.state.witness?.received(object);
  return object;
}
