// Bounds what clients can hold on to outside a handler. Within one, the request's deadline does.
import type { Http2SecureServer, ServerHttp2Session } from 'node:http2';
import type { Socket } from 'node:net';
import type { ApiServer } from '../runtime/api-server.js';
import { Roster } from '../runtime/values/roster.js';

type Request = Parameters<ApiServer['handle']>[0];
type Response = Parameters<ApiServer['handle']>[1];

const DEFAULT_LIMITS = {
  /** Further ones are closed as they arrive. */
  connections: 20_000,
  handshakeMs: 10_000,
  /** How long a connection may go without a request under way. Pings and half a request do not count. */
  idleMs: 90_000,
  /** How long a client gets to take an answer that is whole, and to finish sending its request. */
  lingerMs: 60_000,
  /** Unread answers and unfinished headers, over all connections. Those that hold most are dropped. */
  heldBytes: 256 * 1024 * 1024,
  /**
   * A connection that cancels more requests than this at once is told to go away, and finishes the others.
   * At 1,000, with the same refill, Node would end it with an error, and Node 20 has no option for that.
   */
  resetBurst: 500,
  resetsPerSecond: 33,
  /** How often the times and the bytes are checked. */
  sweepMs: 1000,
};

export type ConnectionLimits = typeof DEFAULT_LIMITS;

export const connectionLimits = (overrides?: Partial<ConnectionLimits>): ConnectionLimits => ({
  ...DEFAULT_LIMITS,
  ...overrides,
});

class Connection {
  readonly socket: Socket;
  session: ServerHttp2Session | undefined;
  readonly #limits: ConnectionLimits;
  /** The requests under way, each with the time at which its answer was first seen to be whole. */
  readonly #open = new Roster<{ readonly response: Response; wholeSince: number | undefined }>();
  #idleSince: number | undefined;
  #readBeforeIdle = 0;
  #resets = { count: 0, at: 0 };

  constructor(socket: Socket, limits: ConnectionLimits) {
    this.socket = socket;
    this.#limits = limits;
  }

  add(request: Request, response: Response): void {
    this.#idleSince = undefined;
    const leave = this.#open.add({ response, wholeSince: undefined });
    response.on('close', () => {
      leave();
      if (this.#open.size === 0) this.#readBeforeIdle = this.socket.bytesRead;
    });
    if (this.session) request.on('aborted', () => this.#countReset());
  }

  /** Ends what has had its time, and gives the bytes that are still held for the client. */
  sweep(now: number): number {
    if (this.#open.size === 0) return this.#sweepIdle(now);
    let held = 0;
    for (const request of this.#open) {
      const { response } = request;
      if (!response.writableEnded) continue;
      request.wholeSince ??= now;
      if (now - request.wholeSince < this.#limits.lingerMs) held += response.writableLength;
      else response.destroy(new Error('the client stopped reading'));
    }
    return held;
  }

  drop(): void {
    this.socket.destroy();
  }

  #sweepIdle(now: number): number {
    this.#idleSince ??= now;
    if (now - this.#idleSince >= this.#limits.idleMs) {
      // An HTTP/2 client first learns that a request which it has just sent is safe to send again.
      if (this.session && !this.session.closed) this.session.close();
      else this.drop();
    }
    return this.socket.bytesRead - this.#readBeforeIdle;
  }

  #countReset(): void {
    const at = performance.now();
    const forgiven = ((at - this.#resets.at) / 1000) * this.#limits.resetsPerSecond;
    this.#resets = { count: Math.max(this.#resets.count - forgiven, 0) + 1, at };
    if (this.#resets.count > this.#limits.resetBurst) this.session?.close();
  }
}

function sweep(connections: Iterable<Connection>, heldBytes: number): void {
  const now = performance.now();
  const holders = [...connections].map((connection) => ({ connection, held: connection.sweep(now) }));
  let excess = holders.reduce((sum, { held }) => sum + held, -heldBytes);
  if (excess <= 0) return;
  for (const { connection, held } of holders.sort((a, b) => b.held - a.held)) {
    connection.drop();
    if ((excess -= held) <= 0) return;
  }
}

/** Guards a server that is not yet listening. Every request must be shown to the function that it gives. */
export function limitConnections(server: Http2SecureServer, limits: ConnectionLimits): ApiServer['handle'] {
  const connections = new Set<Connection>();
  const byTransport = new WeakMap<object, Connection>();
  let newest: Connection | undefined;
  server.maxConnections = limits.connections;

  // Node makes a session within this event, and hides the session's socket behind a proxy.
  server.prependListener('secureConnection', (socket: Socket) => {
    const connection = (newest = new Connection(socket, limits));
    connections.add(connection);
    byTransport.set(socket, connection);
    socket.once('close', () => connections.delete(connection));
  });
  server.on('session', (session) => {
    if (!newest) return;
    newest.session = session;
    byTransport.set(session, newest);
  });
  server.once('listening', () => {
    const timer = setInterval(() => sweep(connections, limits.heldBytes), limits.sweepMs).unref();
    server.once('close', () => clearInterval(timer));
  });

  return (request, response) => {
    const transport = 'stream' in request ? request.stream.session : request.socket;
    if (transport) byTransport.get(transport)?.add(request, response);
  };
}
