import type { Filter } from '../http/exchange.js';
import { parseRequestInfo } from '../http/request-info.js';

export function requestInfo(): Filter {
  return (ctx, next) => {
    ctx.state.info = parseRequestInfo(ctx.method, ctx.url);
    return next();
  };
}
