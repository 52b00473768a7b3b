import { finished, type Readable } from 'node:stream';
import { isObject } from '../values/json.js';
import { quote } from '../values/quote.js';
import { brokenOff, bytesOf, failureOf, parseOrNothing, withQuery } from './call.js';
import type { Client, ClientRequest, ClientResponse } from './client.js';

export interface ProxyRequest extends Partial<Pick<ClientRequest, 'method' | 'headers' | 'body'>> {
  /** As the target sees it, escaped, with its query. By default `/`. */
  readonly path?: string;
}

/** A longer answer is taken to be the target's. */
const MAX_STATUS_BYTES = 64 * 1024;

/** Servers decode a path before they clean it, so an escaped `..` would leave the proxy too. */
function checkPath(path: string): string {
  if (!path.startsWith('/')) throw new TypeError(`the path ${quote(path)} must begin with a slash`);
  const segments = path
    .replace(/\?.*/s, '')
    .replace(/%2e/gi, '.')
    .split(/\/|%2f/i);
  if (segments.includes('..')) throw new TypeError(`the path ${quote(path)} may not contain ".."`);
  return path;
}

/** Reads until the body has ended or `limit` is passed, and leaves the rest. */
function readStart(body: Readable, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    function settle(error?: Error | null) {
      forget();
      body.off('data', take).pause();
      if (error) reject(error);
      else resolve(Buffer.concat(chunks));
    }
    function take(chunk: Buffer) {
      chunks.push(chunk);
      if ((size += chunk.length) > limit) settle();
    }
    const forget = finished(body.on('data', take), settle);
  });
}

/** A failure that is a Status is the API server's refusal, and is thrown. Any other answer is the target's. */
export async function sendThroughProxy(
  client: Client,
  root: string,
  { method = 'GET', path = '/', headers, body, options }: ProxyRequest & { options?: object },
  signal: AbortSignal | undefined,
): Promise<ClientResponse> {
  const request = {
    method,
    path: withQuery(root + checkPath(path), options),
    headers,
    body,
    signal,
    proxied: true,
  };
  const response = await client.send(request);
  if (response.status === 101) return response;
  if (response.status < 400 || !response.headers['content-type']?.startsWith('application/json'))
    return { ...response, body: bytesOf(response, signal) };

  const start = await readStart(response.body, MAX_STATUS_BYTES).catch((cause: unknown) => {
    signal?.throwIfAborted();
    throw brokenOff(cause);
  });
  const value = response.body.readableEnded ? parseOrNothing(start.toString()) : undefined;
  if (isObject(value) && value.kind === 'Status' && value.apiVersion === 'v1')
    throw failureOf(response, start.toString());
  return { ...response, body: bytesOf(response, signal, start) };
}
