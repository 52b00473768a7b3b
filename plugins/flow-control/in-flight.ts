import { PRIVILEGED_GROUP } from '../../runtime/access.js';
import type { Filter } from '../../runtime/http/exchange.js';
import { tooManyRequests } from './refusal.js';

const READING_VERBS = ['get', 'list', 'head'];

/** Two plain limits, of which zero is none. Watches and privileged users pass both. */
export function inFlightLimits(reading: number, mutating: number): Filter {
  const reads = { free: reading || Infinity };
  const writes = { free: mutating || Infinity };
  return async (ctx, next) => {
    const { info, user } = ctx.state;
    if (info.verb === 'watch' || user.groups.includes(PRIVILEGED_GROUP)) return next();
    const seats = READING_VERBS.includes(info.verb) ? reads : writes;
    if (seats.free === 0) return tooManyRequests(ctx);
    seats.free--;
    ctx.state.releaseSeat = () => {
      ctx.state.releaseSeat = undefined;
      seats.free++;
    };
    try {
      await next();
    } finally {
      ctx.state.releaseSeat?.();
    }
  };
}
