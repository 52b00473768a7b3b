import { PassThrough } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { badRequest } from '../../../../runtime/errors/status-error.js';
import { webSocketWire } from '../../../../runtime/streams/websocket/wire.js';
import { decoded, dial, listen, on } from './harness.js';

const V5 = 'v5.channel.k8s.io';
const serve = (ports, connect) =>
  listen((ctx, lifetime) => webSocketWire.forwardPorts(ctx, ports, connect, lifetime));

test('each port has two channels that begin with its number, and fails alone', async () => {
  const connect = (port) => (port === 1 ? Promise.reject(badRequest('closed')) : new PassThrough());
  const { ws, messages, closed } = await dial((await serve([1, 0x1f90], connect)).url, V5);
  ws.send(on(2, 'echo'));
  ws.send(on(255, [2]));
  expect((await closed).code).toBe(1000);
  expect(decoded(messages)).toEqual([
    [0, '\x01\0'],
    [1, '\x01\0'],
    [2, '\x90\x1f'],
    [3, '\x90\x1f'],
    [1, 'error forwarding port 1: closed'],
    [2, 'echo'],
  ]);
});

test.each([
  [[], V5],
  [[0], V5],
  [[65536], V5],
  [Array(128).fill(80), V5],
  [Array(41).fill(80), 'v4.base64.channel.k8s.io'],
])('ports that cannot be forwarded are refused (%#)', async (ports, protocol) => {
  const { url } = await serve(ports, () => new PassThrough());
  await expect(dial(url, protocol)).rejects.toMatchObject({ status: 400 });
});

test('a peer that vanishes closes every port, even one that connects later', async () => {
  const [early, late] = [new PassThrough(), new PassThrough()];
  let arrive;
  const connect = (port) => (port === 1 ? early : new Promise((resolve) => (arrive = resolve)));
  const { url, served } = await serve([1, 2], connect);
  (await dial(url, V5)).ws.terminate();
  await served[0].done;
  arrive(late);
  await vi.waitFor(() => expect([early.destroyed, late.destroyed]).toEqual([true, true]));
});

test("of an unknown error, only a system error's code is told", async () => {
  const connect = (port) =>
    Promise.reject(Object.assign(new Error('secret'), port === 1 && { syscall: 'write', code: 'EPIPE' }));
  const { messages, closed } = await dial((await serve([1, 2], connect)).url, V5);
  await closed;
  expect(decoded(messages).slice(4)).toEqual([
    [1, 'error forwarding port 1: write EPIPE'],
    [3, 'error forwarding port 2: the connection failed'],
  ]);
});
