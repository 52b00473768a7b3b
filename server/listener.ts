import { constants, type X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { createSecureServer, type Http2SecureServer, type ServerHttp2Session } from 'node:http2';
import { Server as Http1Server, type IncomingMessage } from 'node:http';
import { type AddressInfo, type Socket } from 'node:net';
import type { ApiServer } from '../runtime/api-server.js';
import { UserError } from '../runtime/errors/user-error.js';
import { responseToUpgrade } from '../runtime/http/upgrade.js';
import type { Logger } from '../runtime/logger.js';
import { type ConnectionLimits, connectionLimits, limitConnections } from './connection-limits.js';
import type { KeyPair } from './credentials/pem.js';
import type { tlsSettings } from './flags/tls.js';
import { errorCode, errorReason } from '../runtime/errors/system-error.js';

const MiB = 1024 * 1024;

const limits = {
  /** For one connection; each watch holds one. */
  streams: 1000,
  /** The largest body arrives without waiting for a window update. */
  streamWindow: 4 * MiB,
  connectionWindow: 16 * MiB,
  /** In MB. Output that waits for a client counts, and beyond this its new requests are refused. */
  sessionMemory: 1024,
  /** A path counts as a header, and selectors make long ones. */
  headerBytes: MiB,
  headerPairs: 1024,
  /** How long connections get to send their last bytes when the listener closes. */
  drainMs: 2000,
};

export interface ListenOptions {
  readonly address: string;
  readonly port: number;
  readonly certificate: KeyPair;
  /** With any, clients are asked for a certificate. Whether to believe it is for `handle` to decide. */
  readonly clientAuthorities?: readonly X509Certificate[];
  readonly connectionLimits?: Partial<ConnectionLimits>;
  readonly tls?: ReturnType<typeof tlsSettings>;
  /** For one connection. 0 is the default. */
  readonly maxStreams?: number;
  readonly logger: Logger;
  /** Also gets requests to switch protocols. */
  readonly handle: ApiServer['handle'];
}

export interface Listener {
  readonly port: number;
  /** For new connections. Those that are open go on. */
  useCertificate(certificate: KeyPair): void;
  /** Those that a handshake names, by which a client may choose its certificate. */
  useClientAuthorities(authorities: readonly X509Certificate[]): void;
  /** Takes no new work. A short while after `drained`, it drops the connections that are left. */
  close(drained?: Promise<void>): Promise<void>;
}

export const hostAndPort = (address: string, port: number): string =>
  `${address.includes(':') ? `[${address}]` : address}:${port}`;

const askingForCertificates = (authorities: readonly X509Certificate[]) => ({
  requestCert: true,
  rejectUnauthorized: false,
  ca: authorities.map(String),
  // A resumed session has lost the client's intermediates, and a renegotiated one could change its certificate.
  secureOptions: constants.SSL_OP_NO_TICKET | constants.SSL_OP_NO_RENEGOTIATION,
});

const tlsOptions = ({ certificate: { cert, key }, clientAuthorities = [], tls }: ListenOptions) => ({
  cert,
  key,
  // Without a list, Node would parse all of its root certificates, which no client is checked against.
  ca: [],
  ...(clientAuthorities.length > 0 && askingForCertificates(clientAuthorities)),
  minVersion: 'TLSv1.2' as const,
  ...tls,
});

function createServer(options: ListenOptions): Http2SecureServer {
  const server = createSecureServer({
    ...tlsOptions(options),
    handshakeTimeout: connectionLimits(options.connectionLimits).handshakeMs,
    allowHTTP1: true,
    noDelay: true,
    // Finds peers that vanished while their watches were quiet.
    keepAlive: true,
    keepAliveInitialDelay: 60_000,
    maxSessionMemory: limits.sessionMemory,
    maxHeaderListPairs: limits.headerPairs,
    settings: {
      maxConcurrentStreams: options.maxStreams || limits.streams,
      initialWindowSize: limits.streamWindow,
      maxHeaderListSize: limits.headerBytes,
    },
  });
  // Node takes its HTTP/1.1 settings from the server object, and not from the options.
  return Object.assign(server, { maxHeaderSize: limits.headerBytes });
}

/** Keeps a connection in `open` until it closes. Its errors concern its client alone. */
function track<T extends Socket | ServerHttp2Session>(open: Set<T>, connection: T): void {
  open.add(connection);
  connection.on('error', () => {});
  connection.once('close', () => open.delete(connection));
}

function listenError(error: unknown, { address, port }: ListenOptions): UserError {
  const flag =
    errorCode(error) === 'EADDRINUSE' || errorCode(error) === 'EACCES' ? 'secure-port' : 'bind-address';
  const place = hostAndPort(address, port);
  return new UserError(`cannot listen on ${place}: ${errorReason(error)}; choose another with --${flag}`);
}

/** Serves HTTP/2 and HTTP/1.1 over TLS on one port. No timeout applies to a response. */
export async function listen(options: ListenOptions): Promise<Listener> {
  const server = createServer(options);
  const sockets = new Set<Socket>();
  const sessions = new Set<ServerHttp2Session>();
  const guard = limitConnections(server, connectionLimits(options.connectionLimits));
  server.on('request', guard).on('request', options.handle);
  server.on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
    const response = responseToUpgrade(request, socket, head);
    if (!response) return;
    guard(request, response);
    options.handle(request, response);
  });
  server.on('connection', (socket: Socket) => track(sockets, socket));
  server.on('session', (session) => {
    track(sessions, session);
    session.setLocalWindowSize(limits.connectionWindow);
    if (!server.listening) session.close();
  });

  try {
    await once(server.listen(options.port, options.address), 'listening');
  } catch (error) {
    throw listenError(error, options);
  }
  server.on('error', (error) => options.logger.error('cannot accept a connection', { error }));

  async function close(drained?: Promise<void>) {
    const closed = new Promise((resolve) => server.close(resolve));
    for (const session of sessions) session.close();
    // An HTTP/1.1 connection stays open after its last response, and only `node:http` can tell that it is idle.
    const sweep = setInterval(() => Http1Server.prototype.closeIdleConnections.call(server), 10);
    if (drained) await drained;
    const deadline = setTimeout(() => sockets.forEach((socket) => socket.destroy()), limits.drainMs);
    await closed;
    clearInterval(sweep);
    clearTimeout(deadline);
  }
  let current = options;
  function use(changes: Partial<ListenOptions>) {
    server.setSecureContext(tlsOptions({ ...current, ...changes }));
    current = { ...current, ...changes };
  }
  return {
    // Only a pipe has a string for an address.
    port: (server.address() as AddressInfo).port,
    useCertificate: (certificate) => use({ certificate }),
    useClientAuthorities: (clientAuthorities) => use({ clientAuthorities }),
    close,
  };
}
