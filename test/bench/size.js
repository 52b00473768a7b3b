// `npm run bench:size`: a server with 10,000 objects against one with 100,000, and then growth under steady
// updates. `--objects N` sets the smaller size, and `--seconds N` how long the updates last. It needs Linux.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { makeProject } from '../support/project.js';
import { generateGadgets, kindsmithCommand } from './commands.js';
import { atLeast, atMost, median, round } from './figures.js';
import { connect, repeat } from './load.js';
import { startSubject } from './subject.js';
import { createGadget, gadget, getGadget, listShard, patchGadget, PATH } from './workload.mjs';

const GROWTH = 10;
const ROUNDS = 5;
const AT_ONCE = 32;
const UPDATES_A_SECOND = 500;
/** A prime, so that its multiples visit every object, in no order that a store favours. */
const STRIDE = 7919;

const LIST_FORMS = {
  'in JSON': {},
  indented: { query: '?pretty=true' },
  'in YAML': { accept: 'application/yaml' },
  'as a table': { accept: 'application/json;as=Table;g=meta.k8s.io;v=v1' },
  'of metadata in protobuf': {
    accept: 'application/vnd.kubernetes.protobuf;as=PartialObjectMetadataList;g=meta.k8s.io;v=v1',
  },
};

const { values } = parseArgs({
  options: { objects: { type: 'string', default: '10000' }, seconds: { type: 'string', default: '40' } },
});
const [OBJECTS, SECONDS] = [Number(values.objects), Number(values.seconds)];
if (!(OBJECTS > 0 && OBJECTS % 100 === 0)) throw new Error('--objects takes a multiple of 100');
if (!(SECONDS >= 4 && SECONDS % 2 === 0)) throw new Error('--seconds takes an even number of at least 4');

const project = makeProject();
const running = new Set();

async function start(name, options) {
  const server = await startSubject(kindsmithCommand(project, options), project.path(name), {
    ipc: !!options,
  });
  running.add(server);
  return server;
}

async function stop(server, signal) {
  running.delete(server);
  await server.stop(signal);
}

async function ask(child) {
  child.send('report');
  return (await once(child, 'message'))[0];
}

/** Milliseconds for each of `count` operations. */
async function timeEach(count, atOnce, action) {
  const began = performance.now();
  await repeat(count, atOnce, action);
  return (performance.now() - began) / count;
}

/** The servers take turns, so that a slow spell of the machine hits both. The first round only warms them. */
async function inTurns(pair, measure) {
  const rounds = [];
  for (let turn = 0; turn <= ROUNDS; turn++)
    rounds.push([await measure(pair[0], turn), await measure(pair[1], turn)]);
  return (name) => [0, 1].map((side) => median(rounds.slice(1).map((figures) => figures[side][name])));
}

/** Dry runs make up the smaller store's creates to the larger's number, so that the two are equally warm. */
async function startFilled(name, size) {
  const server = await start(name);
  await repeat(OBJECTS * GROWTH, AT_ONCE, (index) =>
    index < size
      ? createGadget(server.api, index)
      : server.api.call('POST', `${PATH}?dryRun=All`, gadget(index)),
  );
  return { server, size };
}

/** The same operations at either size. It leaves as many objects as it found. */
async function timeOperations({ server: { api }, size }, turn) {
  const rate = async (count, action) => 1000 / (await timeEach(count, AT_ONCE, action));
  const pick = (index) => ((turn * OBJECTS + index) * STRIDE) % size;
  const get = await rate(OBJECTS / 2, (index) => getGadget(api, pick(index)));
  const patch = await rate(OBJECTS / 5, (index) => patchGadget(api, pick(index), turn + 1));
  // These names fall among the others, not after them.
  const added = (index) => `${pick(index)}0${size}`;
  const create = await rate(OBJECTS / 5, (index) => createGadget(api, added(index)));
  await repeat(OBJECTS / 5, AT_ONCE, (index) => api.call('DELETE', `${PATH}/gadget-${added(index)}`));
  return { get, patch, create };
}

