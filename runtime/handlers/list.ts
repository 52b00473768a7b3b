import { methodNotSupported } from '../errors/status-error.js';
import { listReply } from '../negotiation/reply.js';
import type { Lister } from '../registry/rest.js';
import type { Handler } from '../routing/route.js';
import { listOptions } from './list-options.js';
import { readRequest } from './options.js';

/** `watching` takes the requests that say `?watch`. */
export function list(endpoint: Lister, watching?: Handler): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      const { verb, query } = ctx.state.info;
      if (verb === 'watch') {
        if (!watching) throw methodNotSupported(endpoint.resource, verb);
        return watching.serve(ctx, target);
      }
      const reply = listReply(ctx, endpoint);
      await reply(await endpoint.list(readRequest(ctx, target), listOptions(query)));
    },
  };
}
