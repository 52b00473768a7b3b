import { expect, test, vi } from 'vitest';
import { StatusError } from '../../../../runtime/errors/status-error.js';
import { jsonFraming } from '../../../../runtime/negotiation/events.js';
import { watchOverWebSocket } from '../../../../runtime/streams/websocket/watch.js';
import { dial, listen } from './harness.js';

const framing = jsonFraming({ one: (object) => JSON.stringify(object) });

async function watch(batches) {
  const { url, served } = await listen((ctx, { signal }) =>
    watchOverWebSocket(ctx, batches, framing, signal),
  );
  return { served, ...(await dial(url, [], { origin: 'https://localhost' })) };
}

test('a failure is the last event, before a normal close', async () => {
  async function* batches() {
    yield [1, 2].map((object) => ({ type: 'ADDED', object }));
    throw new StatusError('Expired', 'too old');
  }
  const { messages, closed } = await watch(batches());
  expect((await closed).code).toBe(1000);
  expect(messages.map((text) => JSON.parse(text))).toMatchObject([
    { object: 1 },
    { object: 2 },
    { type: 'ERROR', object: { code: 410 } },
  ]);
});

test('a client that stops reading is dropped', async ({ onTestFinished }) => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  async function* batches() {
    for (;;) yield [{ type: 'ADDED', object: 'x'.repeat(1 << 20) }];
  }
  const { ws, served } = await watch(batches());
  ws.pause();
  const { socket } = served[0].ctx.req;
  await vi.waitFor(() => {
    vi.advanceTimersByTime(31_000);
    expect(socket.destroyed).toBe(true);
  });
  expect(await served[0].done).toBeUndefined();
});
