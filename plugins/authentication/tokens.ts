import type { TokenAuthenticator, TokenOwner, User } from '../../runtime/access.js';
import { verdictCache } from '../webhooks/verdict-cache.js';
import { ADMINISTRATOR, adminTokenTest } from './admin-token.js';
import './settings.js';
import { authenticated } from './users.js';

export type TokenVerdict = Awaited<ReturnType<TokenAuthenticator>>;

export interface TokenConfig {
  readonly adminToken: string;
  /** In the order in which they are asked. */
  readonly authenticators: readonly TokenAuthenticator[];
  /** The server's own. */
  readonly audiences: readonly string[];
  readonly now?: () => number;
}

const CACHE_MS = 10_000;

/** One authenticator for all bearer tokens. It never throws, and remembers a good token for ten seconds. */
export function tokenUnion({
  adminToken,
  authenticators,
  audiences: own,
  now,
}: TokenConfig): TokenAuthenticator {
  const isAdminToken = adminTokenTest(adminToken);
  const remember = verdictCache<TokenVerdict>({
    lifetime: (verdict) => (verdict && 'user' in verdict ? CACHE_MS : 0),
    now,
  });

  /** A token that names no audience is good for the server's own and no other. */
  function forOwnAudiences(user: User, asked: readonly string[]): TokenOwner | undefined {
    const audiences = asked.filter((audience) => own.includes(audience));
    return asked.length > 0 && audiences.length === 0 ? undefined : { user, audiences };
  }

  async function askEach(token: string, asked: readonly string[]): Promise<TokenVerdict> {
    const errors = new Set<string>();
    for (const authenticate of authenticators) {
      try {
        const verdict = await authenticate(token, asked);
        if (!verdict) continue;
        if ('error' in verdict) {
          errors.add(verdict.error);
          continue;
        }
        const user = authenticated(verdict.user);
        const owner = verdict.audiences ? { ...verdict, user } : forOwnAudiences(user, asked);
        if (owner) return owner;
      } catch (error) {
        errors.add(error instanceof Error ? error.message : String(error));
      }
    }
    const error = [...errors].join(', ');
    return errors.size === 0 ? undefined : { error: errors.size > 1 ? `[${error}]` : error };
  }

  return (token, audiences) => {
    const asked = audiences.length > 0 ? audiences : own;
    if (isAdminToken(token)) return forOwnAudiences(ADMINISTRATOR, asked);
    return remember(JSON.stringify(asked) + token, () => askEach(token, asked));
  };
}
