import { StatusError } from '../errors/status-error.js';
import type { Filter } from '../http/exchange.js';
import type { Logger } from '../logger.js';
import { sendStatus } from '../negotiation/reply.js';

/** Turns any failure into a Status, and logs those that are not the client's doing. */
export function recovery(logger: Logger): Filter {
  return async (ctx, next) => {
    function logFailure(error: unknown) {
      if (!(error instanceof StatusError))
        logger.error('request failed', { method: ctx.method, path: ctx.path, error });
    }
    ctx.state.logFailure = logFailure;
    try {
      await next();
    } catch (error) {
      logFailure(error);
      if (ctx.res.headersSent) {
        // Only a broken stream can now tell the client that the answer is not whole.
        if (!ctx.res.writableEnded) ctx.res.destroy(StatusError.from(error));
        return;
      }
      const failure = StatusError.from(error);
      if (failure.details?.retryAfterSeconds)
        ctx.set('retry-after', String(failure.details.retryAfterSeconds));
      await sendStatus(ctx, failure.code, failure.toStatus());
    }
  };
}
