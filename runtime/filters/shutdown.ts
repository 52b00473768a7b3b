import type { Filter } from '../http/exchange.js';

/** Lets long-running requests know when to end. */
export function shutdown(ending: AbortSignal, isDraining: () => boolean = () => false): Filter {
  const endings = [ending];
  return (ctx, next) => {
    ctx.state.endings = endings;
    // What GOAWAY says in HTTP/2.
    if (isDraining() && ctx.req.httpVersionMajor === 1) ctx.res.shouldKeepAlive = false;
    return next();
  };
}
