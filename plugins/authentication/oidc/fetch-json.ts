import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { get, type Agent } from 'node:https';
import { isObject, type JsonObject } from '../../../runtime/values/json.js';

const MAX_BYTES = 1024 * 1024;
const MAX_REDIRECTS = 5;

async function objectIn(response: IncomingMessage): Promise<JsonObject> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response) {
    if ((length += chunk.length) > MAX_BYTES) throw new Error(`the answer is longer than ${MAX_BYTES} bytes`);
    chunks.push(chunk);
  }
  try {
    const json: unknown = JSON.parse(Buffer.concat(chunks).toString());
    if (isObject(json)) return json;
  } catch {
    // The parser's message would quote the answer.
  }
  throw new Error('the answer is not a JSON object');
}

/** Gets a JSON object of bounded size, over HTTPS alone, also after a redirect. */
export async function fetchJson(address: string, agent: Agent, signal: AbortSignal): Promise<JsonObject> {
  let url = new URL(address);
  for (let redirects = 0; ; redirects++) {
    if (url.protocol !== 'https:') throw new Error('the address is not HTTPS');
    // Once there is a response, a failure reaches whoever reads that.
    const request = get(url, { agent, signal, headers: { accept: 'application/json' } }).on(
      'error',
      () => {},
    );
    const response: IncomingMessage = (await once(request, 'response'))[0];
    const { statusCode = 0, headers } = response;
    if (statusCode === 200) return objectIn(response);
    response.destroy();
    const isRedirect = statusCode >= 300 && statusCode < 400 && redirects < MAX_REDIRECTS;
    if (!isRedirect || !headers.location) throw new Error(`the issuer answered ${statusCode}`);
    url = new URL(headers.location, url);
  }
}
