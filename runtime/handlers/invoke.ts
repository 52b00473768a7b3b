import { statusKind } from '../meta/kinds.js';
import type { Status } from '../meta/types.js';
import { BODY_TYPES } from '../negotiation/media-types.js';
import { sendObject, sendStatus } from '../negotiation/reply.js';
import { negotiate } from '../negotiation/representation.js';
import type { Invoker } from '../registry/rest.js';
import type { Handler } from '../routing/route.js';
import { readObject } from './decode.js';
import { writeOptions } from './options.js';

export function invoke(endpoint: Invoker): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      const { response = statusKind } = endpoint;
      negotiate(ctx, BODY_TYPES, response);
      const options = writeOptions(ctx, target, 'CreateOptions');
      const [code, body] = ctx.method === 'GET' ? [200] : [201, await readObject(ctx, endpoint, options)];
      const done: Status = { kind: 'Status', apiVersion: 'v1', metadata: {}, status: 'Success', code };
      options.request.checkDeadline?.();
      const answer = await endpoint.invoke(options.request, body);
      await (answer ? sendObject(ctx, code, response, answer) : sendStatus(ctx, code, done));
    },
  };
}
