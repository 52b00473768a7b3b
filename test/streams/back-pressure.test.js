import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startCluster } from './cluster.js';
import { startKubelet } from './kubelet.js';
import { downloads, transferringPod, uploads } from './transfers.js';

const CHUNK = Buffer.alloc(64 * 1024);
/** Well over what the sockets and channels on the way can hold. */
const BOUND = 96 * 1024 * 1024;
const servers = {};
let kubelet, source, stdin;

function endlessSource() {
  source = new Readable({
    read() {
      this.given += CHUNK.length;
      if (this.given <= BOUND) this.push(CHUNK);
    },
  });
  return Object.assign(source, { given: 0 });
}

function neverRead(input) {
  stdin = input;
  return new Promise(() => {});
}

beforeAll(async () => {
  servers.hook = await startCluster({ podRuntime: transferringPod(endlessSource, neverRead) });
  kubelet = await startKubelet(servers.hook.kubeconfig);
  servers.kubelet = await startCluster(kubelet.options, kubelet.port);
});
afterAll(async () => {
  await Promise.all(Object.values(servers).map((server) => server.close()));
  kubelet?.close();
});

async function givenOnceStill() {
  let before;
  do {
    before = source?.given;
    await sleep(50);
  } while (!before || source.given > before);
  return before;
}

describe.each(['hook', 'kubelet'])('with a %s', (route) => {
  function newTarget() {
    const leaving = new AbortController();
    const leave = () => leaving.abort();
    onTestFinished(leave);
    source = stdin = undefined;
    return { kubeconfig: servers[route].kubeconfig, signal: leaving.signal, leave };
  }

  test.each(Object.keys(downloads))('%s waits for a stopped reader, and ends with it', async (name) => {
    const target = newTarget();
    const output = (await downloads[name](target)).on('error', () => {});
    const given = await givenOnceStill();
    expect(given).toBeLessThan(BOUND);
    output.resume();
    await expect.poll(() => source.given, { interval: 5 }).toBeGreaterThan(given);
    target.leave();
    await expect.poll(() => source.destroyed).toBe(true);
  });

  test.each(Object.keys(uploads))('%s waits for a stopped hook', async (name) => {
    (await uploads[name](newTarget(), endlessSource())).on('error', () => {});
    const given = await givenOnceStill();
    expect(given).toBeLessThan(BOUND);
    await expect.poll(() => stdin).toBeDefined();
    stdin.on('error', () => {}).resume();
    await expect.poll(() => source.given, { interval: 5 }).toBeGreaterThan(given);
  });
});
