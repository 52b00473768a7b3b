import { createPrivateKey, X509Certificate } from 'node:crypto';

/** A certificate and its private key, in PEM. */
export interface KeyPair {
  readonly cert: string;
  readonly key: string;
}

export interface ServingCertificate extends KeyPair {
  /** What a client should trust. */
  readonly ca: string;
}

export interface ProxyClient extends KeyPair {
  /** The certificate of its issuer, if that is the server itself. */
  readonly authority?: string;
}

/** The certificates in PEM text, without any key that stands among them. */
export const certificatesIn = (pem: string): string =>
  (pem.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [])
    .map((block) => `${block}\n`)
    .join('');

/** Names the part of a pair that cannot be used, if there is one. */
export function findFault({ cert, key }: KeyPair): 'cert' | 'key' | 'match' | undefined {
  const certificate = attempt(() => new X509Certificate(cert));
  if (!certificate) return 'cert';
  const privateKey = attempt(() => createPrivateKey(key));
  if (!privateKey) return 'key';
  return certificate.checkPrivateKey(privateKey) ? undefined : 'match';
}

function attempt<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch {
    return undefined;
  }
}
