import { expect, onTestFinished, test } from 'vitest';
import { Feed } from '../../../plugins/stored/feed.js';
import { openMemoryStorage } from '../../../runtime/storage/memory.js';

test('a feed whose history is compacted tells every object again, and goes on', async () => {
  const storage = openMemoryStorage({ compactionInterval: 0 });
  const stopping = new AbortController();
  onTestFinished(() => (stopping.abort(), storage.close()));
  const write = (name) =>
    storage.create(`/registry/core/things/${name}`, { value: Buffer.from('{}'), fingerprint: '' });
  await write('a');

  let watches = 0;
  const overtaken = {
    revision: () => storage.revision(),
    list: (...args) => storage.list(...args),
    async *watch(...args) {
      if (watches++ === 0)
        await write('b')
          .then(() => write('c'))
          .then(({ revision }) => storage.compact(revision));
      yield* storage.watch(...args);
    },
  };
  const told = [];
  const feed = new Feed();
  feed.subscribe({ observe: ({ key }) => told.push(key.at(-1)), reset: () => told.push('reset') });
  const running = feed.run(overtaken, { error: (message) => told.push(message) }, stopping.signal);
  await feed.reach((await storage.revision()) + 2);
  await feed.reach((await write('d')).revision);
  stopping.abort();
  await running;
  expect(told).toEqual(['a', 'reset', 'a', 'b', 'c', 'd']);
});
