import { connect } from 'node:net';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { verdictCache } from '../../../plugins/webhooks/verdict-cache.js';
import { webhook } from '../../../plugins/webhooks/webhook.js';
import { issueAuthority } from '../../../server/credentials/issue.js';
import { scratchFiles, webhookServer } from '../authentication/fixtures.js';

const write = scratchFiles();
const { calls, port, kubeconfig } = await webhookServer(({ answers, bytes }) =>
  bytes ? 'x'.repeat(bytes) : (answers[calls.length - 1] ?? new Promise(() => {})),
);
beforeEach(() => void calls.splice(0));

async function started(options, cluster) {
  const file = write('kubeconfig', kubeconfig(cluster));
  const client = webhook({ name: 'hook', flag: '--hook', file, backoffMs: 1, ...options });
  const stopping = new AbortController();
  const stop = () => stopping.abort();
  onTestFinished(stop);
  await client.plugin.postStart({ signal: stopping.signal });
  return { ...client, stop };
}

test("posts with the file's certificate and token, through the given dial", async () => {
  const dial = vi.fn(() => connect(port, '127.0.0.1'));
  const { post } = await started({ dial }, { 'tls-server-name': 'localhost' });
  expect(await post({ answers: [{ ok: true }] })).toEqual({ ok: true });
  expect(calls).toMatchObject([{ path: '/review', authorization: 'Bearer pass' }]);
  expect(dial).toHaveBeenCalledWith({ host: '127.0.0.1', port });
});

test.each([
  [[503, 429, 500, 500], 'the webhook answered 500', 3],
  [[403, 403], 'the webhook answered 403', 1],
  [[302, 302], 'the webhook answered 302', 1],
])('tries again only what may pass, and only so often: %j', async (answers, message, count) => {
  await expect((await started({ attempts: 3 })).post({ answers })).rejects.toThrow(message);
  expect(calls).toHaveLength(count);
});

test('gives up on an answer that is too long or too late, and at shutdown', async () => {
  const { post, stop } = await started();
  await expect(post({ bytes: 2 ** 20 })).rejects.toThrow('longer than');
  await expect((await started({ timeoutMs: 20 })).post({ answers: [] })).rejects.toThrow('no answer within');
  const call = post({ answers: [] });
  stop();
  await expect(call).rejects.toThrow('the server is stopping');
});

test('sends nothing to a server from another authority', async () => {
  const { post } = await started({}, { 'certificate-authority-data': btoa((await issueAuthority()).cert) });
  await expect(post({ answers: [{}] })).rejects.toThrow(/certificate/);
  expect(calls.map(({ body }) => body)).not.toContainEqual({ answers: [{}] });
});

test('a wrong file stops the start, and names its flag', async () => {
  await expect(started({}, { server: 'nowhere' })).rejects.toThrow(/^--hook .*"server" must be a URL/);
});

test('the cache shares calls, forgets the old and the expired, and keeps no failure', async () => {
  let [time, count] = [0, 0];
  const cache = verdictCache({ lifetime: () => 10, capacity: 2, now: () => time });
  const ask = (question) => cache(question, async () => ++count);
  expect(await Promise.all(['a', 'a', 'b', 'c'].map(ask))).toEqual([1, 1, 2, 3]);
  expect(await Promise.all(['c', 'a'].map(ask))).toEqual([3, 4]);
  time = 10;
  await expect(cache('c', () => Promise.reject(new Error('down')))).rejects.toThrow('down');
  expect(await ask('c')).toBe(5);
});

test('the cache lets go of expired verdicts before it is full', async () => {
  let time = 0;
  const cache = verdictCache({ lifetime: () => 10, now: () => time });
  await cache('a', () => 'old');
  time = 10;
  await cache('b', () => 'other');
  // A verdict that is still held would count again with the clock set back.
  time = 0;
  expect(await cache('a', () => 'new')).toBe('new');
});
