import { PassThrough, Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { badRequest } from '../../../../runtime/errors/status-error.js';
import { serveBytes } from '../../../../runtime/streams/bytes.js';
import { dial, listen } from './harness.js';

const serve = (source) => listen((ctx, lifetime) => serveBytes(ctx, source, lifetime));

test.each([
  [undefined, [Buffer.alloc(0), Buffer.from('one\n')]],
  ['binary.k8s.io', [Buffer.alloc(0), Buffer.from('one\n')]],
  ['base64.binary.k8s.io', ['', 'b25lCg==']],
])('%s sends the bytes after an empty message', async (protocol, expected) => {
  const { messages, closed } = await dial((await serve(['one\n'])).url, protocol);
  expect((await closed).code).toBe(1000);
  expect(messages).toEqual(expected);
});

test('a source that fails closes with as much of the reason as fits, and the failure is passed on', async () => {
  const source = new PassThrough();
  const { url, served } = await serve(source);
  const { closed } = await dial(url);
  const failure = badRequest('é'.repeat(100));
  source.destroy(failure);
  expect(await closed).toEqual({ code: 1011, reason: 'é'.repeat(61) });
  expect(await served[0].done).toBe(failure);
});

test.each([
  ['quiet', () => {}],
  ['endless', (source) => source.push(Buffer.alloc(65536))],
])('a client that leaves closes a source that is %s', async (_, read) => {
  const source = new Readable({ read: () => read(source) });
  const { url, served } = await serve(source);
  (await dial(url)).ws.close();
  expect(await served[0].done).toBeUndefined();
  expect(source.destroyed).toBe(true);
});

test("the 101 carries the filters' headers and frees the seat", async () => {
  let seats = 1;
  const { url, served } = await listen((ctx, lifetime) => {
    ctx.state.releaseSeat = () => seats--;
    ctx.set({ 'audit-id': 'a', warning: ['299 - "x"', '299 - "y"'] });
    return serveBytes(ctx, new PassThrough(), lifetime);
  });
  const { headers, closed } = await dial(url);
  expect(headers).toMatchObject({ 'audit-id': 'a', warning: '299 - "x", 299 - "y"' });
  expect([seats, served[0].ctx.res.statusCode]).toEqual([0, 101]);
  served[0].lifetime.end();
  expect(await closed).toEqual({ code: 1001, reason: 'the server has ended the stream' });
});
