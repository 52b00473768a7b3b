import { Agent } from 'node:https';
import { connect, type ConnectionOptions } from 'node:tls';
import type { Dial } from '../../runtime/http/dial.js';

export interface Trust {
  /** PEM. Without any, the system's authorities are trusted. */
  readonly ca?: string | Buffer;
  /** Accepts any certificate. */
  readonly insecure?: boolean;
  /** A client certificate and its key, in PEM. */
  readonly cert?: string;
  readonly key?: string;
}

const IDLE_MS = 90_000;

/** Keeps connections alive, and opens them through `dial` if there is one. Its owner must `destroy` it. */
export function dialingAgent({ ca, insecure, cert, key }: Trust, dial?: Dial): Agent {
  const agent = new Agent({
    keepAlive: true,
    timeout: IDLE_MS,
    minVersion: 'TLSv1.2',
    rejectUnauthorized: !insecure,
    ca: ca?.length ? ca : undefined,
    // As in Go, any certificate of a bundle is trusted: an intermediate, or the server's own as with envtest.
    allowPartialTrustChain: Boolean(ca?.length),
    cert,
    key,
  });
  if (!dial) return agent;
  return Object.assign(agent, {
    createConnection(options: ConnectionOptions) {
      return connect({ ...options, socket: dial({ host: options.host ?? '', port: Number(options.port) }) });
    },
  });
}
