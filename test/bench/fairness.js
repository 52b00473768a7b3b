// `npm run bench:fairness`: a quiet user's latency while the server is idle, and while another user floods it.
import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { connectClient } from '../support/client.js';
import { serve } from '../support/serve.js';

const LISTED_OBJECTS = 100;
const PATIENCE_MS = 30_000;
const PAUSE_MS = 4;
const RBAC = 'rbac.authorization.k8s.io';
const configMaps = (namespace) => `/api/v1/namespaces/${namespace}/configmaps`;

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '5' }, concurrency: { type: 'string', default: '400' } },
});
const [seconds, concurrency] = [Number(values.seconds), Number(values.concurrency)];
if (!(seconds > 0 && concurrency >= 1))
  throw new Error('--seconds and --concurrency must be positive numbers');
const tokens = { quiet: randomUUID(), noisy: randomUUID() };
const as = (user) => ({ authorization: `Bearer ${tokens[user]}` });

async function succeed(answering) {
  const { status, body } = await answering;
  if (status >= 300) throw new Error(`The server answered ${status}: ${body.message ?? body}`);
}

async function prepare(admin) {
  const metadata = { name: 'bench' };
  const rules = [{ apiGroups: [''], resources: ['configmaps'], verbs: ['get', 'list', 'create'] }];
  await succeed(admin.post(`/apis/${RBAC}/v1/clusterroles`, { metadata, rules }));
  const subjects = Object.keys(tokens).map((name) => ({ kind: 'User', name }));
  const roleRef = { apiGroup: RBAC, kind: 'ClusterRole', name: 'bench' };
  await succeed(admin.post(`/apis/${RBAC}/v1/clusterrolebindings`, { metadata, subjects, roleRef }));
  const item = (at) => ({ metadata: { name: `item-${at}` }, data: { text: 'x'.repeat(200) } });
  await Promise.all(
    Array.from({ length: LISTED_OBJECTS }, (_, at) => succeed(admin.post(configMaps('default'), item(at)))),
  );
}

/** Reads one object again and again, with a pause after each answer. */
async function sample(client, duration) {
  const latencies = [];
  for (const end = performance.now() + duration * 1000; performance.now() < end; await sleep(PAUSE_MS)) {
    const start = performance.now();
    await succeed(client.get(`${configMaps('default')}/item-0`, as('quiet')));
    latencies.push(performance.now() - start);
  }
  latencies.sort((a, b) => a - b);
  const at = (share) => latencies[Math.floor(latencies.length * share)];
  return { median: at(0.5), p99: at(0.99), samples: latencies.length };
}

async function sampleInFlood(client, kubeconfig) {
  const flooder = fork(new URL('flooder.js', import.meta.url));
  const message = () => once(flooder, 'message', { signal: AbortSignal.timeout(PATIENCE_MS) });
  async function counts() {
    flooder.send('count');
    return (await message())[0];
  }
  try {
    flooder.send({
      kubeconfig,
      headers: as('noisy'),
      concurrency,
      listed: configMaps('default'),
      written: configMaps('kube-public'),
    });
    await message();
    const [before, start] = [await counts(), performance.now()];
    const latency = await sample(client, seconds);
    const after = await counts();
    const rate = (key) => Math.round(((after[key] - before[key]) * 1000) / (performance.now() - start));
    return { ...latency, answered: rate('answered'), refused: rate('refused') };
  } finally {
    flooder.kill();
  }
}

async function measure(folder, isFair) {
  const args = ['--token-auth-file', 'tokens.csv', `--enable-priority-and-fairness=${isFair}`];
  if (!isFair) args.push('--max-requests-inflight=0', '--max-mutating-requests-inflight=0');
  const server = await serve(folder, { args, dataDir: `data-${isFair}` });
  const client = connectClient(server.kubeconfig);
  try {
    await prepare(server.client);
    // Both processes are to have compiled this path before anything is timed.
    for (let count = 0; count < 1000; count++)
      await client.get(`${configMaps('default')}/item-0`, as('quiet'));
    const idle = await sample(client, seconds / 2);
    const flood = await sampleInFlood(client, server.kubeconfig);
    const compare = (key) =>
      `${idle[key].toFixed(2)} -> ${flood[key].toFixed(2)} (${(flood[key] / idle[key]).toFixed(1)}x)`;
    return {
      'median ms': compare('median'),
      'p99 ms': compare('p99'),
      samples: flood.samples,
      'flood answers/s': flood.answered,
      '429s/s': flood.refused,
    };
  } finally {
    client.close();
    await server.stop('SIGKILL');
  }
}

const folder = mkdtempSync(join(tmpdir(), 'kindsmith-fairness-'));
try {
  const lines = Object.entries(tokens).map(([user, token]) => `${token},${user},${user}\n`);
  writeFileSync(join(folder, 'tokens.csv'), lines.join(''));
  console.log(`A quiet user's latency, idle -> beside ${concurrency} concurrent lists and writes`);
  console.table({ 'flow control on': await measure(folder, true), off: await measure(folder, false) });
  console.log(`Load average: ${loadavg()[0].toFixed(1)}`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
