import type { OutgoingHttpHeaders } from 'node:http';
import { createSecureContext } from 'node:tls';
import { runExecPlugin } from './exec-plugin.js';
import { inHeaderName, inUtf8 } from './header-text.js';
import type { Context } from './kubeconfig.js';
import type { Section } from './kubeconfig-section.js';

export interface Credentials {
  readonly authorization?: string;
  readonly cert?: string;
  readonly key?: string;
  /** When to get them anew, in milliseconds since 1970. */
  readonly expires: number;
}

/** Files are read again this often, since tokens and certificates are rotated in place. */
const REREAD_MS = 60_000;

export function impersonationOf(user: Section): OutgoingHttpHeaders {
  const extra = user.section('as-user-extra');
  const headers: [string, (string | undefined)[]][] = [
    ['user', [user.text('as')]],
    ['uid', [user.text('as-uid')]],
    ['group', user.texts('as-groups')],
    ...extra.keys().map((key): [string, string[]] => [`extra-${inHeaderName(key)}`, extra.texts(key)]),
  ];
  return Object.fromEntries(
    headers.flatMap(([name, values]) => {
      const given = values.filter((value) => value !== undefined).map(inUtf8);
      return given.length > 0 ? [[`impersonate-${name}`, given]] : [];
    }),
  );
}

function bearer(user: Section, token: string): string {
  if (/^[\x20-\x7e]+$/.test(token.trim())) return `Bearer ${token.trim()}`;
  throw user.error('the token is empty, or holds a character that a header cannot carry');
}

function authorizationOf(user: Section): string | undefined {
  const token = user.file('tokenFile') ?? user.text('token');
  if (token !== undefined) return bearer(user, token);
  const name = user.text('username');
  return name && `Basic ${Buffer.from(`${name}:${user.text('password') ?? ''}`).toString('base64')}`;
}

function checkedPair(user: Section, cert: string | undefined, key: string | undefined) {
  if (!cert && !key) return {};
  if (!cert || !key) throw user.error('a client certificate and its key must be given together');
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw user.error(`the client certificate and key cannot be used: ${String(error)}`);
  }
  return { cert, key };
}

async function obtain({ user, cluster }: Context): Promise<Credentials> {
  if (user.value('auth-provider')) throw user.error('"auth-provider" is not supported; use an exec plugin');
  const authorization = authorizationOf(user);
  const pair = checkedPair(user, user.pem('client-certificate'), user.pem('client-key'));
  if (authorization || pair.cert || !user.value('exec'))
    return { authorization, ...pair, expires: Date.now() + REREAD_MS };
  const { token, cert, key, expires } = await runExecPlugin(user.section('exec'), cluster);
  return { authorization: token && bearer(user, token), ...checkedPair(user, cert, key), expires };
}

/** Gives the user's credentials, anew once they have expired or are the `refused` ones. Callers share a renewal. */
export function credentialsOf(context: Context): (refused?: Credentials) => Promise<Credentials> {
  let held: Credentials | undefined;
  let renewal: Promise<Credentials> | undefined;
  return async (refused) => {
    if (held && held !== refused && Date.now() < held.expires) return held;
    held = undefined;
    renewal ??= obtain(context)
      .then((fresh) => (held = fresh))
      .finally(() => (renewal = undefined));
    return renewal;
  };
}
