import type { Filter } from '../http/exchange.js';
import { parseRequestInfo } from '../http/request-info.js';

/** HTTP/1.1 lets a request name its scheme and host before its path. */
const ORIGIN = /^https?:\/\/[^/?#]*\/?/i;

export function requestInfo(): Filter {
  return (ctx, next) => {
    if (!ctx.url.startsWith('/')) ctx.url = ctx.url.replace(ORIGIN, '/');
    ctx.state.info = parseRequestInfo(ctx.method, ctx.url);
    return next();
  };
}
