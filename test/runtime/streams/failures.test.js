import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { startStreams } from '../../support/streams.js';
import { dial, on } from './websocket/harness.js';

const hooks = {};
let running;
beforeAll(async () => void (running = await startStreams(hooks)));
beforeEach(() => void (running.errors.length = 0));
afterAll(() => running.close());

function addressOf(rest, protocol = 'v4.channel.k8s.io') {
  const { url, path, ca, servername, token } = running;
  return [
    `${url}${path}/${rest}`,
    protocol,
    { ca, servername, headers: { authorization: `Bearer ${token}` } },
  ];
}
const logged = () => running.errors.map(({ error }) => error.message);

test("a connector's unexpected errors are logged", async () => {
  hooks.portforward = () => (port) => {
    if (port === 1) throw new Error('thrown');
    return new PassThrough().destroy(new Error('emitted'));
  };
  await (
    await dial(...addressOf('portforward?ports=1,2'))
  ).closed;
  expect(logged().sort()).toEqual(['emitted', 'thrown']);
});

test("once the client has left, a hook's own error is logged, and an interruption is not", async () => {
  for (const fail of [(stdin) => text(stdin), () => Promise.reject(new Error('own'))]) {
    hooks.exec = async (_, { accept, signal }) => {
      const { stdin } = await accept();
      await once(signal, 'abort');
      await fail(stdin);
    };
    (await dial(...addressOf('exec?stdin=1'))).ws.terminate();
  }
  await vi.waitFor(() => expect(logged()).toEqual(['own']));
});

test('a refusal that the hook awaits late is no unhandled rejection', async () => {
  hooks.exec = async (_, { accept }) => {
    const accepted = accept();
    await sleep(5);
    await accepted;
  };
  expect((await running.client.get(`${running.path}/exec?stdout=1`)).status).toBe(400);
});

test('a client that leaves before the upgrade aborts the hook', async () => {
  let given;
  hooks.exec = (_, { signal }) => once((given = signal), 'abort').then(() => 0);
  const ws = new WebSocket(...addressOf('exec?stdout=1')).on('error', () => {});
  await vi.waitFor(() => expect(given).toBeDefined());
  ws.terminate();
  await vi.waitFor(() => expect(given.aborted).toBe(true));
});

test.each([
  ['v4.channel.k8s.io', [], 'input'],
  ['v5.channel.k8s.io', [on(255, [0])], 'input'],
  ['v5.channel.k8s.io', [], 'cut short'],
])('input outlasts a close only if it is whole (%#)', async (protocol, more, expected) => {
  let read;
  hooks.exec = async (_, { accept, signal }) => {
    const { stdin } = await accept();
    await once(signal, 'abort');
    await sleep(10);
    read = await text(stdin).catch(() => 'cut short');
  };
  const { ws } = await dial(...addressOf('exec?stdin=1', protocol));
  for (const message of [on(0, 'input'), ...more]) ws.send(message);
  ws.close();
  await vi.waitFor(() => expect(read).toBe(expected));
});
