import { once } from 'node:events';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { badRequest } from '../../../../runtime/errors/status-error.js';
import { serveTerminal } from '../../../../runtime/streams/terminal.js';
import { decoded, dial, listen, on } from './harness.js';

const V5 = 'v5.channel.k8s.io';
const SUCCESS = '{"metadata":{},"status":"Success"}';
const PIPES = { stdin: true, stdout: true, stderr: true };

const serve = (hook, { channels = PIPES, ...options } = {}) =>
  listen(
    (ctx, lifetime) =>
      serveTerminal(ctx, channels, async (accept) => hook(await accept(), lifetime.signal), lifetime),
    options,
  );
const wait = async (_, signal) => void (await once(signal, 'abort'));
async function cat({ stdin, stdout }) {
  for await (const chunk of stdin) stdout.write(chunk);
}

afterEach(() => void vi.useRealTimers());

describe('protocols', () => {
  test.each([
    [undefined, false],
    ['channel.k8s.io', false],
    ['base64.channel.k8s.io', false],
    ['v4.channel.k8s.io', true],
    ['v4.base64.channel.k8s.io', true],
    [V5, true],
  ])('%s carries input, both outputs and the exit code', async (protocol, hasStatus) => {
    const { url } = await serve(async ({ stdin, stdout, stderr }) => {
      stdout.write((await once(stdin, 'data'))[0]);
      stderr.write('oops');
      return 3;
    });
    const { ws, messages, closed, headers } = await dial(url, protocol);
    const base64 = protocol?.includes('base64') ?? false;
    ws.send(base64 ? `0${btoa('\xff\0')}` : on(0, [255, 0]));
    expect((await closed).code).toBe(1000);
    expect(headers['sec-websocket-protocol']).toBe(protocol);
    expect(messages.every((message) => (typeof message === 'string') === base64)).toBe(true);
    const all = decoded(messages);
    const [channel, outcome] = all.pop();
    expect([...all, channel]).toEqual([[1, ''], [1, '\xff\0'], [2, 'oops'], 3]);
    if (hasStatus) expect(JSON.parse(outcome).details.causes).toEqual([{ reason: 'ExitCode', message: '3' }]);
    else expect(outcome).toBe('command terminated with non-zero exit code: 3');
  });

  test.each([
    [{ stderr: true }, 2],
    [{ stdin: true }, 3],
  ])('with %j the empty first message is on channel %i', async (channels, first) => {
    const { messages, closed } = await dial((await serve(() => {}, { channels })).url);
    await closed;
    expect(decoded(messages)).toEqual([[first, '']]);
  });

  test('the close signal ends the input, and stray messages are ignored', async () => {
    const { ws, messages, closed } = await dial((await serve(cat)).url, ['v9.channel.k8s.io', V5]);
    for (const message of ['', on(9, 'x'), on(1, 'x'), on(0, 'a'), on(255, [0]), on(0, 'b')])
      ws.send(message);
    await closed;
    expect(decoded(messages).flat()).toEqual([1, '', 1, 'a', 3, SUCCESS]);
  });

  test('sizes reach the hook', async () => {
    const hook = async ({ resizes, stdout }) =>
      void stdout.write(JSON.stringify(await once(resizes, 'data')));
    const { url } = await serve(hook, { channels: { stdout: true, tty: true } });
    const { ws, messages, closed } = await dial(url, V5);
    ws.send(on(4, '{"Width":80,"Height":24}\n'));
    await closed;
    expect(decoded(messages)[1]).toEqual([1, '[{"width":80,"height":24}]']);
  });

  test("a hook's failure is the outcome", async () => {
    const { messages, closed } = await dial((await serve(() => Promise.reject(badRequest('no')))).url, V5);
    await closed;
    expect(JSON.parse(decoded(messages)[1][1])).toMatchObject({ status: 'Failure', message: 'no' });
  });
});

