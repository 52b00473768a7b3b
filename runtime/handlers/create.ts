import { objectReply } from '../negotiation/reply.js';
import type { Creater } from '../registry/rest.js';
import type { Handler } from '../routing/route.js';
import { readObject } from './decode.js';
import { writeOptions } from './options.js';

export function create(endpoint: Creater): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      const reply = objectReply(ctx, endpoint);
      const options = writeOptions(ctx, target, 'CreateOptions');
      await reply(201, await endpoint.create(options.request, await readObject(ctx, endpoint, options)));
    },
  };
}
