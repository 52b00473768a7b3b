import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { encodeFrame, FrameReader } from '../../../../runtime/streams/spdy/frames.js';
import { HeaderWriter } from '../../../../runtime/streams/spdy/headers.js';
import { Session } from '../../../../runtime/streams/spdy/session.js';
import { lifetime, settle, socketPair, TIMERS } from '../../../support/socket-pair.js';

beforeEach(() => void vi.useFakeTimers(TIMERS));
afterEach(() => vi.useRealTimers());

/** A server's session, and a client that is driven frame by frame. */
function serve(idleTimeout) {
  const [near, socket] = socketPair();
  const [life, streams, heard] = [lifetime(idleTimeout), [], []];
  const [reader, headers] = [new FrameReader(), new HeaderWriter()];
  const session = new Session(near, life, () => (stream) => streams.push(stream));
  socket.on('data', (chunk) => heard.push(...reader.read(chunk)));
  function send(frames) {
    socket.write(
      Buffer.concat(
        frames.map((frame) =>
          encodeFrame(frame.headers ? { ...frame, block: headers.write(frame.headers) } : frame),
        ),
      ),
    );
    return settle();
  }
  return { session, socket, life, streams, heard, send };
}
const syn = (id) => ({ type: 'SYN_STREAM', id, fin: false, headers: {} });
const data = (id, text, fin = false) => ({ type: 'DATA', id, fin, data: Buffer.from(text) });

test("echoes the peer's pings, and not its own", async () => {
  const { send, heard } = serve();
  await send([
    { type: 'PING', id: 7 },
    { type: 'PING', id: 2 },
  ]);
  expect(heard).toEqual([{ type: 'PING', id: 7 }]);
});

test('HEADERS may end a stream', async () => {
  const { send, streams } = serve();
  await send([syn(1), data(1, 'a'), { type: 'HEADERS', id: 1, fin: true, headers: { a: 'b' } }]);
  expect(String(await streams[0].inbox.toArray())).toBe('a');
});

test('data for no stream, or after the end, resets that stream alone', async () => {
  const { send, heard, session } = serve();
  await send([data(9, 'a'), syn(1), data(1, '', true), data(1, 'late')]);
  const resets = heard.filter(({ type }) => type === 'RST_STREAM');
  expect(resets).toMatchObject([
    { id: 9, status: 2 },
    { id: 1, status: 9 },
  ]);
  expect(session.ending).toBeUndefined();
});

test.each([[[syn(2)]], [[syn(3), syn(1)]], [[data(0, 'a')]]])(
  'a bad id ends the connection (%#)',
  async (frames) => {
    const { send, heard, session } = serve();
    await send(frames);
    expect(heard.at(-1)).toMatchObject({ type: 'GOAWAY', status: 1 });
    vi.advanceTimersByTime(1000);
    await session.closed;
  },
);

test('refuses streams past the limit, until one is over', async () => {
  const { send, heard } = serve();
  await send(Array.from({ length: 2049 }, (_, index) => syn(2 * index + 1)));
  expect(heard.at(-1)).toEqual({ type: 'RST_STREAM', id: 4097, status: 3 });
  await send([{ type: 'RST_STREAM', id: 1, status: 5 }, syn(4099)]);
  expect(heard.at(-1)).toMatchObject({ type: 'SYN_REPLY', id: 4099 });
});

test('drops a peer that asks for answers and reads none', async () => {
  const { send, socket, session } = serve();
  socket.pause();
  await send(Array(20_000).fill({ type: 'PING', id: 1 }));
  expect(session.ending).toMatch('does not read');
});

test('data keeps a connection from idling, and pings do not', async () => {
  const { send, session } = serve(1000);
  await send([syn(1)]);
  for (const frame of [data(1, 'a'), { type: 'PING', id: 1 }]) {
    vi.advanceTimersByTime(900);
    await send([frame]);
  }
  expect(session.ending).toBeUndefined();
  vi.advanceTimersByTime(100);
  expect(session.ending).toMatch('idle');
});

test('opening fails if the peer refuses, or never replies', async () => {
  const [near, far] = socketPair();
  new Session(far, lifetime(), () => undefined);
  await expect(new Session(near, lifetime()).open({})).rejects.toThrow('refused');
  const unanswered = new Session(socketPair()[0], lifetime()).open({});
  vi.advanceTimersByTime(30_000);
  await expect(unanswered).rejects.toThrow('did not reply');
});

test('any sequence of frames leaves nothing behind once the peer has gone', async () => {
  const id = fc.nat(7);
  const frame = fc.oneof(
    fc.record({
      type: fc.constantFrom('SYN_STREAM', 'SYN_REPLY', 'HEADERS'),
      id,
      fin: fc.boolean(),
      headers: fc.constant({}),
    }),
    fc.record({ type: fc.constant('DATA'), id, fin: fc.boolean(), data: fc.uint8Array() }),
    fc.record({ type: fc.constantFrom('RST_STREAM', 'GOAWAY'), id, status: id }),
  );
  const property = fc.asyncProperty(fc.array(frame), async (frames) => {
    const { send, socket, session, streams, life } = serve(1000);
    await send([syn(1), ...frames]);
    socket.destroy();
    await session.closed;
    await Promise.allSettled(streams.map(({ inbox }) => inbox.toArray()));
    expect(session.ending).not.toMatch('reader');
    expect([life.signal.aborted, vi.getTimerCount()]).toEqual([true, 0]);
  });
  await fc.assert(property, { seed: 10, numRuns: 100 });
});