describe('bad input', () => {
  test('a handshake is refused without repeating a token', async () => {
    const { url } = await serve(cat);
    const refusal = await dial(url, ['base64url.bearer.authorization.k8s.io.c2VjcmV0', 'x']).catch((e) => e);
    expect(refusal).toMatchObject({ status: 403, body: expect.stringContaining(V5) });
    expect(JSON.stringify(refusal)).not.toContain('c2VjcmV0');
    await expect(dial(url, V5, { protocolVersion: 8 })).rejects.toMatchObject({
      status: 400,
      headers: { 'sec-websocket-version': '13' },
    });
    const changed = (change) =>
      dial(url, V5, { finishRequest: (request) => (change(request), request.end()) });
    await expect(changed((r) => (r.method = 'POST'))).rejects.toMatchObject({ status: 405 });
    await expect(changed((r) => r.removeHeader('sec-websocket-key'))).rejects.toMatchObject({ status: 400 });
  });

  test.each([
    [V5, on(255), 'a close signal must name exactly one channel'],
    ['base64.channel.k8s.io', '0@@', 'a message is not valid base64'],
  ])('a malformed message of %s closes with a reason', async (protocol, message, reason) => {
    const { ws, closed } = await dial((await serve(cat)).url, protocol);
    ws.send(message);
    expect(await closed).toEqual({ code: 1002, reason });
  });

  test('a message over 32 MiB is refused from its header', async () => {
    const { socket, closed } = await dial((await serve(cat)).url, V5);
    socket.write(Buffer.from('82ff000000000200000100000000', 'hex'));
    expect((await closed).code).toBe(1009);
  });

  test('a flood of pings is answered only at its ends', async () => {
    const { ws, socket } = await dial((await serve(cat)).url, V5);
    const pongs = [];
    ws.on('pong', (data) => pongs.push(String(data)));
    socket.cork();
    for (let count = 0; count <= 2000; count++) ws.ping(String(count));
    socket.uncork();
    await vi.waitFor(() => expect(pongs.at(-1)).toBe('2000'));
    expect(pongs.length).toBeLessThan(100);
  });

  test('no frames or messages crash a session or outlive their connection', async () => {
    const { url, served } = await serve(cat, { channels: { ...PIPES, tty: true } });
    const bytes = fc.uint8Array({ maxLength: 40 });
    const message = fc.tuple(fc.constantFrom(0, 1, 4, 48, 52, 255), bytes).map(([n, data]) => on(n, data));
    const first = fc.oneof(fc.constant(0x82), fc.constantFrom(0, 1, 2, 0x80, 0x81, 0x88, 0x89), fc.nat(255));
    const frame = fc
      .tuple(first, message)
      .map(([head, data]) => Buffer.from([head, 0x80 | data.length, 0, 0, 0, 0, ...data]));
    const input = fc.array(fc.oneof({ weight: 8, arbitrary: frame }, { weight: 1, arbitrary: bytes }));
    const protocols = fc.constantFrom(V5, 'channel.k8s.io', 'v4.base64.channel.k8s.io');
    const survives = fc.asyncProperty(protocols, input, async (protocol, pieces) => {
      const { socket, closed } = await dial(url, protocol);
      socket.end(Buffer.concat(pieces));
      await closed;
      expect(await served.at(-1).done).toBeUndefined();
    });
    await fc.assert(survives, { seed: 10, numRuns: 120 });
  });
});

describe('lifetime', () => {
  const fakeTimers = () =>
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });

  test('a peer that vanishes frees the hook and every timer', async () => {
    fakeTimers();
    let terminal;
    const { url, served } = await serve((given, signal) => wait((terminal = given), signal), {
      idleTimeout: 1000,
    });
    const { socket, closed } = await dial(url, V5);
    socket.resetAndDestroy();
    await Promise.all([served[0].done, closed]);
    expect([terminal.stdin.destroyed, terminal.stdout.destroyed]).toEqual([true, true]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('data puts off the idle timeout, and pings do not', async () => {
    fakeTimers();
    const { ws, closed, messages } = await dial((await serve(cat, { idleTimeout: 8000 })).url, V5);
    vi.advanceTimersByTime(4000);
    ws.send(on(0, 'a'));
    while (messages.length < 2) await once(ws, 'message');
    vi.advanceTimersByTime(7000);
    ws.ping();
    await once(ws, 'pong');
    vi.advanceTimersByTime(1000);
    expect(await closed).toEqual({ code: 1001, reason: 'the stream was idle for too long' });
  });

  test('a peer that answers no ping is dropped', async () => {
    fakeTimers();
    const { closed } = await dial((await serve(wait)).url, V5, { autoPong: false });
    vi.advanceTimersByTime(305_000);
    expect(await closed).toEqual({ code: 1001, reason: 'the peer answers no ping' });
  });

  test('a slow reader holds the hook back, and gets all before the outcome', async () => {
    const chunk = Buffer.alloc(1 << 20);
    const { url, served } = await serve(async ({ stdin, stdout }) => {
      await once(stdin, 'data');
      for (let count = 0; count < 32; count++) if (!stdout.write(chunk)) await once(stdout, 'drain');
    });
    const { ws, messages, closed } = await dial(url, V5);
    ws.pause();
    ws.send(on(0, 'go'));
    const { socket } = served[0].ctx.req;
    await vi.waitFor(() => expect(socket.writableLength).toBeGreaterThan(0));
    expect(socket.writableLength).toBeLessThan(2 << 20);
    ws.resume();
    await closed;
    expect(decoded([messages.pop()])).toEqual([[3, SUCCESS]]);
    expect(messages.reduce((sum, { length }) => sum + length - 1, 0)).toBe(32 << 20);
  });

  test('input that the hook does not read holds the client back, and is not lost', async () => {
    let begin;
    const { url, served } = await serve(async ({ stdin, stdout }) => {
      await new Promise((resolve) => (begin = resolve));
      stdout.write(String(await stdin.reduce((sum, { length }) => sum + length, 0)));
    });
    const { ws, messages, closed } = await dial(url, V5);
    for (let count = 0; count < 16; count++) ws.send(on(0, Buffer.alloc(1 << 20)));
    ws.send(on(255, [0]));
    const { socket } = served[0].ctx.req;
    await vi.waitFor(() => expect(socket.isPaused()).toBe(true), 4000);
    expect(socket.bytesRead).toBeLessThan(8 << 20);
    begin();
    await closed;
    expect(decoded(messages)[1]).toEqual([1, String(16 << 20)]);
  });
});
