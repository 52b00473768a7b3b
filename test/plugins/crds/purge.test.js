import { expect, onTestFinished, test } from 'vitest';
import { purge } from '../../../plugins/crds/purge.js';
import { openLmdbStorage } from '../../../runtime/storage/lmdb.js';
import { testProject } from '../../support/project.js';

test('finds an object behind more deleted keys than one page looks at', async () => {
  const storage = await openLmdbStorage(testProject().path('data'));
  onTestFinished(() => storage.close());
  const remove = async (key) => storage.delete(key, (await storage.get(key)).revision);
  const keyOf = (name) => `/registry/acme.test/things/${name}`;
  const gone = Array.from({ length: 5000 }, (_, n) => keyOf(n));
  const content = { value: Buffer.from('{}'), fingerprint: '' };
  await Promise.all([...gone, keyOf('last')].map((key) => storage.create(key, content)));
  await Promise.all(gone.map(remove));

  const store = { collection: { storage }, delete: ({ name }) => remove(keyOf(name)) };
  const entry = {
    resource: { group: 'acme.test', plural: 'things' },
    guard: { settled() {} },
    kind: { store: () => store },
  };
  await purge(storage, entry, new AbortController().signal);
  expect(await storage.get(keyOf('last'))).toBeUndefined();
});
