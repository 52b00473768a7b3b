import { once } from 'node:events';
import { createServer } from 'node:http';
import { Duplex, PassThrough, Readable, Transform } from 'node:stream';
import { buffer, json, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { hookClient } from '../../../runtime/client/hook-client.js';
import { connect, ConnectionError, StatusError } from '../../../runtime/client/index.js';
import { namespacedClient } from '../../../runtime/client/resource.js';
import { startStreams } from '../../support/streams.js';

const machines = namespacedClient(
  { group: 'shop.example.com', version: 'v1', kind: 'Machine', plural: 'machines' },
  (parts) => ({
    log: parts.bytes('log'),
    exec: parts.terminal('exec'),
    portforward: parts.portForward('portforward'),
    proxy: parts.proxy('proxy'),
  }),
);

const MIB = 1024 * 1024;
const aborted = (signal) => (signal.aborted ? Promise.resolve() : once(signal, 'abort'));
const hooks = {};
let streams;

beforeAll(async () => {
  streams = await startStreams(hooks);
});
afterAll(() => streams.close());

/** Serves on loopback until the test ends. */
async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return server.address().port;
}

/** Makes `exec` wait until its session is over, and gives a promise of that. */
function execUntilEnded(begin = () => {}) {
  return new Promise((resolve) => {
    hooks.exec = async (_, { accept, signal }) => {
      begin(await accept());
      await aborted(signal);
      resolve();
    };
  });
}

describe.each([
  ['over the network', () => connect({ kubeconfig: streams.server.kubeconfig })],
  ['in process', () => streams.server.client],
  ["as a hook's client", () => hookClient(streams.server.client, { name: 'a' }, 'default', false)],
])('%s', (_, clientOf) => {
  let api;
  beforeAll(async () => {
    api = machines(await clientOf());
  });

  test('each type of stream is refused with a StatusError', async () => {
    for (const call of [api.log, api.exec, (name) => api.portforward(name, 80), api.proxy]) {
      const error = await call('absent').catch((error) => error);
      expect(error).toBeInstanceOf(StatusError);
      expect(error).toMatchObject({ code: 404, details: { name: 'absent' } });
    }
  });

  test('bytes come for the options that were given', async () => {
    hooks.log = (_, { options }) => [JSON.stringify(options)];
    const log = await api.log('a', { follow: false, tailLines: 3 });
    expect(await json(log)).toMatchObject({ follow: false, tailLines: 3 });
  });

  test('bytes that break off fail their reader', async () => {
    const source = new PassThrough();
    hooks.log = () => source;
    const log = await api.log('a');
    source.destroy(new Error('the disk is gone'));
    await expect(text(log)).rejects.toThrow(ConnectionError);
  });

  test('destroying or aborting quiet bytes closes their source', async () => {
    for (const stop of [(log) => log.destroy(), (_, control) => control.abort()]) {
      const [source, control] = [new PassThrough(), new AbortController()];
      hooks.log = () => source;
      stop(await api.log('a', {}, { signal: control.signal }), control);
      await once(source, 'close');
      expect(source.destroyed).toBe(true);
    }
  });

  test('a terminal carries input to its end, both outputs and the exit code', async () => {
    hooks.exec = async (_, { accept, options }) => {
      const { stdin, stdout, stderr } = await accept();
      stderr.write(options.command.join('|'));
      await pipeline(stdin, stdout);
      return 3;
    };
    const { stdin, stdout, stderr, exited } = await api.exec('a', { command: ['a b', 'c,d'], stdin: true });
    const sent = Buffer.alloc(MIB, 'abc');
    stdin.end(sent);
    expect(await exited).toBe(3);
    expect((await buffer(stdout)).equals(sent)).toBe(true);
    expect(await text(stderr)).toBe('a b|c,d');
  });

  test('a resize reaches the hook', async () => {
    hooks.exec = async (_, { accept }) => {
      for await (const { width, height } of (await accept()).resizes) return width + height;
    };
    const session = await api.exec('a', { tty: true });
    expect(() => session.resize({ width: -1, height: 1 })).toThrow('integers from 0 to 65535');
    session.resize({ width: 80, height: 24 });
    expect(await session.exited).toBe(104);
  });

  test('an unread stderr does not stall stdout', async () => {
    hooks.exec = async (_, { accept }) => {
      const { stdout, stderr } = await accept();
      await pipeline(Array(96).fill(Buffer.alloc(MIB / 16)), stderr);
      stdout.write('done');
    };
    const { stdout, stderr } = await api.exec('a');
    expect(await text(stdout)).toBe('done');
    await expect(text(stderr)).rejects.toThrow('left unread');
  });

  test('a session that fails rejects with its Status', async () => {
    hooks.exec = async (_, { accept }) => {
      await accept();
      throw new StatusError('Forbidden', 'not now');
    };
    await expect((await api.exec('a')).exited).rejects.toMatchObject({ code: 403, message: 'not now' });
  });

  test('closing a session ends its hook, and keeps what has arrived', async () => {
    const ended = execUntilEnded(({ stdout }) => stdout.write('hello'));
    const session = await api.exec('a');
    await once(session.stdout, 'readable');
    session.close();
    await ended;
    expect(await text(session.stdout)).toBe('hello');
    await expect(session.exited).rejects.toThrow('closed before an exit code');
  });

  test("an abort ends a session with the signal's reason", async () => {
    const [ended, control] = [execUntilEnded(), new AbortController()];
    const session = await api.exec('a', {}, { signal: control.signal });
    control.abort(new Error('enough'));
    await ended;
    await expect(text(session.stdout)).rejects.toThrow('enough');
    await expect(session.exited).rejects.toThrow('enough');
  });

  test('a port answers after its input has ended, and the connection is then freed', async () => {
    let over;
    hooks.portforward = (_, { signal }) => {
      over = aborted(signal);
      return (port) =>
        new Transform({
          transform: (chunk, _, done) => done(null, chunk),
          flush: (done) => done(null, `:${port}`),
        });
    };
    const socket = await api.portforward('a', 8080);
    const pieces = [];
    await once(socket.on('data', (piece) => pieces.push(piece)).end('ping'), 'close');
    expect(pieces.join('')).toBe('ping:8080');
    await over;
  });

  test('all that is written arrives at a port that has ended its own half', async () => {
    const received = new PassThrough();
    hooks.portforward = () => () => Duplex.from({ readable: Readable.from([]), writable: received });
    const socket = await api.portforward('a', 80);
    await once(socket.resume(), 'end');
    socket.end(Buffer.alloc(2 * MIB));
    expect((await buffer(received)).length).toBe(2 * MIB);
  });

  test('a port that cannot be reached fails its connection', async () => {
    hooks.portforward = () => () => Promise.reject(new StatusError('BadRequest', 'nothing listens'));
    await expect(text(await api.portforward('a', 80))).rejects.toThrow('nothing listens');
  });

  test("an abort ends a port's connection with the signal's reason", async () => {
    hooks.portforward = () => () => new PassThrough();
    const control = new AbortController();
    const socket = await api.portforward('a', 80, {}, { signal: control.signal });
    control.abort(new Error('enough'));
    await expect(text(socket)).rejects.toThrow('enough');
  });

  test("a proxy gives the target's answer, also a failure in JSON of any length", async () => {
    const port = await listen(
      createServer(async (request, response) => {
        const { method, url, headers } = request;
        const echo = { method, url, colour: headers.colour, body: await text(request) };
        response.writeHead(404, { 'content-type': 'application/json' }).end(JSON.stringify(echo));
      }),
    );
    hooks.proxy = () => ({ scheme: 'http', host: '127.0.0.1', port });
    for (const body of ['short', 'x'.repeat(MIB / 4)]) {
      const answer = await api.proxy('a', {
        method: 'PUT',
        path: '/b?c=d',
        headers: { colour: 'red' },
        body,
      });
      expect(answer.status).toBe(404);
      expect(await json(answer.body)).toEqual({ method: 'PUT', url: '/b?c=d', colour: 'red', body });
    }
  });
});

