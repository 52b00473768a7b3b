import { once } from 'node:events';
import { connect as connectHttp2, constants } from 'node:http2';
import { request as requestHttp1 } from 'node:https';
import { connect as connectTcp } from 'node:net';
import { text } from 'node:stream/consumers';
import { connect as connectTls } from 'node:tls';
import { expect, onTestFinished, test, vi } from 'vitest';
import { closeSignal, writeChunk } from '../../runtime/http/respond.js';
import { openKeychain } from '../../server/credentials/keychain.js';
import { loadOwnCertificate } from '../../server/credentials/own-certificate.js';
import { listen } from '../../server/listener.js';

const host = '127.0.0.1';
const certificate = await loadOwnCertificate(openKeychain(undefined), host);
/** More than the kernel's buffers take. */
const large = Buffer.alloc(32 * 1024 * 1024);
const closed = (emitter) => new Promise((resolve) => emitter.on('error', () => {}).on('close', resolve));
const get = (path) => `GET ${path} HTTP/1.1\r\nhost: a\r\n\r\n`;

/** Stops the limits' clock, so that a busy machine cannot make a good client look slow. */
function timelessly(step) {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  return step.finally(() => clock.mockRestore());
}

/** A listener with a well-behaved client, whose watch must outlast whatever a test does. */
async function start(limits) {
  const watches = [];
  const arrivals = new EventTarget();
  function handle(request, response) {
    arrivals.dispatchEvent(Object.assign(new Event(request.url), { released: closed(response) }));
    request.resume();
    const ctx = { req: request, res: response, state: {} };
    if (request.url === '/events') return writeChunk(ctx, large, closeSignal(ctx));
    if (request.url !== '/watch') return response.end(request.url === '/large' ? large : 'ok');
    watches.push(response);
    response.write('begun ');
  }
  const options = { address: host, port: 0, certificate, logger: console, handle };
  const listener = await listen({ ...options, connectionLimits: { sweepMs: 5, ...limits } });
  const target = { host, port: listener.port, ca: certificate.ca };
  onTestFinished(() => listener.close());
  function own(client) {
    onTestFinished(() => void client.destroy());
    return client.on('error', () => {});
  }
  const tls = (protocol = 'http/1.1') => own(connectTls({ ...target, ALPNProtocols: [protocol] }));
  const http2 = () => own(connectHttp2(`https://${host}:${listener.port}`, { ca: certificate.ca }));
  const good = http2();
  const watch = good.request({ ':path': '/watch' });
  await timelessly(once(watch, 'response'));
  async function expectOthersServed() {
    expect(await text(good.request({ ':path': '/' }))).toBe('ok');
    watches[0].end('and done');
    expect(await text(watch)).toBe('begun and done');
  }
  /** Resolves once the server has let go of its next answer for a path. */
  const released = async (path) => (await once(arrivals, path))[0].released;
  return { target, own, tls, http2, watches, released, expectOthersServed };
}

function trickle(client, send) {
  const timer = setInterval(send, 5);
  return closed(client).finally(() => clearInterval(timer));
}

test('a handshake that trickles or never begins is dropped', async () => {
  const { target, own, expectOthersServed } = await start({ handshakeMs: 1000 });
  const [silent, slow] = [own(connectTcp(target)).resume(), own(connectTcp(target)).resume()];
  slow.write(Buffer.from([22, 3, 1, 0x3f, 0xff]));
  await Promise.all([closed(silent), trickle(slow, () => slow.write('a'))]);
  await expectOthersServed();
});

test.each([
  ['says nothing', 'http/1.1', '', ''],
  ['rests after a request', 'http/1.1', get('/'), ''],
  ['trickles its headers', 'http/1.1', 'GET / HTTP/1.1\r\nslow: ', 'a'],
  [
    'trickles a body past its answer',
    'http/1.1',
    'PUT / HTTP/1.1\r\nhost: a\r\ncontent-length: 999999\r\n\r\n',
    'a',
  ],
  ['sends no preface', 'h2', '', ''],
  // The preface, empty settings, and the start of a HEADERS frame of 16,000 bytes.
  [
    'trickles its headers',
    'h2',
    'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\x04\0\0\0\0\0\0\x3e\0\x01\x04\0\0\0\x01\0\x7f\x7f',
    'a',
  ],
])('a connection that %s on %s is dropped', async (_, protocol, first, more) => {
  const { tls, expectOthersServed } = await start({ idleMs: 200 });
  const client = tls(protocol).resume();
  client.write(first);
  await trickle(client, () => more && client.write(more));
  await expectOthersServed();
});

test('an HTTP/2 connection that only pings is told to go away', async () => {
  const { http2, expectOthersServed } = await start({ idleMs: 200 });
  const session = http2();
  const told = once(session, 'goaway');
  await trickle(session, () => session.destroyed || session.ping(() => {}));
  expect((await told)[0]).toBe(constants.NGHTTP2_NO_ERROR);
  await expectOthersServed();
});

