// An issuer's public keys, found through its discovery document.
import { compactVerify, createLocalJWKSet, errors } from 'jose';
import { isObject } from '../../../runtime/values/json.js';
import { TokenFault } from './claims.js';
import { fetching, objectIn, type Fetch, type Surroundings } from './fetching.js';
import type { KeySource } from './issuer.js';

type KeySet = ReturnType<typeof createLocalJWKSet>;

/** Tokens that no key fits cost the issuer one fetch in this time, however many they are. */
const COOL_DOWN_MS = 1000;
/** Older keys are fetched again, so that one that the issuer has withdrawn stops working. */
const MAX_AGE_MS = 5 * 60_000;

async function isSignedBy(keys: KeySet, token: string): Promise<boolean> {
  try {
    await compactVerify(token, keys);
    return true;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) return false;
    for await (const key of error) if (await compactVerify(token, key).catch(() => false)) return true;
    return false;
  }
}

async function fetchKeys({ url, discoveryUrl }: KeySource, fetch: Fetch): Promise<KeySet> {
  const address = discoveryUrl ?? `${url.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const { issuer, jwks_uri: keysUrl } = objectIn(await fetch(address));
  if (issuer !== url) throw new Error('the discovery document names another issuer');
  if (typeof keysUrl !== 'string') throw new Error('the discovery document has no jwks_uri');
  const { keys } = objectIn(await fetch(keysUrl));
  if (!Array.isArray(keys)) throw new Error('the key set has no list of keys');
  return createLocalJWKSet({ keys: keys.filter(isObject) });
}

/** Starts to fetch at once. The last keys stay in use while the issuer is down. */
export class KeyRing {
  #keys: KeySet | undefined;
  #fetching: Promise<void> | undefined;
  #triedAt = -Infinity;
  #fetchedAt = -Infinity;
  #lastFault = '';

  constructor(
    readonly source: KeySource,
    private readonly surroundings: Surroundings,
  ) {
    void this.#refresh();
  }

  /** Throws a TokenFault unless one of the issuer's keys signed the token. */
  async verify(token: string): Promise<void> {
    if (performance.now() - this.#fetchedAt > MAX_AGE_MS) {
      const refreshed = this.#refresh();
      // An issuer that is known to be down holds up no token.
      if (!this.#lastFault) await refreshed;
    }
    const known = this.#keys;
    if (known && (await isSignedBy(known, token))) return;
    await this.#refresh();
    if (!this.#keys) throw new TokenFault('authenticator not initialized');
    if (this.#keys === known || !(await isSignedBy(this.#keys, token)))
      throw new TokenFault('verify token: failed to verify signature: failed to verify id token signature');
  }

  #refresh(): Promise<void> | undefined {
    if (this.surroundings.signal.aborted || performance.now() - this.#triedAt < COOL_DOWN_MS)
      return undefined;
    return (this.#fetching ??= this.#fetch().finally(() => {
      this.#fetching = undefined;
      this.#triedAt = performance.now();
    }));
  }

  async #fetch(): Promise<void> {
    const { logger, signal } = this.surroundings;
    try {
      this.#keys = await fetching(this.source, this.surroundings, (fetch) => fetchKeys(this.source, fetch));
      this.#fetchedAt = performance.now();
      this.#lastFault = '';
    } catch (error) {
      const reason = (error instanceof Error && error.message) || String(error);
      if (reason !== this.#lastFault && !signal.aborted)
        logger.error("cannot fetch an issuer's keys", { issuer: this.source.url, reason });
      this.#lastFault = reason;
    }
  }
}