const timeLists = async ({ server: { api } }) => ({
  all: await timeEach(1, 1, () => api.call('GET', PATH)),
  shard: await timeEach(20, 1, (index) => listShard(api, index)),
});

async function longestWaitBesideLists({ server }, { query = '', accept = 'application/json' }) {
  const api = connect(server.kubeconfig, { accept });
  const prober = fork(join(import.meta.dirname, 'prober.js'), [server.kubeconfig]);
  const failed = once(prober, 'exit').then(() => Promise.reject(new Error('the prober ended')));
  async function probe() {
    await once(prober, 'message');
    await repeat(2, 1, () => api.call('GET', PATH + query));
    return ask(prober);
  }
  return Promise.race([probe(), failed]).finally(() => {
    prober.kill();
    api.close();
  });
}

async function timeRestart(name) {
  const server = await start(name);
  await stop(server, 'SIGTERM');
  return { restart: server.startMs };
}

/** Puts two figures under `headings`, and holds their ratio to a bound. */
const rowUnder = (headings) => (figures, holds, bound) => ({
  ...Object.fromEntries(headings.map((heading, side) => [heading, round(figures[side])])),
  ratio: round(figures[1] / figures[0]),
  ...holds(figures[1] / figures[0], bound),
});

async function compareSizes() {
  const pair = [await startFilled('small', OBJECTS), await startFilled('large', OBJECTS * GROWTH)];
  const rates = await inTurns(pair, timeOperations);
  const lists = await inTurns(pair, timeLists);
  const memory = pair.map(({ server }) => server.usage().memory);
  const waits = [];
  for (const [name, form] of Object.entries(LIST_FORMS))
    waits.push([
      name,
      [await longestWaitBesideLists(pair[0], form), await longestWaitBesideLists(pair[1], form)],
    ]);
  for (const { server } of pair) await stop(server, 'SIGTERM');
  const row = rowUnder(pair.map(({ size }) => `${size} objects`));
  console.table({
    'get, per s': row(rates('get'), atLeast, 0.75),
    'create, per s': row(rates('create'), atLeast, 0.75),
    'patch, per s': row(rates('patch'), atLeast, 0.75),
    'list all, ms': row(lists('all'), atMost, GROWTH),
    'list 1% by label, ms': row(lists('shard'), atMost, GROWTH),
    'memory, MB': row(memory, atMost, GROWTH),
    ...Object.fromEntries(
      waits.map(([name, longest]) => [
        `longest read beside a full list ${name}, ms`,
        row(longest, () => ({ ...atMost(longest[1], 50), bound: '≤ 50 ms' })),
      ]),
    ),
  });
}

async function compareRestarts() {
  const times = await inTurns(['empty', 'large'], timeRestart);
  const row = rowUnder(['empty', `${OBJECTS * GROWTH} objects`]);
  console.table({ 'restart, ms': row(times('restart'), atMost, 1.1) });
}

/** The updates are paced, because the history that a store keeps is as large as they are fast. */
async function compareUnderUpdates() {
  const { api, child } = await start('steady', {
    flags: ['--etcd-compaction-interval=1s'],
    nodeFlags: ['--expose-gc', '--import', import.meta.resolve('./heap-reporter.js')],
  });
  await repeat(UPDATES_A_SECOND, AT_ONCE, (index) => createGadget(api, index));
  const [file, heap] = [[], []];
  for (let second = 1; second <= SECONDS; second++) {
    await Promise.all([sleep(1000), repeat(UPDATES_A_SECOND, 8, (index) => patchGadget(api, index, second))]);
    if (second % (SECONDS / 2) !== 0) continue;
    file.push(statSync(project.path('steady/store/data.mdb')).size / 1e6);
    heap.push((await ask(child)) / 1e6);
  }
  const row = rowUnder([SECONDS / 2, SECONDS].map((seconds) => `${seconds * UPDATES_A_SECOND} updates`));
  console.table({ 'data file, MB': row(file, atMost, 1.1), 'live heap, MB': row(heap, atMost, 1.1) });
}

try {
  await generateGadgets(project);
  await compareSizes();
  await compareRestarts();
  await compareUnderUpdates();
} finally {
  for (const server of running) await stop(server);
  project.remove();
}
