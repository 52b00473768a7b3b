import { PassThrough, Readable } from 'node:stream';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { badRequest } from '../../../../runtime/errors/status-error.js';
import { outcomeOfExit } from '../../../../runtime/streams/outcome.js';
import { runTerminal, TERMINAL_PROTOCOLS } from '../../../../runtime/streams/spdy/client.js';
import { Session } from '../../../../runtime/streams/spdy/session.js';
import { acceptTerminalOverSpdy } from '../../../../runtime/streams/spdy/terminal.js';
import { lifetime, settle, socketPair, TIMERS } from '../../../support/socket-pair.js';

const [V4, V3, V2] = TERMINAL_PROTOCOLS;
const ALL = { stdin: true, stdout: true, stderr: true };
const textOf = async (stream) => Buffer.concat(await stream.toArray()).toString();

beforeEach(() => void vi.useFakeTimers(TIMERS));
afterEach(() => vi.useRealTimers());

async function connect(protocol, channels, given) {
  const [near, socket] = socketPair();
  const [stdin, stdout, stderr] = [1, 2, 3].map(() => new PassThrough());
  const user = { stdin, stdout, stderr, resizes: Readable.from([{ width: 80, height: 24 }]), ...given };
  const exit = runTerminal(socket, protocol, channels, user, lifetime().signal);
  return { user, exit, socket, ...(await acceptTerminalOverSpdy(near, protocol, channels, lifetime())) };
}

test.each(TERMINAL_PROTOCOLS)(
  '%s carries input, its end, both outputs and the exit code',
  async (protocol) => {
    const { user, exit, terminal, finish } = await connect(protocol, ALL);
    user.stdin.end('in');
    terminal.stdout.write(await textOf(terminal.stdin));
    terminal.stderr.write('err');
    await finish(outcomeOfExit(42));
    expect([await exit, String(user.stdout.read()), String(user.stderr.read())]).toEqual([42, 'in', 'err']);
    await settle();
    expect(vi.getTimerCount()).toBe(0);
  },
);

test.each([V4, V2])('%s tells success from failure', async (protocol) => {
  const [good, bad] = [await connect(protocol, ALL), await connect(protocol, ALL)];
  void good.finish(outcomeOfExit(0));
  expect(await good.exit).toBe(0);
  void bad.finish(badRequest('no such shell').toStatus());
  await expect(bad.exit).rejects.toThrow(/^no such shell$/);
});

test('resizing begins with v3', async () => {
  const [newer, older] = [await connect(V3, { tty: true }), await connect(V2, { tty: true })];
  expect(await newer.terminal.resizes.take(1).toArray()).toEqual([{ width: 80, height: 24 }]);
  expect(await older.terminal.resizes.toArray()).toEqual([]);
});

test('a client that does not create its streams in time is told so', async () => {
  const [near, socket] = socketPair();
  const refused = expect(acceptTerminalOverSpdy(near, V4, ALL, lifetime())).rejects.toThrow('timed out');
  const client = new Session(socket, lifetime());
  const error = await client.open({ streamtype: 'error' });
  for (const streamtype of ['error', 'resize', 'other'])
    await expect(client.open({ streamtype })).rejects.toThrow('refused');
  vi.advanceTimersByTime(30_000);
  expect(JSON.parse(await textOf(error.inbox)).message).toMatch('timed out waiting for client');
  await refused;
});

test('a bad frame ends the session with its reason', async () => {
  const { socket, exit } = await connect(V4, ALL);
  socket.write(Buffer.alloc(8, 0xff));
  await expect(exit).rejects.toThrow('SPDY version');
});

test('a lost connection looks whole to neither side, and frees both', async () => {
  const { socket, exit, terminal, finish } = await connect(V2, ALL);
  await settle();
  const input = expect(textOf(terminal.stdin)).rejects.toThrow('Premature close');
  socket.destroy();
  await Promise.all([input, expect(exit).rejects.toThrow('the connection was lost')]);
  await finish(outcomeOfExit(0));
  expect([terminal.stdout.destroyed, vi.getTimerCount()]).toEqual([true, 0]);
});

test('back-pressure reaches the sources in both directions', async () => {
  const made = { stdin: 0, stdout: 0 };
  function* source(name) {
    while (made[name]++ < 256) yield Buffer.alloc(65536);
  }
  const count = (stream) => stream.reduce((sum, { length }) => sum + length, 0);
  const { user, exit, terminal, finish } = await connect(V4, ALL, { stdin: Readable.from(source('stdin')) });
  Readable.from(source('stdout')).pipe(terminal.stdout);
  await settle();
  expect(Math.max(made.stdin, made.stdout)).toBeLessThan(100);
  const output = count(user.stdout);
  expect(await count(terminal.stdin)).toBe(256 * 65536);
  await vi.waitUntil(() => terminal.stdout.writableFinished, { interval: 1 });
  await Promise.all([finish(outcomeOfExit(0)), exit]);
  user.stdout.end();
  expect(await output).toBe(256 * 65536);
});
