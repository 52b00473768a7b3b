import { objectReply } from '../negotiation/reply.js';
import type { Getter } from '../registry/rest.js';
import type { Handler } from '../routing/route.js';
import { readRequest, revisionOf } from './options.js';

export function get(endpoint: Getter): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      const reply = objectReply(ctx, endpoint);
      await reply(200, await endpoint.get(readRequest(ctx, target), revisionOf(ctx.state.info.query)));
    },
  };
}
