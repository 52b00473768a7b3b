import { noSuchMethod } from '../errors/status-error.js';
import type { Exchange, Filter } from '../http/exchange.js';
import { sendValue } from '../negotiation/reply.js';
import { getOwn } from '../values/json.js';

export type PathHandler = (ctx: Exchange) => Promise<void>;

/** What is served at fixed paths, outside any resource. All of it is read-only. */
export type Paths = Readonly<Record<string, PathHandler>>;

/** No other path may end in a slash, or a right to `/healthz/*` would be one to `/healthz`. */
const TAKES_FINAL_SLASH = /^\/(api|apis|version|\.well-known)\//;

/** Serves these paths, and their index at `/`. */
export function servePaths(paths: () => Paths): Filter {
  const index: PathHandler = (ctx) => sendValue(ctx, 200, { paths: Object.keys(paths()).sort() });
  return (ctx, next) => {
    const { path } = ctx.state.info;
    const bare = TAKES_FINAL_SLASH.test(path) ? path.replace(/\/$/, '') : path;
    const handle = path === '/' ? index : getOwn(paths(), bare);
    if (!handle) return next();
    if (ctx.method !== 'GET' && ctx.method !== 'HEAD') throw noSuchMethod();
    return handle(ctx);
  };
}
