// TLS proves only that a client holds its certificate's key. Whether to believe the certificate is decided
// here, since the answer differs between users and front proxies.
import { X509Certificate } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Http2ServerRequest } from 'node:http2';
import { TLSSocket, type DetailedPeerCertificate } from 'node:tls';
import { cached } from '../../runtime/values/lazy.js';
import type { Holder } from './certificate-path.js';
import type { Link } from './chain.js';

/** Gives the same list for as long as its members stay the same. */
export type Authorities = () => readonly X509Certificate[];

type Finding = Holder | 'refused' | undefined;

const LONGEST_CHAIN = 10;

function chainOf({ socket }: IncomingMessage): X509Certificate[] {
  const chain: X509Certificate[] = [];
  let link: DetailedPeerCertificate | undefined =
    socket instanceof TLSSocket ? socket.getPeerCertificate(true) : undefined;
  while (link?.raw && chain.length < LONGEST_CHAIN) {
    chain.push(new X509Certificate(link.raw));
    link = link.issuerCertificate === link ? undefined : link.issuerCertificate;
  }
  return chain;
}

/** Signatures are checked once for a connection and a list of authorities, and dates for each request. */
export function certificateVerifier(
  authorities: Authorities,
  now: () => number,
): (request: IncomingMessage) => Promise<Finding> {
  let trusted = authorities();
  let findings = new WeakMap<object, Promise<Finding>>();

  async function verify(request: IncomingMessage): Promise<Finding> {
    try {
      const chain = chainOf(request);
      if (chain.length === 0) return undefined;
      return (await import('./certificate-path.js')).holderOf(chain, trusted) ?? 'refused';
    } catch {
      return 'refused';
    }
  }

  return async (request) => {
    const connection = request instanceof Http2ServerRequest ? request.stream.session : request.socket;
    if (!connection) return 'refused';
    if (trusted !== authorities()) [trusted, findings] = [authorities(), new WeakMap()];
    const finding = await cached(findings, connection, () => verify(request));
    if (typeof finding !== 'object') return finding;
    const time = now();
    return finding.periods.some(({ from, to }) => from <= time && time <= to) ? finding : 'refused';
  };
}

export function clientCertificate(authorities: Authorities, now = Date.now): Link {
  const verify = certificateVerifier(authorities, now);
  return async (request) => {
    const holder = await verify(request);
    if (typeof holder !== 'object') return holder;
    const { commonName, organizations, uids, fingerprint } = holder;
    if (commonName === '') return undefined;
    if (uids.length > 1 || uids[0] === '') return 'refused';
    const extra = { 'authentication.kubernetes.io/credential-id': [`X509SHA256=${fingerprint}`] };
    return { name: commonName, ...(uids[0] && { uid: uids[0] }), groups: organizations, extra };
  };
}
