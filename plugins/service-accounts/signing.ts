import { randomUUID } from 'node:crypto';
import type { TokenIssuer } from './settings.js';
import { usernameOf } from './identity.js';
import type { SigningKey } from './keys.js';

export function tokenSigner(issuer: string, signingKey: () => Promise<SigningKey>): TokenIssuer['sign'] {
  return async (account, { aud, iat, exp }) => {
    const [{ SignJWT }, { alg, kid, privateKey }] = await Promise.all([
      import('jose/jwt/sign'),
      signingKey(),
    ]);
    const sub = usernameOf(account);
    const claims = {
      aud: [...aud],
      exp,
      iat,
      iss: issuer,
      jti: randomUUID(),
      'kubernetes.io': account,
      nbf: iat,
      sub,
    };
    return new SignJWT(claims).setProtectedHeader({ alg, kid }).sign(privateKey);
  };
}
