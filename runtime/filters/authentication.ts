import type { Authenticator } from '../access.js';
import { StatusError } from '../errors/status-error.js';
import type { Filter } from '../http/exchange.js';

export function authentication(authenticate: Authenticator): Filter {
  return async (ctx, next) => {
    const user = await authenticate(ctx.req);
    if (!user) throw new StatusError('Unauthorized', 'Unauthorized');
    ctx.state.user = user;
    await next();
  };
}
