// Load this module on first use: it imports jose.
import { decodeJwt, decodeProtectedHeader } from 'jose';
import type { TokenAuthenticator } from '../../../runtime/access.js';
import { isObject, type JsonObject } from '../../../runtime/values/json.js';
import { TokenFault, userOf } from './claims.js';
import { withDistributedClaim } from './distributed-claims.js';
import { fetching, type Surroundings } from './fetching.js';
import type { Issuer, KeySource } from './issuer.js';
import { KeyRing } from './key-ring.js';

export interface IdTokens {
  readonly authenticate: TokenAuthenticator;
  /** Replaces the issuers. One that is reached as before keeps its keys. */
  trust(issuers: readonly Issuer[]): void;
}

/** How far an issuer's clock may run ahead. */
const SKEW_SECONDS = 60;

const unverified = (why: string) => new TokenFault(`verify token: oidc: ${why}`);

/** Nothing here is to be believed before the signature is checked. */
function decode(token: string) {
  try {
    const claims: unknown = decodeJwt(token);
    return isObject(claims) ? { claims, header: decodeProtectedHeader(token) } : undefined;
  } catch {
    return undefined;
  }
}

function checkValidity({ aud, exp, nbf }: JsonObject, { audiences }: Issuer, now: number): void {
  const given = [aud ?? []].flat();
  if (!audiences.some((audience) => given.includes(audience))) {
    const expected = JSON.stringify(audiences.length === 1 ? audiences[0] : audiences);
    throw unverified(`expected audience ${expected} got ${JSON.stringify(given)}`);
  }
  if (typeof exp !== 'number' || exp < now) throw unverified('token is expired');
  if (nbf != null && (typeof nbf !== 'number' || nbf > now + SKEW_SECONDS))
    throw unverified('current time before the nbf (not before) time');
}

const isSameSource = (a: KeySource, b: KeySource) =>
  a.discoveryUrl === b.discoveryUrl && a.ca === b.ca && a.network === b.network;

export function idTokens(surroundings: Surroundings, now = Date.now): IdTokens {
  let trusted = new Map<unknown, { readonly issuer: Issuer; readonly keys: KeyRing }>();

  function keysOf(issuer: Issuer): KeyRing {
    const known = trusted.get(issuer.url)?.keys;
    return known && isSameSource(known.source, issuer) ? known : new KeyRing(issuer, surroundings);
  }

  /** The claims of a token that is good for `client`, by default its own issuer. Nothing if that is not trusted. */
  async function verified(token: string, client?: Issuer) {
    const decoded = decode(token);
    const found = trusted.get(decoded?.claims.iss);
    if (!decoded || !found) return undefined;
    const { issuer, keys } = found;
    const { alg = '', crit } = decoded.header;
    if (!issuer.algorithms.includes(alg)) throw unverified('id token signed with unsupported algorithm');
    if (crit) throw unverified('id token has unsupported critical headers');
    await keys.verify(token);
    checkValidity(decoded.claims, client ?? issuer, now() / 1000);
    return { issuer, claims: decoded.claims };
  }

  async function claimsAt(issuer: Issuer, endpoint: string, bearer?: string): Promise<JsonObject> {
    const token = await fetching(issuer, surroundings, (fetch) => fetch(endpoint, bearer));
    const found = await verified(token.trim(), issuer);
    if (!found) throw new TokenFault('the answer is no token of a trusted issuer');
    return found.claims;
  }

  return {
    trust(issuers) {
      trusted = new Map(issuers.map((issuer) => [issuer.url, { issuer, keys: keysOf(issuer) }]));
    },
    async authenticate(token) {
      try {
        const found = await verified(token);
        if (!found) return undefined;
        const { issuer } = found;
        const claims = await withDistributedClaim(found.claims, issuer.mapping.groupsClaim, (...source) =>
          claimsAt(issuer, ...source),
        );
        return { user: userOf(claims, issuer.mapping) };
      } catch (error) {
        if (error instanceof TokenFault) return { error: `oidc: ${error.message}` };
        throw error;
      }
    },
  };
}
