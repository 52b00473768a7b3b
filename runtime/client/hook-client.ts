import type { IncomingHttpHeaders } from 'node:http';
import type { User } from '../access.js';
import { parseJson, printJson } from '../codecs/json.js';
import { badRequest } from '../errors/status-error.js';
import { isObject } from '../values/json.js';
import type { Client, ClientRequest } from './client.js';

/** Hooks whose requests run hooks in turn are stopped at this depth, as they would otherwise fill memory. */
const MAX_NESTING = 16;
const NESTING_HEADER = 'x-kindsmith-nesting';
const NESTING = Symbol('nesting');

type Caller = User & { readonly [NESTING]?: number };

/** The user of a request made in this process, marked with the number of hooks that wait for it. */
export function nestedUser(user: User, headers: IncomingHttpHeaders): Caller {
  const nesting = Number(headers[NESTING_HEADER]);
  return nesting > 0 ? { ...user, [NESTING]: nesting } : user;
}

function asDryRun(request: ClientRequest): ClientRequest {
  const { method, path, body } = request;
  const reads = method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
  if (request.headers?.upgrade !== undefined || (request.proxied && !reads))
    throw badRequest(`a hook's request for ${path.split('?', 1)[0]} does not support dry run`);
  if (reads) return request;
  if (method !== 'DELETE' || !body?.length)
    return { ...request, path: `${path}${path.includes('?') ? '&' : '?'}dryRun=All` };
  // A delete that has a body takes its options from there alone.
  const options = parseJson(Buffer.from(body).toString());
  if (!isObject(options)) throw new TypeError('in a dry run, the body of a delete must be a JSON object');
  return { ...request, body: printJson({ ...options, dryRun: ['All'] }) };
}

/** The server's client as the hooks of one request get it: in its namespace, and as dry as it is. */
export function hookClient(client: Client, user: Caller, namespace: string, dryRun: boolean): Client {
  return {
    namespace: namespace || client.namespace,
    async send(request) {
      const nesting = (user[NESTING] ?? 0) + 1;
      if (nesting > MAX_NESTING)
        throw new Error(`hooks have called each other ${MAX_NESTING} deep, last for ${request.path}`);
      const nested = { ...request, headers: { ...request.headers, [NESTING_HEADER]: String(nesting) } };
      return client.send(dryRun ? asDryRun(nested) : nested);
    },
  };
}
