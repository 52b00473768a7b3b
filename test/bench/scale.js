// `npm run bench:scale`: how the server's own work grows with its size, and whether others are answered
// meanwhile. It takes the names of the cases to run, and `--shrink N` to divide every size by N.
import { readFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { connectClient } from '../support/client.js';
import { makeProject, repository } from '../support/project.js';
import { serve } from '../support/serve.js';

const PATIENCE_MS = 180_000;
const WRITERS = 16;
const NAMESPACE = '/api/v1/namespaces/crowded';
const CONFIG_MAPS = `${NAMESPACE}/configmaps`;
const CRDS = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';

async function succeed(answering) {
  const { status, body } = await answering;
  if (status >= 300) throw new Error(`The server answered ${status}: ${body.message ?? body}`);
  return body;
}

async function until(isDone) {
  while (!(await isDone())) await sleep(10);
}

async function forEachIndex(count, act) {
  let next = 0;
  const write = async () => {
    while (next < count) await act(next++);
  };
  await Promise.all(Array.from({ length: WRITERS }, write));
}

const addNamespace = (client) =>
  succeed(client.post('/api/v1/namespaces', { metadata: { name: 'crowded' } }));

const addConfigMaps = (client, count, ownerReferences) =>
  forEachIndex(count, (index) =>
    succeed(
      client.post(CONFIG_MAPS, {
        metadata: { name: `item-${index}`, ownerReferences },
        data: { text: 'x'.repeat(200) },
      }),
    ),
  );

// Without a selector the server would count what remains, and asking would cost more the more there is.
const hasNoConfigMaps = async (client) =>
  (await succeed(client.get(`${CONFIG_MAPS}?limit=1&labelSelector=!absent`))).items.length === 0;

/** Five kinds share each group, as operators' kinds do. */
function definition(index) {
  const group = `group${Math.floor(index / 5)}.example.com`;
  const names = { kind: `Thing${index}`, plural: `thing${index}s` };
  const fields = Array.from({ length: 20 }, (_, at) => [`field${at}`, { type: 'string', maxLength: 64 }]);
  const spec = { type: 'object', properties: Object.fromEntries(fields) };
  const schema = { openAPIV3Schema: { type: 'object', properties: { spec } } };
  return {
    metadata: { name: `${names.plural}.${group}` },
    spec: { group, names, scope: 'Cluster', versions: [{ name: 'v1', served: true, storage: true, schema }] },
  };
}

/** Each case prepares a server, and gives the work to be timed. */
const cases = {
  namespace: {
    size: 10_000,
    async prepare(client, size) {
      await addNamespace(client);
      await addConfigMaps(client, size);
      return async () => {
        await succeed(client.request('DELETE', NAMESPACE));
        await until(async () => (await client.get(NAMESPACE)).status === 404);
        if (!(await hasNoConfigMaps(client))) throw new Error('The namespace went before its objects');
      };
    },
  },
  dependents: {
    size: 10_000,
    async prepare(client, size) {
      await addNamespace(client);
      const { metadata } = await succeed(client.post(CONFIG_MAPS, { metadata: { name: 'owner' } }));
      const owner = { apiVersion: 'v1', kind: 'ConfigMap', name: 'owner', uid: metadata.uid };
      await addConfigMaps(client, size, [owner]);
      return async () => {
        await succeed(client.request('DELETE', `${CONFIG_MAPS}/owner`));
        await until(() => hasNoConfigMaps(client));
      };
    },
  },
  crds: {
    size: 500,
    async prepare(client, size) {
      await succeed(client.get(CRDS));
      return () =>
        forEachIndex(size, async (index) => {
          const { spec } = await succeed(client.post(CRDS, definition(index)));
          const path = `/apis/${spec.group}/v1/${spec.names.plural}`;
          await until(async () => (await client.get(path)).status === 200);
        });
    },
  },
};

/** Times `work`, and the small reads that `bystander` makes one after another meanwhile. */
async function timeBeside(bystander, work) {
  const read = () => succeed(bystander.get('/api/v1/namespaces/default'));
  await read();
  const waits = [];
  let took;
  const start = performance.now();
  const keepReading = async () => {
    while (took === undefined) {
      const asked = performance.now();
      await read();
      waits.push(performance.now() - asked);
      await sleep(5);
    }
  };
  await Promise.all([keepReading(), work().finally(() => (took = performance.now() - start))]);
  waits.sort((a, b) => a - b);
  return { took, median: waits[waits.length >> 1], worst: waits.at(-1), reads: waits.length };
}

/** A process's user and system time in milliseconds, which Linux counts in hundredths of a second. */
function cpuOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  return (Number(fields[11]) + Number(fields[12])) * 10;
}

async function measure({ prepare }, size) {
  const data = makeProject();
  const server = await serve(repository, { args: ['--kubernetes'], dataDir: data.root });
  const bystander = connectClient(server.kubeconfig);
  const deadline = setTimeout(() => {
    console.error(`Not done after ${PATIENCE_MS / 1000} s; stopping the server.`);
    server.stop('SIGKILL');
  }, PATIENCE_MS);
  try {
    const work = await prepare(server.client, size);
    const before = cpuOf(server.pid);
    return { ...(await timeBeside(bystander, work)), cpu: cpuOf(server.pid) - before };
  } finally {
    clearTimeout(deadline);
    bystander.close();
    await server.stop('SIGKILL');
    data.remove();
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { shrink: { type: 'string', default: '1' } },
});
const names = positionals.length > 0 ? positionals : Object.keys(cases);
if (!names.every((name) => Object.hasOwn(cases, name)))
  throw new Error(`The cases are ${Object.keys(cases).join(', ')}`);
if (!(Number(values.shrink) >= 1)) throw new Error('--shrink takes a number of at least 1');

const rounded = (value) => Number(value.toFixed(1));
const rows = {};
for (const name of names) {
  const tenth = Math.ceil(cases[name].size / values.shrink / 10);
  const small = await measure(cases[name], tenth);
  const large = await measure(cases[name], tenth * 10);
  rows[name] = {
    size: tenth * 10,
    'a tenth, ms': Math.round(small.took),
    'all, ms': Math.round(large.took),
    ratio: rounded(large.took / small.took),
    'CPU, ms': large.cpu,
    'CPU ratio': rounded(large.cpu / small.cpu),
    'other reads': large.reads,
    'median, ms': rounded(large.median),
    'worst, ms': rounded(large.worst),
    'load average': rounded(loadavg()[0]),
  };
}
console.table(rows);
