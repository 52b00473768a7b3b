import { perform } from '../../runtime/client/call.js';
import type { Client } from '../../runtime/client/client.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { isObject, type JsonObject } from '../../runtime/values/json.js';
import { getPath } from '../../runtime/values/path.js';
import { printable } from '../diagnostics.js';
import { groupNameOf } from './choose.js';
import type { Source } from './import.js';
import { listOf } from './kinds.js';

const TIMEOUT_MS = 60_000;
const GROUP_VERSION = /^(?:api|apis\/([a-z\d][a-z\d.-]*))\/[a-z][a-z\d-]*$/;
const CRDS = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';

/** Its `cause` is a StatusError if the server refused, and not if it could not be reached. */
async function get(client: Client, path: string): Promise<JsonObject> {
  try {
    return await perform(client, { method: 'GET', path, signal: AbortSignal.timeout(TIMEOUT_MS) });
  } catch (cause) {
    const why = cause instanceof Error ? cause.message : String(cause);
    throw new UserError(printable(`cannot get ${path}: ${why}`), { cause });
  }
}

/**
 * Reads a server's OpenAPI, discovery and CRDs, for the named groups or else for all. What the server refuses
 * is passed to `warn`, since one broken extension should not keep the rest from being read.
 */
export async function readServer(
  client: Client,
  groups: readonly string[],
  warn: (text: string) => void,
): Promise<Source> {
  const ifAllowed = (path: string, effect: string, quietCode?: number) =>
    get(client, path).catch((error: UserError): JsonObject => {
      if (!(error.cause instanceof StatusError)) throw error;
      if (error.cause.code !== quietCode) warn(`${error.message}; ${effect}`);
      return {};
    });

  const { paths } = await get(client, '/openapi/v3');
  const documents: JsonObject[] = [];
  const resources = new Map<string, JsonObject>();
  for (const path of Object.keys(isObject(paths) ? paths : {})) {
    const [found, group = ''] = GROUP_VERSION.exec(path) ?? [];
    const isWanted = groups.length === 0 || groups.some((name) => name.toLowerCase() === groupNameOf(group));
    if (!found || !isWanted) continue;
    const [document, discovery] = await Promise.all([
      ifAllowed(`/openapi/v3/${path}`, 'this version is left out'),
      ifAllowed(`/${path}`, 'its short names and categories are left out'),
    ]);
    documents.push(document);
    for (const resource of listOf(discovery.resources).filter(isObject))
      resources.set(`${String(resource.name)}.${group}`, resource);
  }
  const { items } = await ifAllowed(CRDS, 'kinds come from OpenAPI alone, which has no printer columns', 404);
  const crds = listOf(items).filter(isObject);
  return {
    documents,
    resources,
    crds: new Map(crds.map((crd) => [String(getPath(crd, ['metadata', 'name'])), crd])),
  };
}
