// One request to a kubelet, on a connection of its own. It has nothing of the client's but the options.
import { once } from 'node:events';
import { request, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import { connect, type TLSSocket } from 'node:tls';
import { authorityOf } from '../../runtime/http/forward.js';
import type { Dial } from '../../runtime/http/dial.js';
import type { ProxyTarget } from '../../runtime/streams/hooks.js';
import { quote } from '../../runtime/values/quote.js';
import { failure } from './kubelet-refusals.js';

export interface KubeletNetwork {
  readonly dial: Dial | undefined;
  /** Milliseconds in which to connect, TLS included. 0 is for ever. */
  readonly timeout: number;
}

interface KubeletRequest {
  readonly kubelet: ProxyTarget;
  readonly path: string;
  /** The SPDY subprotocols to offer, best first. Without any, the request is a plain GET. */
  readonly protocols?: readonly string[];
  /** Closes the connection, also once it has been answered. */
  readonly signal: AbortSignal;
}

interface KubeletAnswer {
  readonly response: IncomingMessage;
  /** The connection, if the kubelet has switched protocols. */
  readonly upgraded?: Duplex;
}

async function open({ kubelet, signal }: KubeletRequest, { dial, timeout }: KubeletNetwork) {
  signal.throwIfAborted();
  const { host, port, tls: { ca, cert, key, insecure } = {} } = kubelet;
  const socket = connect({
    host,
    port,
    socket: dial?.({ host, port }),
    servername: isIP(host) ? undefined : host,
    minVersion: 'TLSv1.2',
    rejectUnauthorized: !insecure,
    ca,
    allowPartialTrustChain: Boolean(ca),
    cert,
    key,
  }).on('error', () => {});
  signal.addEventListener('abort', () => socket.destroy(), { once: true });
  const giveUp = () => socket.destroy(new Error('i/o timeout'));
  const timer = timeout > 0 ? setTimeout(giveUp, timeout) : undefined;
  await once(socket, 'secureConnect', { signal }).finally(() => clearTimeout(timer));
  return socket.setNoDelay();
}

function exchange(socket: TLSSocket, { kubelet, path, protocols }: KubeletRequest): Promise<KubeletAnswer> {
  const upgrade: OutgoingHttpHeaders | undefined = protocols && {
    connection: 'Upgrade',
    upgrade: 'SPDY/3.1',
    'x-stream-protocol-version': [...protocols],
  };
  const headers = { host: authorityOf(kubelet), ...upgrade };
  return new Promise((resolve, reject) => {
    request({ method: upgrade ? 'POST' : 'GET', path, headers, createConnection: () => socket })
      .on('error', reject)
      .on('response', (response) => resolve({ response }))
      .on('upgrade', (response, upgraded, head) => {
        upgraded.unshift(head);
        resolve({ response, upgraded });
      })
      .end();
  });
}

/** Resolves with any answer, a redirect too. Throws a Status if none comes. */
export async function askKubelet(asked: KubeletRequest, network: KubeletNetwork): Promise<KubeletAnswer> {
  try {
    return await exchange(await open(asked, network), asked);
  } catch (error) {
    // Node's own errors have this form.
    const { code, message } = error as NodeJS.ErrnoException;
    const authority = authorityOf(asked.kubelet);
    const what = asked.protocols
      ? 'error dialing backend'
      : `Get ${quote(`https://${authority}${asked.path}`)}`;
    const why = code === 'ECONNREFUSED' ? 'connect: connection refused' : message || code;
    throw failure(`${what}: dial tcp ${authority}: ${why}`);
  }
}
