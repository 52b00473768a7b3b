import type { IncomingMessage } from 'node:http';
import type { Authenticator, User } from '../../runtime/access.js';
import type { Awaitable } from '../../runtime/values/json.js';
import { ANONYMOUS, authenticated } from './users.js';

/** Gives nothing for a request without its sort of credentials, and `refused` for bad ones. */
export type Link = (request: IncomingMessage) => Awaitable<User | 'refused' | undefined>;

export interface AnonymousAccess {
  readonly enabled: boolean;
  /** If there are any, a stranger is let in on these exact paths alone. */
  readonly conditions?: readonly { readonly path: string }[];
}

function pathOf({ url = '' }: IncomingMessage): string | undefined {
  try {
    return decodeURIComponent(url.split('?', 1)[0] ?? '');
  } catch {
    return undefined;
  }
}

function admits({ enabled, conditions = [] }: AnonymousAccess, request: IncomingMessage): boolean {
  return enabled && (conditions.length === 0 || conditions.some(({ path }) => path === pathOf(request)));
}

/** The first link that knows the caller decides. Only a request that none refuses can be anonymous. */
export function chain(links: readonly Link[], anonymous: () => AnonymousAccess): Authenticator {
  return async (request) => {
    let isRefused = false;
    for (const link of links) {
      const found = await link(request);
      if (found === 'refused') isRefused = true;
      else if (found) return authenticated(found);
    }
    return !isRefused && admits(anonymous(), request) ? ANONYMOUS : undefined;
  };
}
