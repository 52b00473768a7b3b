import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';

export interface ClientRequest {
  readonly method: 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS';
  /** From the server's root, escaped, with its query: `/api/v1/namespaces?limit=1`. */
  readonly path: string;
  /** By their names in lower case. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array;
  /** Ends the request, and the reading of its answer. */
  readonly signal?: AbortSignal;
  /** It is for another program than the API server, which would not heed `dryRun`. @internal */
  readonly proxied?: boolean;
}

export interface ClientResponse {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Must be read to its end, or destroyed. After a 101 it is the connection itself, a `Duplex`. */
  readonly body: Readable;
}

/** A way to one API server, as one user. It knows no kinds: generated clients add those. */
export interface Client {
  /** Where namespaced objects are looked for, unless a call says otherwise. */
  readonly namespace: string;
  /** Resolves with any answer, whatever its status, once the headers have come. */
  send(request: ClientRequest): Promise<ClientResponse>;
}

/** The server could not be reached, or its answer broke off. A write may still have happened. */
export class ConnectionError extends Error {
  override readonly name = 'ConnectionError';
}
