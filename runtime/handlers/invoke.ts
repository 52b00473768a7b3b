import type { Status } from '../meta/types.js';
import { TEXT_TYPES } from '../negotiation/media-types.js';
import { sendValue } from '../negotiation/reply.js';
import { negotiate } from '../negotiation/representation.js';
import type { Invoker } from '../registry/rest.js';
import type { Handler } from '../routing/route.js';
import { readObject } from './decode.js';
import { writeOptions } from './options.js';

export function invoke(endpoint: Invoker): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      negotiate(ctx, TEXT_TYPES);
      const options = writeOptions(ctx, target, 'CreateOptions');
      const [code, body] = ctx.method === 'GET' ? [200] : [201, await readObject(ctx, endpoint, options)];
      const done: Status = { kind: 'Status', apiVersion: 'v1', metadata: {}, status: 'Success', code };
      await sendValue(ctx, code, (await endpoint.invoke(options.request, body)) ?? done);
    },
  };
}
