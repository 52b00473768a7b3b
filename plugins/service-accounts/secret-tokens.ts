// Tokens that are kept in a Secret, and never expire.
import { timingSafeEqual } from 'node:crypto';
import type { JWTPayload } from 'jose';
import type { Secret } from '../../generated/core/v1/types.js';
import type { User } from '../../runtime/access.js';
import { timestamp } from '../../runtime/meta/types.js';
import { userOf, usernameOf } from './identity.js';
import { findStored, type Records, Refusal, storedAccount } from './records.js';

export const SECRET_TOKEN_ISSUER = 'kubernetes/serviceaccount';
const LAST_USED = 'kubernetes.io/legacy-token-last-used';
const INVALID_SINCE = 'kubernetes.io/legacy-token-invalid-since';

function readClaims(claims: JWTPayload) {
  function required(key: string, what: string): string {
    const value = claims[`kubernetes.io/serviceaccount/${key}`];
    if (typeof value === 'string' && value) return value;
    throw new Refusal(`${what} claim is missing`);
  }
  const namespace = required('namespace', 'namespace');
  const secretName = required('secret.name', 'secretName');
  const name = required('service-account.name', 'serviceAccountName');
  const account = {
    namespace,
    serviceaccount: { name, uid: required('service-account.uid', 'serviceAccountUID') },
  };
  if (claims.sub !== usernameOf(account)) throw new Refusal('sub claim is invalid');
  return { account, secretName };
}

function holds(secret: Secret, token: string): boolean {
  const [kept, given] = [Buffer.from(secret.data?.token ?? '', 'base64'), Buffer.from(token)];
  return kept.length === given.length && timingSafeEqual(kept, given);
}

/** Labels the Secret with the day, by which a cleaner tells the tokens that nobody uses. */
async function noteUse({ metadata }: Secret, { client, now }: Records): Promise<void> {
  const today = timestamp(now()).slice(0, 10);
  if (metadata.labels?.[LAST_USED] === today) return;
  const { secrets } = await import('../../generated/core/v1/client.js');
  const patch = { metadata: { uid: metadata.uid, labels: { [LAST_USED]: today } } };
  // The token is good whether or not this is written, and its next use tries again.
  await secrets({ ...client(), namespace: metadata.namespace ?? '' })
    .patch(metadata.name ?? '', patch)
    .catch(() => {});
}

/** Without `records`, the signature alone vouches for the token. */
export async function secretTokenUser(token: string, claims: JWTPayload, records?: Records): Promise<User> {
  const { account, secretName } = readClaims(claims);
  if (!records) return userOf(account);
  const {
    namespace,
    serviceaccount: { name, uid },
  } = account;

  const secret = await findStored<Secret>(records, 'secrets', namespace, secretName);
  if (!secret || secret.metadata.deletionTimestamp) throw new Refusal('Token has been invalidated');
  if (!holds(secret, token)) throw new Refusal("Token does not match server's copy");
  const { metadata } = await storedAccount(records, namespace, name);
  if (metadata.deletionTimestamp) throw new Refusal(`ServiceAccount ${namespace}/${name} has been deleted`);
  if (metadata.uid !== uid)
    throw new Refusal(`ServiceAccount UID (${metadata.uid}) does not match claim (${uid})`);

  await noteUse(secret, records);
  if (secret.metadata.labels?.[INVALID_SINCE]) {
    throw new Refusal(
      `the token in secret ${namespace}/${secretName} for service account ${namespace}/${name} has been marked invalid. Use tokens from the TokenRequest API or manually created secret-based tokens, or remove the '${INVALID_SINCE}' label from the secret to temporarily allow use of this token`,
    );
  }
  return userOf(account);
}
