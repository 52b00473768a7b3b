import { expect, onTestFinished, test } from 'vitest';
import { Objects } from '../../../plugins/controllers/objects.js';
import { openMemoryStorage } from '../../../runtime/storage/memory.js';

test('an object that no request can patch keeps its time to live when it is orphaned', async () => {
  let time = 1_000_000;
  const now = () => time;
  const storage = openMemoryStorage({ now });
  onTestFinished(() => storage.close());
  const servingNothing = { groups: [], derive: (compute) => compute, backend: { storage, now } };
  const metadata = { name: 'a', ownerReferences: [{ uid: 'u' }] };
  const value = Buffer.from(JSON.stringify({ apiVersion: 'example.com/v1', kind: 'Note', metadata }));
  const record = await storage.create('/registry/example.com/notes/a', { value, fingerprint: '', ttl: 60 });

  time += 20_000;
  await new Objects(servingNothing).edit(record, { ownerReferences: [] });

  const edited = await storage.get(record.key);
  expect(JSON.parse(edited.value).metadata).toEqual({ name: 'a' });
  expect(edited.expires).toBe(record.expires);
});
