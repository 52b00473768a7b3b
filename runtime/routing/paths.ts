import { noSuchMethod } from '../errors/status-error.js';
import type { Exchange, Filter } from '../http/exchange.js';
import { sendValue } from '../negotiation/reply.js';
import { getOwn } from '../values/json.js';

export type PathHandler = (ctx: Exchange) => Promise<void>;

/** What is served at fixed paths, outside any resource. All of it is read-only. */
export type Paths = Readonly<Record<string, PathHandler>>;

/** Serves these paths, with or without a final slash, and their index at `/`. */
export function servePaths(paths: () => Paths): Filter {
  const index: PathHandler = (ctx) => sendValue(ctx, 200, { paths: Object.keys(paths()).sort() });
  return (ctx, next) => {
    const path = ctx.state.info.path.replace(/\/$/, '');
    const handle = path ? getOwn(paths(), path) : index;
    if (!handle) return next();
    if (ctx.method !== 'GET' && ctx.method !== 'HEAD') throw noSuchMethod();
    return handle(ctx);
  };
}
