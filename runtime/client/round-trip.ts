import type * as http from 'node:http';
import type { Duplex } from 'node:stream';
import { errorReason } from '../errors/system-error.js';
import { ConnectionError, type ClientRequest, type ClientResponse } from './client.js';

export interface Destination {
  /** What errors call the server. */
  readonly name: string;
  /** Makes the request, with whatever the connection and the credentials add. */
  open(options: { method: string; path: string; headers: http.OutgoingHttpHeaders }): http.ClientRequest;
  onWarning?(text: string): void;
}

const WARNING = /299 \S+ "((?:[^"\\]|\\.)*)"/g;

function warningsOf({ headers }: ClientResponse): string[] {
  // Node reads each byte of a header as one character.
  const text = Buffer.from(headers.warning ?? '', 'latin1').toString();
  return [...text.matchAll(WARNING)].map(([, quoted = '']) => quoted.replace(/\\(.)/g, '$1'));
}

/** A host with several addresses fails with an error for each, and no message of its own. */
const describe = (error: Error): string =>
  error instanceof AggregateError ? [...new Set(error.errors.map(describe))].join('; ') : errorReason(error);

/** Node lets go of a connection that has switched protocols, so its errors and its signal are seen to here. */
function takeOver(socket: Duplex, head: Buffer, signal: AbortSignal | undefined): Duplex {
  const abort = () => socket.destroy();
  signal?.addEventListener('abort', abort);
  socket.on('error', () => {}).once('close', () => signal?.removeEventListener('abort', abort));
  if (head.length > 0) socket.unshift(head);
  return socket;
}

function exchange(destination: Destination, request: ClientRequest): Promise<ClientResponse> {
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
    function answer(response: http.IncomingMessage, body: ClientResponse['body']) {
      answered = true;
      resolve({ status: response.statusCode ?? 0, headers: response.headers, body });
    }
    const upgrades = request.headers?.upgrade !== undefined;
    outgoing.on('response', (response) => answer(response, response));
    if (upgrades)
      outgoing.on('upgrade', (response, socket, head) => answer(response, takeOver(socket, head, signal)));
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
  const response = await exchange(destination, request);
  try {
    for (const text of warningsOf(response)) destination.onWarning?.(text);
  } catch (error) {
    response.body.destroy();
    throw error;
  }
  return response;
}
