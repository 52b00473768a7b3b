// Keeps Secret data and tokens out of events, at every level.
import type { ResourceAttributes } from '../../runtime/access.js';
import type { Status } from '../../runtime/meta/types.js';
import { isObject, type Json } from '../../runtime/values/json.js';
import { SIGN_IN_PATH } from '../docs/docs.js';

/** Whether the value at this path of an object must be blanked. Paths leave out the indices of lists. */
type Secrecy = (path: readonly string[]) => boolean;

const LAST_APPLIED = 'kubectl.kubernetes.io/last-applied-configuration';

/** All else is blanked, so that data under a misspelt key is too. */
const OPEN_IN_SECRET = ['apiVersion', 'kind', 'metadata', 'type', 'immutable'];

/** Refusals with these codes never quote a body. */
const DISCREET_CODES = [401, 403, 404, 405, 409, 429];
const WITHHELD = 'the message is left out, as it may quote a secret';

const ofSecret: Secrecy = (path) => !OPEN_IN_SECRET.includes(path[0] ?? '') || path.includes(LAST_APPLIED);
const ofToken: Secrecy = (path) => path.includes('token') || path.includes(LAST_APPLIED);

/** The kind counts too, since an object may be sent to the wrong path. */
function secrecyOf(resource: ResourceAttributes | undefined, body: Json | undefined): Secrecy | undefined {
  const { group, plural, subresource } = resource ?? {};
  const type = isObject(body) ? `${body.apiVersion} ${body.kind}` : '';
  if ((group === '' && plural === 'secrets') || type === 'v1 Secret') return ofSecret;
  const holdsToken =
    (group === '' && plural === 'serviceaccounts' && subresource === 'token') ||
    (group === 'authentication.k8s.io' && plural === 'tokenreviews') ||
    /^authentication\.k8s\.io\/\w+ Token/.test(type);
  return holdsToken ? ofToken : undefined;
}

/** A copy that keeps every key, and each null, which in a patch removes its key. */
function blank(value: Json | undefined, path: readonly string[], isSecret: Secrecy): Json {
  if (value === null || value === undefined) return null;
  if (Array.isArray(value)) return value.map((item) => blank(item, path, isSecret));
  if (!isObject(value)) return isSecret(path) ? '' : value;
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return Object.fromEntries(members.map(([key, member]) => [key, blank(member, [...path, key], isSecret)]));
}

/** A step of a JSON patch holds its value at the path that it names. */
function blankOperation(operation: Json, isSecret: Secrecy): Json {
  if (!isObject(operation) || typeof operation.path !== 'string') return blank(operation, [], () => true);
  const { op, path, from, value } = operation;
  const place = path
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/'));
  return { op, path, from, value: value === undefined ? undefined : blank(value, place, isSecret) };
}

/** The objects in an answer: the items of a list, those in the rows of a table, or the answer itself. */
export function mapObjects(answer: Json, change: (object: Json) => Json): Json {
  if (!isObject(answer)) return answer;
  const { kind, metadata, items, rows } = answer;
  // A custom object may have a field of either name.
  const isNamed = isObject(metadata) && metadata.name !== undefined;
  if (isNamed) return change(answer);
  if (Array.isArray(items)) return { ...answer, items: items.map(change) };
  if (kind !== 'Table' || !Array.isArray(rows)) return change(answer);
  const changeRow = (row: Json) =>
    isObject(row) && row.object ? { ...row, object: change(row.object) } : row;
  return { ...answer, rows: rows.map(changeRow) };
}

export function redactRequest(resource: ResourceAttributes | undefined, body: Json): Json {
  const isSecret = secrecyOf(resource, body);
  if (!isSecret) return body;
  return Array.isArray(body) ? body.map((step) => blankOperation(step, isSecret)) : blank(body, [], isSecret);
}

export function redactAnswer(resource: ResourceAttributes | undefined, answer: Json): Json {
  const isSecret = secrecyOf(resource, answer);
  return isSecret ? mapObjects(answer, (object) => blank(object, [], isSecret)) : answer;
}

/** The refusal of a malformed object or patch may quote all of it, and the stored object too. */
export function redactStatus(
  resource: ResourceAttributes | undefined,
  body: Json | undefined,
  status: Status,
): Status {
  const { message, details, code = 0 } = status;
  if (!message || DISCREET_CODES.includes(code) || !secrecyOf(resource, body)) return status;
  const causes = details?.causes?.map(({ reason, field }) => ({ reason, field }));
  return { ...status, message: WITHHELD, details: details && { ...details, causes } };
}

/** A sign-in link holds its pass after a `#`, which a client other than a browser may send, even escaped. */
export const redactUri = (uri: string, path: string): string =>
  path.startsWith(SIGN_IN_PATH) ? SIGN_IN_PATH : uri;
