import type * as http from 'node:http';
import { ConnectionError, type ClientRequest, type ClientResponse } from './client.js';

export interface Destination {
  /** What errors call the server. */
  readonly name: string;
  /** Makes the request, with whatever the connection and the credentials add. */
  open(options: { method: string; path: string; headers: http.OutgoingHttpHeaders }): http.ClientRequest;
  onWarning?(text: string): void;
}

const WARNING = /299 \S+ "((?:[^"\\]|\\.)*)"/g;

function warningsOf({ headers }: http.IncomingMessage): string[] {
  // Node reads each byte of a header as one character.
  const text = Buffer.from(headers.warning ?? '', 'latin1').toString();
  return [...text.matchAll(WARNING)].map(([, quoted = '']) => quoted.replace(/\\(.)/g, '$1'));
}

/** A host with several addresses fails with an error for each, and no message of its own. */
const describe = (error: Error): string =>
  error instanceof AggregateError ? error.errors.map(describe).join('; ') : error.message;

function exchange(destination: Destination, request: ClientRequest): Promise<http.IncomingMessage> {
  const { method, path, body, signal } = request;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    if (!path.startsWith('/')) throw new TypeError("a request's path must begin with a slash");
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
    const headers = { 'user-agent': 'kindsmith', ...request.headers, ...length };
    const outgoing = destination.open({ method, path, headers });
    let answered = false;
    const abort = () => outgoing.destroy();
    signal?.addEventListener('abort', abort);
    outgoing.on('close', () => signal?.removeEventListener('abort', abort));
    outgoing.on('response', (response) => {
      answered = true;
      resolve(response);
    });
    outgoing.on('error', (cause: NodeJS.ErrnoException) => {
      if (answered) return;
      if (signal?.aborted) return reject(signal.reason);
      // The server may close an idle connection just as it is used again. Only a read is safe to repeat.
      if (outgoing.reusedSocket && cause.code === 'ECONNRESET' && method === 'GET')
        return resolve(exchange(destination, request));
      reject(new ConnectionError(`no answer from ${destination.name}: ${describe(cause)}`, { cause }));
    });
    // With a string, Node would write the headers as UTF-8 too, and so encode them twice.
    outgoing.end(typeof body === 'string' ? Buffer.from(body) : body);
  });
}

/** Sends one request over HTTP/1.1. */
export async function roundTrip(destination: Destination, request: ClientRequest): Promise<ClientResponse> {
  const body = await exchange(destination, request);
  try {
    for (const text of warningsOf(body)) destination.onWarning?.(text);
  } catch (error) {
    body.destroy();
    throw error;
  }
  return { status: body.statusCode ?? 0, headers: body.headers, body };
}
