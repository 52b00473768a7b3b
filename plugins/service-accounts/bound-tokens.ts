// Tokens that a TokenRequest has made.
import type { JWTPayload } from 'jose';
import type { User } from '../../runtime/access.js';
import type { Resource } from '../../runtime/meta/types.js';
import { isObject } from '../../runtime/values/json.js';
import type { AccountClaim, Named } from './settings.js';
import { userOf } from './identity.js';
import { findStored, type Records, Refusal, storedAccount } from './records.js';

/** Allows for clocks that differ, and lets a pod's last requests through. */
const LEEWAY_SECONDS = 60;
const INVALIDATED = 'service account token has been invalidated';

const isNamed = (value: unknown): value is Named =>
  isObject(value) && typeof value.name === 'string' && ['string', 'undefined'].includes(typeof value.uid);

const isAccountClaim = (value: unknown): value is AccountClaim =>
  isObject(value) &&
  typeof value.namespace === 'string' &&
  isNamed(value.serviceaccount) &&
  [value.pod, value.secret, value.node].every((bound) => bound === undefined || isNamed(bound));

function checkTimes({ exp = Infinity, nbf = 0, iat = 0 }: JWTPayload, now: number): void {
  if ([exp, nbf, iat].some((time) => typeof time !== 'number'))
    throw new Refusal('service account token has a time that is no number');
  if (nbf > now + LEEWAY_SECONDS) throw new Refusal('service account token is not valid yet');
  if (exp < now - LEEWAY_SECONDS) throw new Refusal('service account token has expired');
  if (iat > now + LEEWAY_SECONDS) throw new Refusal('service account token is issued in the future');
}

/** Refuses the token once its account or the object that it is bound to is gone, replaced or long deleted. */
export async function boundTokenUser(claims: JWTPayload, records: Records): Promise<User> {
  const now = records.now() / 1000;
  checkTimes(claims, now);
  const claim = claims['kubernetes.io'];
  if (!isAccountClaim(claim)) throw new Refusal('service account token names no service account');
  const { namespace, serviceaccount, pod, secret, node } = claim;

  function check(what: string, { uid = '' }: Named, object: Resource | undefined, claimName: string): void {
    if (!object) throw new Refusal(INVALIDATED);
    const { uid: stored, deletionTimestamp } = object.metadata;
    if (stored !== uid) throw new Refusal(`${what} UID (${stored}) does not match ${claimName} (${uid})`);
    if (deletionTimestamp && Date.parse(deletionTimestamp) / 1000 < now - LEEWAY_SECONDS)
      throw new Refusal(INVALIDATED);
  }

  check(
    'service account',
    serviceaccount,
    await storedAccount(records, namespace, serviceaccount.name),
    'claim',
  );
  for (const [what, bound] of Object.entries({ secret, pod, node: pod ? undefined : node })) {
    if (!bound) continue;
    const object = await findStored(records, `${what}s`, ...(what === 'node' ? [] : [namespace]), bound.name);
    check(what, bound, object, `service account ${what} ref claim`);
  }
  return userOf(claim, typeof claims.jti === 'string' ? claims.jti : undefined);
}
