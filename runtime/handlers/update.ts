import { authorizeCreate } from '../filters/authorization.js';
import { objectReply } from '../negotiation/reply.js';
import type { Updater } from '../registry/rest.js';
import { placeAt } from '../registry/review.js';
import type { Handler } from '../routing/route.js';
import { deepCopy } from '../values/json.js';
import { readObject } from './decode.js';
import { writeOptions } from './options.js';

export function update(endpoint: Updater): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      const reply = objectReply(ctx, endpoint);
      const options = writeOptions(ctx, target, 'UpdateOptions');
      const sent = await readObject(ctx, endpoint, options);
      placeAt(target, sent);
      const { object, created } = await endpoint.update(options.request, {
        produce: () => deepCopy(sent),
        ifMissing: 'policy',
        approveCreate: () => authorizeCreate(ctx),
        uid: sent.metadata.uid,
      });
      await reply(created ? 201 : 200, object);
    },
  };
}
