// What is known of an issuer, from flags or from a file.
import { X509Certificate } from 'node:crypto';
import type { ClaimMapping } from './claims.js';

export interface KeySource {
  readonly url: string;
  readonly discoveryUrl?: string;
  /** PEM. Without it, the system's authorities are trusted. */
  readonly ca?: string;
  /** The egress selection through which it is reached. Without one, directly. */
  readonly network?: 'controlplane' | 'cluster';
}

export interface Issuer extends KeySource {
  /** A token must have one of them. */
  readonly audiences: readonly string[];
  readonly algorithms: readonly string[];
  readonly mapping: ClaimMapping;
}

/** All are asymmetric, so that no public key can serve as a secret. */
export const ALGORITHMS = ['RS256', 'RS384', 'RS512', 'ES256', 'ES384', 'ES512', 'PS256', 'PS384', 'PS512'];

/** What is wrong with the address of an issuer or its discovery document. It never quotes the address. */
export function urlFault(text: string): string | undefined {
  if (!URL.canParse(text)) return 'must be a URL';
  const { protocol, username, password, search, hash } = new URL(text);
  if (protocol !== 'https:') return 'URL scheme must be https';
  if (username || password) return 'URL must not contain a username or password';
  if (search) return 'URL must not contain a query';
  return hash ? 'URL must not contain a fragment' : undefined;
}

/** Gives back PEM that starts with a certificate. */
export function checkedAuthorities(pem: string): string {
  try {
    new X509Certificate(pem);
    return pem;
  } catch {
    throw new Error('must hold certificates in PEM');
  }
}
