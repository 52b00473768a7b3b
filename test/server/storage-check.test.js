import { expect, test } from 'vitest';
import { storageCheck } from '../../server/assembly/storage-check.js';

test('the etcd check passes once a replica has caught up, and fails if that takes too long', async () => {
  const answering = storageCheck({ catchUp: async () => {} }, 1);
  expect([answering.name, await answering.passes()]).toEqual(['etcd', true]);
  const silent = storageCheck({ catchUp: () => new Promise(() => {}) }, 1);
  await expect(silent.passes()).rejects.toThrow('etcd did not answer within 1 ms');
});
