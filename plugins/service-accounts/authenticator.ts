import type { JWTPayload } from 'jose';
import type { TokenAuthenticator } from '../../runtime/access.js';
import { isObject } from '../../runtime/values/json.js';
import { boundTokenUser } from './bound-tokens.js';
import type { VerifyingKey } from './keys.js';
import { type Records, Refusal } from './records.js';
import { SECRET_TOKEN_ISSUER, secretTokenUser } from './secret-tokens.js';

interface AccountTokenConfig extends Records {
  readonly issuers: readonly string[];
  /** The server's own, which a token that names none is good for. */
  readonly audiences: readonly string[];
  readonly keys: () => Promise<readonly VerifyingKey[]>;
  /** Whether a Secret-based token needs its Secret and its account to exist. */
  readonly lookup: boolean;
}

/** The header or the claims of a JWT, which nothing has vouched for yet. */
function decodePart(part = ''): JWTPayload {
  try {
    const value: unknown = JSON.parse(Buffer.from(part, 'base64url').toString());
    return isObject(value) ? value : {};
  } catch {
    return {};
  }
}

async function checkSignature(token: string, kid: unknown, keys: readonly VerifyingKey[]): Promise<void> {
  const candidates = kid ? keys.filter((key) => key.kid === kid) : keys;
  if (candidates.length === 0) throw new Refusal('invalid signature, no keys found');
  const { compactVerify } = await import('jose/jws/compact/verify');
  const attempts = candidates.map(({ publicKey, alg }) =>
    compactVerify(token, publicKey, { algorithms: [alg] }),
  );
  await Promise.any(attempts).catch(() => {
    throw new Refusal('invalid signature');
  });
}

const quoted = (list: readonly unknown[]) => `[${list.map((each) => JSON.stringify(each)).join(' ')}]`;

function sharedAudiences({ aud }: JWTPayload, own: readonly string[], asked: readonly string[]): string[] {
  const named = [aud ?? []].flat();
  const meant = named.length > 0 ? named : own;
  // Callers choose both lists, and either can be long.
  const wanted = new Set(asked);
  const shared = meant.filter((audience) => wanted.has(audience));
  if (shared.length > 0) return shared;
  throw new Refusal(`token audiences ${quoted(meant)} is invalid for the target audiences ${quoted(asked)}`);
}

/** Judges the tokens of its issuers and Secret-based ones, and leaves all others to the next authenticator. */
export function serviceAccountTokens(config: AccountTokenConfig): TokenAuthenticator {
  return async (token, asked) => {
    const parts = token.split('.', 4);
    if (parts.length !== 3) return undefined;
    const claims = decodePart(parts[1]);
    const isSecretBased = claims.iss === SECRET_TOKEN_ISSUER;
    if (!isSecretBased && !config.issuers.some((issuer) => issuer === claims.iss)) return undefined;
    try {
      await checkSignature(token, decodePart(parts[0]).kid, await config.keys());
      const audiences = sharedAudiences(claims, config.audiences, asked);
      const user = isSecretBased
        ? await secretTokenUser(token, claims, config.lookup ? config : undefined)
        : await boundTokenUser(claims, config);
      return { user, audiences };
    } catch (error) {
      if (error instanceof Refusal) return { error: error.message };
      throw error;
    }
  };
}
