// What a client does with answers that a healthy server does not give.
import { Readable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { widgets } from '../../../generated/shop.example.com/v1/client.js';
import { ConnectionError } from '../../../runtime/client/index.js';

const object = (name, resourceVersion, uid = name) => ({
  kind: 'Widget',
  metadata: { name, namespace: 'n', resourceVersion, uid },
});
const event = (type, value) => `${JSON.stringify({ type, object: value })}\n`;
const list = (resourceVersion, ...items) => [200, JSON.stringify({ metadata: { resourceVersion }, items })];
const expired = [200, event('ERROR', { kind: 'Status', code: 410, reason: 'Expired', message: 'too old' })];

/** Gives each answer in turn, a byte at a time, and then waits to be aborted. */
function scripted(...answers) {
  const paths = [];
  async function send({ path, signal }) {
    paths.push(path);
    const answer =
      answers.shift() ??
      (await new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason))));
    if (answer instanceof Error) throw answer;
    const [status, text, headers = {}, breaks] = answer;
    async function* bytes() {
      for (const byte of Buffer.from(text)) yield Buffer.of(byte);
      if (breaks) throw new Error('reset');
    }
    return { status, headers, body: Readable.from(bytes(), { objectMode: false }) };
  }
  return { api: widgets({ namespace: 'n', send }), paths };
}

test.each([
  [[502, '<html>bad gateway</html>'], { code: 502, reason: 'Unknown', message: /bad gateway/ }],
  [[404, ''], { code: 404, reason: 'NotFound', message: /Not Found/ }],
  [[410, '{"kind":"Status","reason":"Gone","message":"m"}'], { code: 410, reason: 'Gone', message: /^m$/ }],
  [[500, '{"kind":"Status","message":"m","details":7}'], { code: 500, reason: 'InternalError', causes: [] }],
  [[200, '<html>sign in</html>'], { message: /not a JSON object/ }],
  [[200, '{"a"', {}, true], { name: 'ConnectionError' }],
])('the answer %j is an error', async (answer, { message = /./, ...expected }) => {
  const error = await scripted(answer)
    .api.find('a')
    .catch((thrown) => thrown);
  expect(error).toMatchObject(expected);
  expect(error.message).toMatch(message);
});

test('a 429 is tried again, within bounds', async () => {
  const busy = (seconds) => [429, 'busy', { 'retry-after': seconds }];
  expect(await scripted(busy('0'), [200, '{"a":9223372036854775807}']).api.get('a')).toEqual({
    a: 2n ** 63n - 1n,
  });
  const { api, paths } = scripted(...Array(20).fill(busy('0')));
  await expect(api.get('a')).rejects.toMatchObject({ reason: 'TooManyRequests' });
  expect(paths).toHaveLength(11);
  await expect(scripted(busy('3600')).api.get('a')).rejects.toMatchObject({
    details: { retryAfterSeconds: 3600 },
  });
});

test('a watch resumes after its last whole event or bookmark, and throws a 410', async () => {
  const cut = event('ADDED', object('é', '2')) + event('ADDED', object('b', '3')).slice(0, -5);
  const { api, paths } = scripted(
    [200, cut, {}, true],
    new ConnectionError('refused'),
    [200, event('ADDED', object('b', '3')) + event('BOOKMARK', object('', '9'))],
    expired,
  );
  const seen = [];
  const onError = vi.fn();
  async function read() {
    for await (const { object } of api.watch({ resourceVersion: '1', onError }))
      seen.push(object.metadata.name);
  }
  await expect(read()).rejects.toMatchObject({ code: 410, reason: 'Expired' });
  expect(seen).toEqual(['é', 'b']);
  expect(paths.map((path) => /resourceVersion=(\d+)/.exec(path)[1])).toEqual(['1', '2', '2', '9']);
  expect(onError).toHaveBeenCalledTimes(2);
});

test('a watch that never reaches the server fails at once', async () => {
  const { api } = scripted(new ConnectionError('refused'));
  await expect(api.watch({ resourceVersion: '1' }).next()).rejects.toThrow('refused');
});

test('an informer lists again after a 410, tells what it missed, and outlasts its handlers', async () => {
  const { api } = scripted(
    list('4', object('same', '1'), object('changed', '2'), object('gone', '3'), object('reborn', '4')),
    expired,
    list('9', object('same', '1'), object('changed', '7'), object('reborn', '8', 'new')),
  );
  const told = [];
  const tell = (what) => async (seen) => {
    told.push(`${what} ${seen.metadata.name}`);
    throw new Error('handler');
  };
  const onError = vi.fn();
  const informer = api.inform({
    onAdd: tell('add'),
    onUpdate: tell('update'),
    onDelete: tell('delete'),
    onError,
  });
  onTestFinished(() => informer.stop());
  await vi.waitFor(() => expect(onError).toHaveBeenCalledTimes(8), 10_000);
  expect(told.slice(4)).toEqual(['delete gone', 'update changed', 'delete reborn', 'add reborn']);
  expect(informer.list()).toHaveLength(3);
});

test('an informer that is refused, or stopped, does not leave its caller waiting', async () => {
  await expect(scripted([403, 'no']).api.inform({ onError() {} }).synced).rejects.toMatchObject({
    code: 403,
  });
  const informer = scripted().api.inform();
  await informer.stop();
  await expect(informer.synced).rejects.toThrow('the informer was stopped');
});

test.each([
  ['the reason of that stop', (signal) => signal.reason, 0],
  ['another error', () => new Error('broken'), 1],
])('a handler that fails with %s as its informer stops', async (_, failureOf, reports) => {
  const [stopping, onError] = [new AbortController(), vi.fn()];
  function onAdd() {
    stopping.abort();
    throw failureOf(stopping.signal);
  }
  // The second object is never announced, so the informer ends before it watches.
  const { api } = scripted(list('2', object('a', '1'), object('b', '2')));
  const informer = api.inform({ signal: stopping.signal, onAdd, onError });
  await informer.synced;
  await informer.stop();
  expect(stopping.signal.reason.name).toBe('AbortError');
  expect(onError).toHaveBeenCalledTimes(reports);
});