test('a bad port or path is refused before anything is sent', async () => {
  const api = machines({ namespace: 'default', send: () => expect.unreachable() });
  await expect(api.portforward('a', 0)).rejects.toThrow('from 1 to 65535');
  await expect(api.proxy('a', { path: 'b' })).rejects.toThrow('must begin with a slash');
  await expect(api.proxy('a', { path: '/b/%2E.%2fc' })).rejects.toThrow('may not contain ".."');
});

test('the hooks of a dry run may read streams, and do no more', async () => {
  const api = machines(hookClient(streams.server.client, { name: 'a' }, 'default', true));
  hooks.log = () => ['line'];
  expect(await text(await api.log('a'))).toBe('line');
  for (const call of [
    api.exec,
    (name) => api.portforward(name, 80),
    (name) => api.proxy(name, { method: 'POST' }),
  ])
    await expect(call('a')).rejects.toThrow('does not support dry run');
});

describe('with another server', () => {
  async function apiOf(server) {
    const kubeconfig = JSON.stringify({
      clusters: [{ name: 'c', cluster: { server: `http://127.0.0.1:${await listen(server)}` } }],
      contexts: [{ name: 'c', context: { cluster: 'c' } }],
    });
    return machines(await connect({ kubeconfig, context: 'c' }));
  }

  function speaking(protocol, serve) {
    const server = createServer();
    new WebSocketServer({ server, handleProtocols: () => protocol }).on('connection', serve);
    return apiOf(server);
  }

  test('a terminal falls back to v4, which cannot end the input', async () => {
    const api = await speaking('v4.channel.k8s.io', (socket) =>
      socket.once('message', (data) => {
        for (const text of [`\x01${data.subarray(1)}`, '\x03{"status":', '\x03"Success"}'])
          socket.send(Buffer.from(text));
        socket.close();
      }),
    );
    const { stdin, stdout, exited } = await api.exec('a', { stdin: true });
    await expect(pipeline(['hello'], stdin)).rejects.toThrow('cannot tell it that the input has ended');
    expect([await text(stdout), await exited]).toEqual(['hello', 0]);
  });

  test('a lost connection is a ConnectionError, which nobody has to await', async () => {
    const api = await speaking('v5.channel.k8s.io', (socket) => socket.terminate());
    const { stdout, exited } = await api.exec('a');
    await new Promise((resolve) => stdout.once('close', () => setImmediate(resolve)));
    await expect(exited).rejects.toThrow(ConnectionError);
  });

  test('a protocol that was not offered, or no upgrade at all, is named', async () => {
    await expect((await speaking('chat', () => {})).exec('a')).rejects.toThrow('it chose "chat"');
    const plain = await apiOf(createServer((_, response) => response.end()));
    await expect(plain.exec('a')).rejects.toThrow('answered 200 and did not switch protocols');
  });
});
