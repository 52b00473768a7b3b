import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createWebSocketStream } from 'ws';
import { portConnector } from '../../../../runtime/streams/spdy/client.js';
import { webSocketWire } from '../../../../runtime/streams/websocket/wire.js';
import { dial, listen } from './harness.js';

const TUNNEL = 'SPDY/3.1+portforward.k8s.io';

/** The client of `ws` refuses this subprotocol's name, so it is offered behind its back. */
async function tunnel(connect, options) {
  const { url, served } = await listen(
    (ctx, lifetime) => webSocketWire.forwardPorts(ctx, [], connect, lifetime),
    options,
  );
  let agreed;
  function finishRequest(sent) {
    sent.prependListener('upgrade', ({ headers }) => {
      agreed = headers['sec-websocket-protocol'];
      delete headers['sec-websocket-protocol'];
    });
    sent.setHeader('sec-websocket-protocol', TUNNEL).end();
  }
  const client = await dial(url, [], { finishRequest });
  expect(agreed).toBe(TUNNEL);
  return { ...client, served };
}

function connectorOver(ws) {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  return portConnector(createWebSocketStream(ws), controller.signal);
}

test('several connections pass through at once, intact', async () => {
  const connect = connectorOver((await tunnel(() => new PassThrough())).ws);
  const sent = [randomBytes(1 << 20), randomBytes(1 << 20), randomBytes(1)];
  const echoed = await Promise.all(sent.map(async (bytes) => buffer((await connect(80)).end(bytes))));
  expect(echoed.map((bytes, index) => bytes.equals(sent[index]))).toEqual([true, true, true]);
});

test('a peer that vanishes closes its ports', async () => {
  const target = new PassThrough();
  const { ws, served } = await tunnel(() => target);
  const connection = await connectorOver(ws)(80);
  connection.write('a');
  await once(connection, 'data');
  ws.terminate();
  expect(await served[0].done).toBeUndefined();
  await vi.waitFor(() => expect(target.destroyed).toBe(true));
});

test('a bad SPDY frame closes the WebSocket', async () => {
  const { ws, closed, served } = await tunnel(() => new PassThrough());
  ws.send(Buffer.alloc(16, 0xff));
  expect((await closed).code).toBe(1000);
  expect(await served[0].done).toBeUndefined();
});

test('an idle tunnel is closed', async () => {
  const { closed, served } = await tunnel(() => new PassThrough(), { idleTimeout: 20 });
  await closed;
  await served[0].done;
  expect(served[0].lifetime.signal.aborted).toBe(true);
});
