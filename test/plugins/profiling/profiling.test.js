import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { Profile } from 'pprof-format';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';

const options = { storageBackend: 'memory', securePort: 0 };
const server = await startServer(options);
const client = connectClient(server.kubeconfig);
afterAll(() => server.close().finally(client.close));

const textsOf = async ({ stream }) => Profile.decode(gunzipSync(await buffer(stream))).stringTable.strings;

/** Asks twice, and resolves once one is refused, with the other's answer to come. */
async function occupy(by, path) {
  const answers = [by.open('GET', path), by.open('GET', path)];
  const refused = await Promise.race(answers);
  expect(refused.status).toBe(500);
  refused.stream.resume();
  return { answer: Promise.all(answers).then((both) => both.find((each) => each !== refused)) };
}

test.each([
  ['', 302],
  ['/', 200],
  ['/goroutine', 404],
  ['/constructor', 404],
  ['/heap?seconds=x', 400],
  ['/profile?seconds=301', 400],
])('/debug/pprof%s answers %d, to those who are authorized', async (path, status) => {
  expect((await client.get(`/debug/pprof${path}`)).status).toBe(status);
  expect((await client.get(`/debug/pprof${path}`, { authorization: '' })).status).toBe(403);
});

test('a client that leaves makes way for a heap profile, which names what allocates', async () => {
  const leaving = connectClient(server.kubeconfig);
  const { answer } = await occupy(leaving, '/debug/pprof/profile?seconds=300');
  leaving.close();
  await expect(answer).rejects.toThrow();
  const held = [];
  const hoard = () => held.push(new Array(10_000).fill(0));
  const timer = setInterval(hoard, 20);
  onTestFinished(() => clearInterval(timer));
  const heap = await vi.waitFor(async () => {
    const found = await client.open('GET', '/debug/pprof/heap?seconds=1');
    if (found.status !== 200) throw new Error(String(await buffer(found.stream)));
    return found;
  }, 15_000);
  expect(await textsOf(heap)).toEqual(expect.arrayContaining(['inuse_space', 'hoard']));
});

test('a shutdown ends a profile with what has been recorded', async () => {
  const { answer } = await occupy(client, '/debug/pprof/profile?seconds=300');
  const [texts] = await Promise.all([answer.then(textsOf), server.close()]);
  expect(texts).toEqual(expect.arrayContaining(['cpu', 'nanoseconds']));
});

test('can be turned off', async () => {
  const plain = await startServer({ ...options, profiling: false });
  const own = connectClient(plain.kubeconfig);
  onTestFinished(() => plain.close().finally(own.close));
  expect((await own.get('/debug/pprof/')).status).toBe(404);
});
