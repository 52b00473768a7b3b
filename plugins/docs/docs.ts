// The reference site at /docs, and the way a browser signs in to it.
//
// Browsers send a cookie to every port of a host, and on behalf of other pages. So the cookie opens the site's
// pages and nothing else. The API takes only a bearer token, which is kept where no other origin can read it.
import type { IncomingMessage } from 'node:http';
import type { Authenticator } from '../../runtime/access.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import type { Exchange, Filter } from '../../runtime/http/exchange.js';
import { PASS_COOKIE } from '../../runtime/http/forward-headers.js';
import { send } from '../../runtime/http/respond.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { digest } from '../../runtime/values/digest.js';
import { ADMINISTRATOR } from '../authentication/admin-token.js';
import { checkPass, issuePass, PASS_LIFETIME_MS } from './passes.js';

export const SIGN_IN_PATH = '/docs/sign-in';

/** Holds the time of the last link that was used, so that neither it nor an earlier one works again. */
const SPENT_KEY = '/docs/spent-link';

interface DocsConfig {
  readonly scheme: Scheme;
  readonly storage: Storage;
  readonly adminToken: string;
  readonly version: string;
  readonly authenticate: Authenticator;
  now(): number;
}

interface Docs {
  /** The given authenticator, which now knows browsers' sessions too. */
  readonly authenticate: Authenticator;
  /** Goes before authentication, and answers browsers. */
  readonly gate: Filter;
  /** Goes after authorization, and answers any other client. */
  readonly pages: Filter;
}

const bearerOf = ({ headers }: IncomingMessage) =>
  /^bearer +(\S+)/i.exec(headers.authorization ?? '')?.[1] ?? '';
const isDocs = ({ state }: Exchange) => state.info.path === '/docs' || state.info.path.startsWith('/docs/');

async function spendLink(storage: Storage, issued: number): Promise<boolean> {
  const change = await storage.guaranteedUpdate(SPENT_KEY, async (last) =>
    Number(last?.value.toString()) >= issued
      ? 'keep'
      : { value: Buffer.from(String(issued)), fingerprint: '' },
  );
  return change !== undefined;
}

export function docs({ scheme, storage, adminToken, version, authenticate, now }: DocsConfig): Docs {
  const serve = scheme.derive(async () => (await import('./pages.js')).servePages(scheme, version));
  // Servers on one host share a browser's cookies, so each needs a name of its own.
  const cookieOf = (ctx: Exchange) => PASS_COOKIE + digest(ctx.host);

  async function signIn(ctx: Exchange): Promise<void> {
    const issued = checkPass(adminToken, 'link', bearerOf(ctx.req), now());
    const isAdmitted =
      issued === undefined
        ? (await authenticate(ctx.req)) === ADMINISTRATOR
        : await spendLink(storage, issued);
    if (!isAdmitted) throw new StatusError('Unauthorized', 'Unauthorized');
    const attributes = `Path=/docs; Max-Age=${PASS_LIFETIME_MS / 1000}; Secure; HttpOnly; SameSite=Strict`;
    await send(ctx, 200, 'text/plain', Buffer.from(issuePass(adminToken, 'session', now())), {
      'cache-control': 'no-store',
      'set-cookie': `${cookieOf(ctx)}=${issuePass(adminToken, 'reader', now())}; ${attributes}`,
    });
  }

  const gate: Filter = async (ctx, next) => {
    const isSignIn = ctx.state.info.path === SIGN_IN_PATH;
    if (isSignIn && ctx.method === 'POST') return signIn(ctx);
    if (ctx.method !== 'GET' || ctx.get('authorization')) return next();
    const cookie = ctx.cookies.get(cookieOf(ctx)) ?? '';
    if (!isSignIn && checkPass(adminToken, 'reader', cookie, now()) !== undefined)
      return (await serve())(ctx);
    if (!ctx.get('accept').includes('text/html')) return next();
    return (await import('./sign-in.js')).sendSignInPage(ctx);
  };

  return {
    authenticate: (request) =>
      checkPass(adminToken, 'session', bearerOf(request), now()) === undefined
        ? authenticate(request)
        : ADMINISTRATOR,
    gate: (ctx, next) => (isDocs(ctx) ? gate(ctx, next) : next()),
    pages: async (ctx, next) => (isDocs(ctx) ? (await serve())(ctx) : next()),
  };
}
