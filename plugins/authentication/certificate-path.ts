// Slow to import, so it is loaded when a client first shows a certificate.
import 'reflect-metadata';
import { createHash, type X509Certificate } from 'node:crypto';
import * as x509 from '@peculiar/x509';

/** Whom a certificate names, and when. */
export interface Holder {
  readonly commonName: string;
  readonly organizations: readonly string[];
  readonly uids: readonly string[];
  /** SHA-256, in hex. */
  readonly fingerprint: string;
  /** For each path to an authority, the time in which all its certificates are valid. */
  readonly periods: readonly { readonly from: number; readonly to: number }[];
}

const UID_ATTRIBUTE = '1.3.6.1.4.1.57683.2';
const CLIENT_USES = new Set<unknown>([x509.ExtendedKeyUsage.clientAuth, '2.5.29.37.0']);
/** Key usage, alternative names, basic constraints, name constraints, policies and extended key usage. */
const KNOWN_EXTENSIONS = new Set([15, 17, 19, 30, 32, 37].map((arc) => `2.5.29.${arc}`));
/** Ed25519 is the one that names no hash. */
const STRONG_SIGNATURES = new Set<unknown>(['SHA-256', 'SHA-384', 'SHA-512', 'Ed25519']);

const isSignedBy = (certificate: X509Certificate, issuer: X509Certificate) =>
  issuer.ca && certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);

/** Each runs from the client's own certificate to an authority, and its signatures are good. */
function pathsOf(chain: readonly X509Certificate[], authorities: readonly X509Certificate[]) {
  const paths: X509Certificate[][] = [];
  for (const [index, certificate] of chain.entries()) {
    const below = chain[index - 1];
    if (below && !isSignedBy(below, certificate)) break;
    const path = chain.slice(0, index + 1);
    for (const authority of authorities) {
      if (index === 0 && authority.raw.equals(certificate.raw)) paths.push(path);
      else if (isSignedBy(certificate, authority)) paths.push([...path, authority]);
    }
  }
  return paths;
}

function allowsClient(certificate: x509.X509Certificate, index: number, path: readonly unknown[]): boolean {
  const uses = certificate.getExtension(x509.ExtendedKeyUsageExtension)?.usages;
  const mostBelow = certificate.getExtension(x509.BasicConstraintsExtension)?.pathLength ?? Infinity;
  const { hash, name }: { hash?: { name: string }; name?: string } = certificate.signatureAlgorithm;
  return (
    (!uses || uses.some((use) => CLIENT_USES.has(use))) &&
    index - 1 <= mostBelow &&
    (index === path.length - 1 || STRONG_SIGNATURES.has(hash?.name ?? name)) &&
    certificate.extensions.every(({ critical, type }) => !critical || KNOWN_EXTENSIONS.has(type))
  );
}

/** Gives nothing unless one of the authorities vouches for the chain's first certificate as a client's. */
export function holderOf(
  chain: readonly X509Certificate[],
  authorities: readonly X509Certificate[],
): Holder | undefined {
  const paths = pathsOf(chain, authorities)
    .map((path) => path.map(({ raw }) => new x509.X509Certificate(new Uint8Array(raw))))
    .filter((path) => path.every(allowsClient));
  const own = paths[0]?.[0];
  if (!own) return undefined;
  return {
    commonName: own.subjectName.getField('CN').at(-1) ?? '',
    organizations: own.subjectName.getField('O'),
    uids: own.subjectName.getField(UID_ATTRIBUTE),
    fingerprint: createHash('sha256').update(new Uint8Array(own.rawData)).digest('hex'),
    periods: paths.map((path) => ({
      from: Math.max(...path.map(({ notBefore }) => notBefore.getTime())),
      to: Math.min(...path.map(({ notAfter }) => notAfter.getTime())),
    })),
  };
}
