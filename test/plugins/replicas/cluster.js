import { expect, onTestFinished } from 'vitest';
import { perform } from '../../../runtime/client/call.js';
import { openMemoryStorage } from '../../../runtime/storage/memory.js';
import { assemble } from '../../../server/assembly/assemble.js';
import { completeOptions } from '../../../server/options.js';

const WRITES = ['create', 'guaranteedUpdate', 'delete'];

/** One replica's way to a store. `beforeWrite` may hold a write back, as a network can. */
function linkTo(store) {
  const link = { catchUp: async () => {}, beforeWrite: () => {} };
  for (const name of ['revision', 'get', 'holderOf', 'list', 'count', 'watch'])
    link[name] = (...args) => store[name](...args);
  for (const name of WRITES)
    link[name] = async (key, ...rest) => (await link.beforeWrite(key), store[name](key, ...rest));
  return link;
}

/** Replicas on one store in memory, which end with the current test and must have logged no error. */
export function cluster() {
  const store = openMemoryStorage({ compactionInterval: 0 });
  const [errors, running] = [[], []];
  onTestFinished(async () => {
    for (const { link } of running) link.beforeWrite = () => {};
    await Promise.all(running.map(({ stop }) => stop()));
    await store.close();
    expect(errors).toEqual([]);
  });

  async function start(options, storage = linkTo(store)) {
    const notes = [];
    const logger = { info: (note) => notes.push(note), error: (...entry) => errors.push(entry) };
    const config = completeOptions({ storageBackend: 'memory', kubernetes: true, logger, ...options });
    const { api, plugins } = assemble({ ...config, storage, adminToken: 'unused', version: '0' });
    const replica = {
      leave: () => plugins.announceShutdown(),
      link: storage,
      call: (method, path, body) => perform(api.client, { method, path, body }),
      leads: () => notes.findLast((note) => note.endsWith(' leads')) === 'this replica now leads',
      stop: () => plugins.stop(),
    };
    running.push(replica);
    await plugins.start();
    return replica;
  }
  return { store, start };
}
