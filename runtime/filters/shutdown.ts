import type { Filter } from '../http/exchange.js';

/** Lets long-running requests know when the server stops. */
export function shutdown(stopping: AbortSignal): Filter {
  return (ctx, next) => {
    ctx.state.endings = [stopping];
    return next();
  };
}
