// The AdmissionReview that a webhook is sent, and what its answer means.
import { randomUUID } from 'node:crypto';
import { parseJson, printJson } from '../../../runtime/codecs/json.js';
import { StatusError } from '../../../runtime/errors/status-error.js';
import { isObject, type Json, type JsonObject } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import type { WireView } from '../matching/wire.js';

const V1 = 'admission.k8s.io/v1';

interface Review {
  readonly apiVersion: string;
  readonly uid: string;
  readonly body: string;
}

export interface Answer {
  readonly allowed: boolean;
  readonly status: JsonObject;
  /** Decoded from base64. Empty if there is none. */
  readonly patch: string;
  readonly patchType: string | undefined;
  readonly warnings: readonly string[];
  readonly auditAnnotations: Readonly<Record<string, string>>;
}

/** In the first of the webhook's versions that is known. */
export function makeReview(versions: readonly string[], view: WireView): Review {
  const version = versions.find((each) => each === 'v1' || each === 'v1beta1');
  if (!version) throw new Error('webhook does not accept known AdmissionReview versions (v1, v1beta1)');
  const [apiVersion, uid] = [`admission.k8s.io/${version}`, randomUUID()];
  const request = { uid, ...view.request, object: view.object ?? null, oldObject: view.oldObject ?? null };
  return { apiVersion, uid, body: printJson({ kind: 'AdmissionReview', apiVersion, request }) };
}

const isText = (value: Json | undefined) => typeof value === 'string';
const isFlag = (value: Json) => typeof value === 'boolean';
const isInteger = (value: Json): value is number => Number.isInteger(value);
const isTexts = (value: Json): value is string[] => Array.isArray(value) && value.every(isText);
const isTextMap = (value: Json): value is Record<string, string> =>
  isObject(value) && Object.values(value).every(isText);
const isBase64 = (value: Json): value is string => isText(value) && !/[^\w+/=\r\n]/.test(value);

/** Null counts as absent. */
function member<T extends Json>(
  parent: JsonObject,
  key: string,
  is: (value: Json) => value is T,
): T | undefined {
  const value = parent[key] ?? undefined;
  if (value === undefined || is(value)) return value;
  throw new Error(`${quote(key)} has the wrong type`);
}

function checkEnvelope({ apiVersion = '', kind = '' }: JsonObject, uid: string, sent: Review): void {
  if (uid !== sent.uid) throw new Error(`expected response.uid=${quote(sent.uid)}, got ${quote(uid)}`);
  if (apiVersion === V1 && kind === 'AdmissionReview') return;
  const got = `${String(apiVersion).includes('/') ? '' : '/'}${apiVersion}, Kind=${kind}`;
  throw new Error(`expected webhook response of ${V1}, Kind=AdmissionReview, got ${got}`);
}

function checkPatch({ patch, patchType }: Answer, mutates: boolean): void {
  if (!mutates && (patch || patchType !== undefined))
    throw new Error(`validating webhook may not return response.${patch ? 'patch' : 'patchType'}`);
  if (patch && patchType === undefined)
    throw new Error('webhook returned response.patch but not response.patchType');
  if (!patch && patchType !== undefined)
    throw new Error('webhook returned response.patchType but not response.patch');
  if (patchType === '') throw new Error('webhook returned invalid response.patchType of ""');
}

/** An answer in v1beta1 need not repeat its type or the uid, or say what kind of patch it has. */
export function readAnswer(text: string, sent: Review, mutates: boolean): Answer {
  const review = text ? parseJson(text) : {};
  const response = isObject(review) && member(review, 'response', isObject);
  if (!response) throw new Error('webhook response was absent');
  const status = member<JsonObject>(response, 'status', isObject) ?? {};
  const answer = {
    allowed: member(response, 'allowed', isFlag) ?? false,
    status: {
      ...status,
      code: member(status, 'code', isInteger),
      message: member(status, 'message', isText),
      reason: member(status, 'reason', isText),
    },
    patch: Buffer.from(member(response, 'patch', isBase64) ?? '', 'base64').toString(),
    patchType: member(response, 'patchType', isText),
    warnings: member(response, 'warnings', isTexts) ?? [],
    auditAnnotations: member(response, 'auditAnnotations', isTextMap) ?? {},
  };
  if (sent.apiVersion !== V1) return { ...answer, patchType: 'JSONPatch' };
  checkEnvelope(review, member(response, 'uid', isText) ?? '', sent);
  checkPatch(answer, mutates);
  return answer;
}

/** A denial always reaches the client as a failure, whatever code the webhook gave. */
export function denial(webhook: string, { code, reason = '', message, details }: JsonObject): StatusError {
  const why = message || reason;
  return new StatusError(
    String(reason),
    `admission webhook ${quote(webhook)} denied the request${why ? `: ${why}` : ' without explanation'}`,
    isObject(details) ? details : undefined,
    { code: typeof code === 'number' && code >= 400 && code <= 999 ? code : 400 },
  );
}
