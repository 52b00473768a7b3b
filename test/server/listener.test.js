import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { Agent, request } from 'node:https';
import { connect as connectTcp } from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { connect as connectTls } from 'node:tls';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openKeychain } from '../../server/credentials/keychain.js';
import { loadOwnCertificate } from '../../server/credentials/own-certificate.js';
import { listen } from '../../server/listener.js';

const host = '127.0.0.1';
const certificate = await loadOwnCertificate(openKeychain(undefined), host);

async function start(handle = (request, response) => response.end(request.httpVersion)) {
  const listener = await listen({ address: host, port: 0, certificate, logger: console, handle });
  const target = { host, port: listener.port, ca: certificate.ca };
  const session = connectHttp2(`https://${host}:${listener.port}`, { ca: certificate.ca });
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => {
    session.destroy();
    agent.destroy();
    return listener.close();
  });
  session.on('error', () => {});
  const http1 = async (path) => (await once(request({ ...target, path, agent }).end(), 'response'))[0];
  return { listener, target, session, http1, http2: (path) => session.request({ ':path': path }) };
}

/** Freezes the clock that drops connections, so that only a clean close can finish. */
function withoutDeadline() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
}

test('one port serves HTTP/2 and HTTP/1.1, with long paths', async () => {
  const { http1, http2 } = await start();
  const path = `/?labelSelector=${'a'.repeat(50_000)}`;
  expect([await text(http2(path)), await text(await http1(path))]).toEqual(['2.0', '1.1']);
});

test('TLS below 1.2 is refused', async () => {
  const { target } = await start();
  const old = connectTls({
    ...target,
    minVersion: 'TLSv1',
    maxVersion: 'TLSv1.1',
    ciphers: 'DEFAULT@SECLEVEL=0',
  });
  await expect(once(old, 'secureConnect')).rejects.toThrow('protocol version');
});

test('a connection takes large bodies beside hundreds of open responses and unread lists', async () => {
  const list = Buffer.alloc(8 * 1024 * 1024);
  const { session, http2 } = await start(async (request, response) => {
    if (request.method === 'POST') response.end(String((await buffer(request)).length));
    else response.write(request.url === '/list' ? list : 'event');
  });
  const paths = [...Array(500).fill('/watch'), ...Array(4).fill('/list')];
  await Promise.all(paths.map((path) => once(http2(path), 'response')));
  const body = Buffer.alloc(3 * 1024 * 1024);
  const post = () => text(session.request({ ':method': 'POST', ':path': '/' }).end(body));
  expect(await Promise.all([post(), post(), post()])).toEqual(Array(3).fill(String(body.length)));
});

test('broken clients leave the others served', async () => {
  const { target, http2 } = await start();
  const clients = [
    connectTcp(target).end('GET / HTTP/1.1\r\n\r\n'),
    connectTls({ ...target, ALPNProtocols: ['h2'] }).end('these bytes are not the HTTP/2 preface'),
    connectTls(target).end('nor are these HTTP/1.1\r\n\r\n'),
    connectTcp(target).on('connect', function () {
      this.resetAndDestroy();
    }),
  ];
  const gone = (client) =>
    new Promise((resolve) => client.on('error', resolve).on('close', resolve).resume());
  await Promise.all(clients.map(gone));
  expect(await text(http2('/'))).toBe('2.0');
});

test('closing lets requests under way finish, then ends their connections', async () => {
  const responses = [];
  const { listener, http1, http2 } = await start((request, response) => {
    response.write('begun ');
    responses.push(response);
  });
  const streams = [http2('/')];
  await once(streams[0], 'response');
  streams.push(await http1('/'));
  const bodies = Promise.all(streams.map(text));
  withoutDeadline();
  const closed = listener.close();
  for (const response of responses) response.end('and done');
  await closed;
  expect(await bodies).toEqual(['begun and done', 'begun and done']);
});

test('closing drops a client that never finishes', async () => {
  const { listener, target, http2 } = await start((request, response) => response.write('begun'));
  const silent = connectTcp(target).resume();
  await once(http2('/'), 'response');
  withoutDeadline();
  const closed = listener.close();
  vi.runOnlyPendingTimers();
  await Promise.all([closed, once(silent, 'close')]);
  await expect(once(connectTcp(target), 'connect')).rejects.toThrow('ECONNREFUSED');
});
