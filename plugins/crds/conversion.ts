// Conversion by webhook: the ConversionReview, and the checks of its answer.
import { randomUUID } from 'node:crypto';
import type { CustomResourceDefinition as Crd } from '../../generated/apiextensions.k8s.io/v1/types.js';
import { parseJson, printJson } from '../../runtime/codecs/json.js';
import { summarize } from '../../runtime/errors/field.js';
import { messageOf } from '../../runtime/errors/message.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import type { ApiObject } from '../../runtime/meta/types.js';
import { validateAnnotations, validateLabels } from '../../runtime/meta/validation.js';
import type { Converter } from '../../runtime/registry/versions.js';
import { deepCopy, deepEqual, isObject, type Json } from '../../runtime/values/json.js';
import { getPath } from '../../runtime/values/path.js';
import type { Webhooks } from '../webhooks/client.js';

type Webhook = NonNullable<NonNullable<Crd['spec']['conversion']>['webhook']>;

const REVIEW_VERSIONS = ['v1', 'v1beta1'];

/** An answer may be a few times as long as its request, and hold one object of any size besides. */
const maxAnswerBytes = (request: string) => 8 * Buffer.byteLength(request) + 4 * 1024 * 1024;

const show = (value: Json | undefined) => (typeof value === 'string' ? value : printJson(value ?? ''));

function convertedObjectsOf(answer: Json, apiVersion: string, uid: string, count: number): Json[] {
  const at = (...path: string[]) => getPath(answer, path);
  const isStrict = apiVersion.endsWith('/v1');
  if (isStrict && (at('apiVersion') !== apiVersion || at('kind') !== 'ConversionReview')) {
    const got = `${show(at('apiVersion'))}, Kind=${show(at('kind'))}`;
    throw new Error(`expected webhook response of ${apiVersion}, Kind=ConversionReview, got ${got}`);
  }
  if (!isObject(at('response'))) throw new Error('no response provided');
  if (isStrict && at('response', 'uid') !== uid) {
    throw new Error(`expected response.uid="${uid}", got ${printJson(at('response', 'uid') ?? '')}`);
  }
  const [status, message] = ['status', 'message'].map((key) => at('response', 'result', key));
  if (status !== 'Success') {
    throw new Error(message ? show(message) : `response.result.status was '${show(status)}', not 'Success'`);
  }
  const objects = at('response', 'convertedObjects');
  const length = Array.isArray(objects) ? objects.length : 0;
  if (!Array.isArray(objects) || length !== count)
    throw new Error(`returned ${length} objects, expected ${count}`);
  return objects;
}

function textsOf(converted: Json, original: ApiObject, key: 'labels' | 'annotations') {
  const value = getPath(converted, ['metadata', key]) ?? undefined;
  if (value === undefined) return undefined;
  if (!isObject(value) || !Object.values(value).every((each) => typeof each === 'string')) {
    throw new Error(`invalid metadata.${key} in converted object: must be a map of strings`);
  }
  // Checked just above.
  const texts = value as Record<string, string>;
  const validate = key === 'labels' ? validateLabels : validateAnnotations;
  const errors = deepEqual(texts, original.metadata[key]) ? [] : validate(texts, `metadata.${key}`);
  if (errors.length > 0) throw new Error(summarize(errors));
  return texts;
}

/** Of the metadata, a webhook may change labels and annotations. A new identity is an error, and the rest is ignored. */
function accept(converted: Json, original: ApiObject, apiVersion: string): ApiObject {
  if (!isObject(converted)) throw new Error('not an object');
  if (converted.apiVersion !== apiVersion) {
    throw new Error(`invalid groupVersion (expected ${apiVersion}, received ${show(converted.apiVersion)})`);
  }
  const { kind, metadata } = original;
  if (converted.kind !== kind)
    throw new Error(`invalid kind (expected ${kind}, received ${show(converted.kind)})`);
  for (const key of ['name', 'namespace', 'uid'] as const) {
    const [before, after] = [metadata[key] ?? '', getPath(converted, ['metadata', key]) ?? ''];
    if (before !== after) throw new Error(`must have the same ${key}: ${before} != ${show(after)}`);
  }
  const labels = textsOf(converted, original, 'labels');
  const annotations = textsOf(converted, original, 'annotations');
  return { ...converted, apiVersion, kind, metadata: { ...deepCopy(metadata), labels, annotations } };
}

export function webhookConverter(
  { clientConfig = {}, conversionReviewVersions }: Webhook,
  webhooks: Webhooks,
): Converter {
  const version = conversionReviewVersions?.find((each) => REVIEW_VERSIONS.includes(each));
  const apiVersion = `apiextensions.k8s.io/${version}`;

  async function review(objects: readonly ApiObject[], desiredAPIVersion: string): Promise<ApiObject[]> {
    const uid = randomUUID();
    const body = printJson({
      kind: 'ConversionReview',
      apiVersion,
      request: { uid, desiredAPIVersion, objects },
    });
    const answer = parseJson(await webhooks.post(clientConfig, body, { maxBytes: maxAnswerBytes(body) }));
    const converted = convertedObjectsOf(answer, apiVersion, uid, objects.length);
    return objects.map((original, index) => accept(converted[index] ?? null, original, desiredAPIVersion));
  }

  return (objects, to) =>
    review(objects, to.apiVersion).catch((cause: unknown) => {
      const why = messageOf(cause);
      const message = `conversion webhook for ${objects[0]?.apiVersion}, Kind=${to.kind} failed: ${why}`;
      throw new StatusError('InternalError', message, undefined, { cause });
    });
}
