import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { get, type Agent } from 'node:https';
import type { Logger } from '../../../runtime/logger.js';
import { isObject, type JsonObject } from '../../../runtime/values/json.js';
import { dialingAgent } from '../../dialing/agent.js';
import type { Dial } from '../../../runtime/http/dial.js';
import type { Egress } from '../../dialing/egress.js';
import type { KeySource } from './issuer.js';

export interface Surroundings {
  readonly dial: Dial | undefined;
  readonly egress: Egress;
  readonly logger: Logger;
  /** Ends a fetch, and allows no other. */
  readonly signal: AbortSignal;
}

export type Fetch = (address: string, bearer?: string) => Promise<string>;

const DEADLINE_MS = 10_000;
const MAX_BYTES = 1024 * 1024;
const MAX_REDIRECTS = 5;

async function textIn(response: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response) {
    if ((length += chunk.length) > MAX_BYTES) throw new Error(`the answer is longer than ${MAX_BYTES} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

export function objectIn(answer: string): JsonObject {
  try {
    const json: unknown = JSON.parse(answer);
    if (isObject(json)) return json;
  } catch {
    // The parser's message would quote the answer.
  }
  throw new Error('the answer is not a JSON object');
}

async function fetchText(
  agent: Agent,
  signal: AbortSignal,
  address: string,
  bearer?: string,
): Promise<string> {
  const first = new URL(address);
  for (let url = first, redirects = 0; ; redirects++) {
    if (url.protocol !== 'https:') throw new Error('the address is not HTTPS');
    const headers = bearer && url.origin === first.origin ? { authorization: `Bearer ${bearer}` } : {};
    // Once there is a response, a failure reaches whoever reads that.
    const request = get(url, { agent, signal, headers }).on('error', () => {});
    const response: IncomingMessage = (await once(request, 'response'))[0];
    const { statusCode = 0 } = response;
    if (statusCode === 200) return textIn(response);
    response.destroy();
    const isRedirect = statusCode >= 300 && statusCode < 400 && redirects < MAX_REDIRECTS;
    if (!isRedirect || !response.headers.location) throw new Error(`the issuer answered ${statusCode}`);
    url = new URL(response.headers.location, url);
  }
}

/** Lends `work` a way to get documents of bounded size, over HTTPS alone and all within one deadline. */
export async function fetching<T>(
  { ca, network }: KeySource,
  { dial, egress, signal }: Surroundings,
  work: (fetch: Fetch) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  const agent = dialingAgent({ ca }, network ? egress[network] : dial);
  const call = new AbortController();
  const abort = () => call.abort();
  const deadline = setTimeout(abort, DEADLINE_MS);
  signal.addEventListener('abort', abort);
  try {
    return await work((address, bearer) => fetchText(agent, call.signal, address, bearer));
  } catch (error) {
    throw call.signal.aborted ? new Error(`no answer within ${DEADLINE_MS / 1000} seconds`) : error;
  } finally {
    clearTimeout(deadline);
    signal.removeEventListener('abort', abort);
    agent.destroy();
  }
}
