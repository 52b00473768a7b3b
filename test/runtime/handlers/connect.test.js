import { afterAll, beforeAll, expect, test } from 'vitest';
import { startStreams } from '../../support/streams.js';

let running;
beforeAll(async () => {
  running = await startStreams({
    log: (machine, { options }) => [machine.spec.host, ` ${options.tailLines}`],
  });
});
afterAll(() => running?.close());

test('a hook gets the object and typed options', async () => {
  const { status, body } = await running.client.get(`${running.path}/log?tailLines=3`);
  expect([status, body]).toEqual([200, 'one 3']);
});
