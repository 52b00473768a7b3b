import { tokenUnion } from '../../plugins/authentication/tokens.js';
import { ANONYMOUS } from '../../plugins/authentication/users.js';
import type { Authenticator, TokenAuthenticator } from '../../runtime/access.js';
import type { Plugin } from '../../runtime/plugin.js';
import type { Ingredients } from '../assemble.js';

export interface Authentication {
  readonly authenticate: Authenticator;
  readonly authenticateToken: TokenAuthenticator;
  readonly plugins: readonly Plugin[];
}

/** `tokens` are those of service accounts and of OpenID Connect. `audiences` are the server's own. */
export function authenticationOf(
  { adminToken }: Ingredients,
  tokens: readonly TokenAuthenticator[],
  audiences: readonly string[] = [],
): Authentication {
  const authenticateToken = tokenUnion({ adminToken, authenticators: tokens, audiences });
  const authenticate: Authenticator = async ({ headers }) => {
    const token = /^bearer +(\S+)/i.exec(headers.authorization ?? '')?.[1];
    if (token === undefined) return ANONYMOUS;
    const verdict = await authenticateToken(token, []);
    return verdict && 'user' in verdict ? verdict.user : undefined;
  };
  return { authenticate, authenticateToken, plugins: [] };
}
