// From the claims of a verified token to a user.
import type { User } from '../../../runtime/access.js';
import { getOwn, type JsonObject } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';

/** Why a token is not good. The message holds no part of the token that could be used again. */
export class TokenFault extends Error {}

/** Throws a TokenFault if the claims will not do. */
export type FromClaims<T> = (claims: JsonObject) => T;

export interface ClaimMapping {
  readonly claimRules: readonly FromClaims<void>[];
  readonly username: FromClaims<string>;
  readonly groups?: FromClaims<string[]>;
  /** The claim that `groups` reads, which a token may leave to another source. */
  readonly groupsClaim?: string;
  readonly uid?: FromClaims<string>;
  readonly extra?: ReadonlyMap<string, FromClaims<string[]>>;
  readonly userRules?: readonly ((user: User) => void)[];
}

const CREDENTIAL_ID = 'authentication.kubernetes.io/credential-id';

export function textClaim(claim: string, role: string): FromClaims<string> {
  return (claims) => {
    const value = getOwn(claims, claim);
    if (typeof value === 'string') return value;
    const why = value === undefined ? 'claim not present' : 'claim is not a string';
    throw new TokenFault(`parse ${role} ${quote(claim)}: ${why}`);
  };
}

export function usernameClaim(claim: string, prefix: string): FromClaims<string> {
  const read = textClaim(claim, 'username claims');
  return (claims) => {
    const name = read(claims);
    if (!name) throw new TokenFault(`parse username claims ${quote(claim)}: claim is empty`);
    const isUnverified = claims.email_verified !== undefined && claims.email_verified !== true;
    if (claim === 'email' && isUnverified) throw new TokenFault('email not verified');
    return prefix + name;
  };
}

export function groupsClaim(claim: string, prefix: string): FromClaims<string[]> {
  return (claims) =>
    [getOwn(claims, claim) ?? []].flat().map((group) => {
      if (typeof group === 'string') return prefix + group;
      throw new TokenFault(`parse groups claim ${quote(claim)}: claim is not a string or a list of strings`);
    });
}

export function requiredClaim(claim: string, value: string): FromClaims<void> {
  return (claims) => {
    const found = getOwn(claims, claim);
    if (found === undefined) throw new TokenFault(`required claim ${claim} not present in ID token`);
    if (found !== value) throw new TokenFault(`required claim ${claim} value does not match`);
  };
}

export function userOf(claims: JsonObject, mapping: ClaimMapping): User {
  for (const check of mapping.claimRules) check(claims);
  const extra = [...(mapping.extra ?? [])]
    .map(([key, read]) => [key, read(claims)] as const)
    .filter(([, values]) => values.length > 0);
  if (claims.jti && typeof claims.jti === 'string') extra.push([CREDENTIAL_ID, [`JTI=${claims.jti}`]]);
  const uid = mapping.uid?.(claims);
  const user = {
    name: mapping.username(claims),
    groups: mapping.groups?.(claims) ?? [],
    ...(uid && { uid }),
    ...(extra.length > 0 && { extra: Object.fromEntries(extra) }),
  };
  for (const check of mapping.userRules ?? []) check(user);
  return user;
}
