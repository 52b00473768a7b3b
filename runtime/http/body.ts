import type { IncomingMessage } from 'node:http';
import { badRequest, StatusError } from '../errors/status-error.js';

const MAX_BODY_BYTES = 3 * 1024 * 1024;

const tooLarge = () =>
  new StatusError('RequestEntityTooLarge', `Request entity too large: limit is ${MAX_BODY_BYTES}`);

export function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const cutShort = () => reject(badRequest('the request ended before its body did'));

    // The rest is read and dropped, so that a client that is still sending gets to see the answer.
    function refuse() {
      request.off('data', collect).resume();
      chunks.length = 0;
      reject(tooLarge());
    }

    function collect(chunk: Buffer) {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) refuse();
      else chunks.push(chunk);
    }

    request.on('error', cutShort).on('aborted', cutShort);
    if (request.aborted) return cutShort();
    if (Number(request.headers['content-length']) > MAX_BODY_BYTES) return refuse();
    request
      .on('data', collect)
      .on('end', () => resolve((chunks.length === 1 && chunks[0]) || Buffer.concat(chunks)));
  });
}
