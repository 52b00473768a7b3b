import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { badRequest } from '../../../../runtime/errors/status-error.js';
import { portConnector } from '../../../../runtime/streams/spdy/client.js';
import { Session } from '../../../../runtime/streams/spdy/session.js';
import { forwardPortsOverSpdy } from '../../../../runtime/streams/spdy/wire.js';
import { lifetime, settle, socketPair, TIMERS } from '../../../support/socket-pair.js';

const textOf = async (stream) => Buffer.concat(await stream.toArray()).toString();
const echo = () => new PassThrough();

beforeEach(() => void vi.useFakeTimers(TIMERS));
afterEach(() => vi.useRealTimers());

function serve(connect) {
  const [near, socket] = socketPair();
  return { socket, served: forwardPortsOverSpdy(near, connect, lifetime()) };
}
const dialer = (connect) => portConnector(serve(connect).socket, lifetime().signal);
const ask = async (dial, port, text) => textOf((await dial(port)).end(text));

test('many connections pass at once, each answered after its half-close', async () => {
  const dial = dialer(echo);
  const texts = Array.from({ length: 40 }, (_, index) => `connection ${index}`);
  expect(await Promise.all(texts.map((text) => ask(dial, 80, text)))).toEqual(texts);
});

test('a port that has finished sending still receives', async () => {
  const [target, port] = socketPair();
  const connection = await dialer(() => target)(80);
  port.end();
  await once(connection.resume(), 'end');
  connection.end('late');
  expect(await textOf(port)).toBe('late');
});

test.each([
  [badRequest('closed today'), 'closed today'],
  [Object.assign(new Error('secret'), { syscall: 'connect', code: 'ECONNREFUSED' }), 'connect ECONNREFUSED'],
  [new Error('secret'), 'the connection failed'],
])('a connection that cannot be made ends alone, with a reason (%#)', async (error, reason) => {
  const dial = dialer((port) => (port === 80 ? echo() : Promise.reject(error)));
  await expect(ask(dial, 81, '')).rejects.toThrow(`error forwarding port 81: ${reason}`);
  expect(await ask(dial, 80, 'fine')).toBe('fine');
});

test('a connection that fails midway is reset', async () => {
  const target = echo();
  const connection = await dialer(() => target)(80);
  connection.write('a');
  await once(connection, 'data');
  target.destroy(new Error('broken'));
  expect((await once(connection, 'error'))[0].message).toBe('the connection was reset');
});

test('a connection that stalls the others ends alone', async () => {
  const [stuck] = socketPair();
  const dial = dialer((port) => (port === 80 ? echo() : stuck));
  const [healthy, stalled] = [await dial(80), await dial(81)];
  stalled.write(Buffer.alloc(6 * 1024 * 1024));
  await settle();
  const answer = textOf(healthy.end('fine'));
  vi.advanceTimersByTime(5000);
  expect([await answer, stuck.destroyed]).toEqual(['fine', true]);
});

test('a client that vanishes frees every target, even one that comes later', async () => {
  const targets = [echo(), echo()];
  let arrive;
  const { socket, served } = serve((port) =>
    port === 80 ? targets[0] : new Promise((resolve) => (arrive = resolve)),
  );
  const client = new Session(socket, lifetime());
  for (const port of ['80', '81'])
    for (const streamtype of ['error', 'data']) await client.open({ streamtype, port });
  await client.open({ streamtype: 'error', port: '82' });
  socket.destroy();
  await served;
  arrive(targets[1]);
  await settle();
  expect([...targets.map(({ destroyed }) => destroyed), vi.getTimerCount()]).toEqual([true, true, 0]);
});

test('a stream that fits no pair is refused, and one without a partner times out', async () => {
  const client = new Session(serve(echo).socket, lifetime());
  const headers = { streamtype: 'error', port: '80', requestid: '0' };
  const { inbox } = await client.open(headers);
  const misfits = [
    {},
    { streamtype: 'other' },
    { streamtype: 'data', port: '81' },
    { requestid: '1', port: '65536' },
  ];
  for (const change of misfits)
    await expect(client.open({ ...headers, ...change })).rejects.toThrow('refused');
  vi.advanceTimersByTime(30_000);
  expect(await textOf(inbox)).toMatch('timed out');
});
