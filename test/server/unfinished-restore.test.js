import { expect, onTestFinished, test } from 'vitest';
import { openLmdbStorage } from '../../runtime/storage/lmdb.js';
import { unfinishedRestore } from '../../server/data/unfinished-restore.js';
import { testProject } from '../support/project.js';

test('a restored store is whole, however many of its first keys have since been deleted', async () => {
  const storage = await openLmdbStorage(testProject().path('data'), { startAt: Date.now() * 1000 });
  onTestFinished(() => storage.close());
  expect((await unfinishedRestore(storage, {}))?.message).toContain('has not finished');

  const content = { value: Buffer.from('{}'), fingerprint: '' };
  await storage.create('/registry/core/namespaces/default', content);
  const keys = Array.from({ length: 5000 }, (_, n) => `/registry/acme.test/things/${n}`);
  const records = await Promise.all(keys.map((key) => storage.create(key, content)));
  await Promise.all(records.map(({ key, revision }) => storage.delete(key, revision)));
  expect(await unfinishedRestore(storage, {})).toBeUndefined();
});