test('a quiet watch on HTTP/1.1 is not idle', async () => {
  const { target, tls, watches } = await start({ idleMs: 200 });
  const [watch] = await timelessly(
    once(requestHttp1({ ...target, path: '/watch', agent: false }).end(), 'response'),
  );
  await closed(tls().resume());
  watches.forEach((response) => response.end('and done'));
  expect(await text(watch)).toBe('begun and done');
});

test('an answer that is never read is let go, and on HTTP/2 the connection goes on', async () => {
  const { tls, http2, released, expectOthersServed } = await start({ lingerMs: 100 });
  tls().write(get('/large'));
  await released('/large');
  const session = http2();
  const stream = session.request({ ':path': '/large' });
  await Promise.all([released('/large'), closed(stream)]);
  expect(stream.rstCode).toBe(constants.NGHTTP2_INTERNAL_ERROR);
  expect(await text(session.request({ ':path': '/' }))).toBe('ok');
  await expectOthersServed();
});

test('a watcher that stops reading is let go after 30 seconds', async () => {
  const { tls, http2, released, expectOthersServed } = await start();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const gone = released('/events');
  const client = tls();
  client.write(get('/events'));
  await once(client, 'readable');
  const stream = http2().request({ ':path': '/events' });
  await once(stream, 'response');
  vi.advanceTimersByTime(30_000);
  await Promise.all([gone, closed(stream)]);
  await expectOthersServed();
});

test('an HTTP/2 body that goes on past its answer is cut off', async () => {
  const { http2, released, expectOthersServed } = await start({ lingerMs: 100 });
  const stream = http2().request({ ':method': 'PUT', ':path': '/body' }).resume();
  await Promise.all([released('/body'), trickle(stream, () => stream.writable && stream.write('a'))]);
  await expectOthersServed();
});

test('past the bytes that all may hold, the connections that hold most are dropped at once', async () => {
  const { tls, http2, released, expectOthersServed } = await start({ heldBytes: 100_000 });
  tls().write(get('/large'));
  await released('/large');
  const unread = http2().request({ ':path': '/large' });
  // Node's client does not always notice a reset connection, so only the server's side can be waited for.
  unread.on('error', () => {});
  await released('/large');
  const wordy = tls().resume();
  wordy.write(`GET / HTTP/1.1\r\nlong: ${'a'.repeat(200_000)}`);
  await closed(wordy);
  await expectOthersServed();
});

test('connections past the limit are closed as they arrive', async () => {
  const { tls, expectOthersServed } = await start({ connections: 2 });
  await once(tls(), 'secureConnect');
  await expect(once(tls(), 'secureConnect')).rejects.toMatchObject({ code: 'ECONNRESET' });
  await expectOthersServed();
});

test('a client that cancels over a thousand watches is sent away politely, and keeps its other one', async () => {
  const { http2, watches, expectOthersServed } = await start();
  const session = http2();
  const codes = new Set();
  session.on('goaway', (code) => codes.add(code));
  const kept = session.request({ ':path': '/watch' });
  for (const count of [400, 900]) {
    const streams = Array.from({ length: count }, () => session.request({ ':path': '/watch' }).resume());
    await Promise.all(streams.map((stream) => once(stream, 'response')));
    expect(codes.size).toBe(0);
    streams.forEach((stream) => stream.close(constants.NGHTTP2_CANCEL));
    await Promise.all(watches.slice(-count).map(closed));
  }
  watches[1].end('and done');
  expect(await text(kept)).toBe('begun and done');
  expect([...codes]).toEqual([constants.NGHTTP2_NO_ERROR]);
  await expectOthersServed();
});

test('of a flood of streams that are reset at once, only the first few hundred reach a handler', async () => {
  const { tls, watches, expectOthersServed } = await start();
  function frame(type, flags, id, payload) {
    const head = Buffer.from([0, 0, payload.length, type, flags, 0, 0, 0, 0]);
    head.writeUInt32BE(id, 5);
    return Buffer.concat([head, payload]);
  }
  const headers = Buffer.from('\x82\x87\x04\x06/watch\x01\x01a', 'latin1');
  const cancel = Buffer.from([0, 0, 0, constants.NGHTTP2_CANCEL]);
  const ids = Array.from({ length: 5000 }, (_, index) => 2 * index + 1);
  const client = tls('h2').resume();
  client.write('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\x04\0\0\0\0\0');
  client.write(Buffer.concat(ids.flatMap((id) => [frame(1, 5, id, headers), frame(3, 0, id, cancel)])));
  await closed(client);
  expect(watches.length).toBeGreaterThan(500);
  expect(watches.length).toBeLessThan(1000);
  await expectOthersServed();
});
