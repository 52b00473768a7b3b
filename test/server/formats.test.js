// What scripts/make-format-fixtures.js wrote in each released format must open for ever.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { readBackup } from '../../server/data/backup-file.js';
import { dataServer, restore, scratch } from '../support/data.js';
import { startEtcd } from '../support/etcd.js';
import { needs } from '../support/needs.js';

const fixture = (name) => join(import.meta.dirname, 'formats/1', name);
const expected = JSON.parse(readFileSync(fixture('expected.json')));
const encryptionProviderConfig = fixture('encryption.json');
const YEAR = 365 * 86_400;

async function recordsOf(file) {
  const records = new Map();
  await readBackup(file, (record) => void records.set(record.key, record));
  return records;
}

/** Gives a backup of what was opened. */
async function expectWhole(options) {
  const server = await dataServer({
    ...options,
    kubernetes: true,
    controllers: 'none',
    encryptionProviderConfig,
  });
  for (const [path, object] of Object.entries(expected.objects))
    expect(await server.get(path)).toEqual({
      ...object,
      metadata: { ...object.metadata, resourceVersion: expect.any(String) },
    });
  const rival = { metadata: { name: 'rival' }, spec: { clusterIP: '10.0.0.77', ports: [{ port: 80 }] } };
  await expect(server.post('/api/v1/namespaces/default/services', rival)).rejects.toThrow(
    'already allocated',
  );

  const tallies = await server.migrate();
  expect(Object.values(tallies).filter(({ failed }) => failed > 0)).toEqual([]);
  expect(tallies['things.example.com']).toMatchObject({ stored: 2, rewritten: 1, storedVersion: 'v2' });
  const file = join(scratch(), 'backup');
  await server.backUp(file);
  await server.close();
  const [was, is] = [await recordsOf(fixture('backup')), await recordsOf(file)];
  expect(was.size).toBe(expected.count);
  expect([...was.keys()].filter((key) => !is.has(key) && !key.includes('/credentials/'))).toEqual([]);
  expect(is.get('/registry/core/events/default/expiring').ttl).toBeGreaterThan(YEAR);
  return file;
}

describe('format 1', { timeout: 30_000 }, () => {
  test('an lmdb folder opens whole', async () => {
    const dataDir = scratch();
    mkdirSync(join(dataDir, 'store'));
    copyFileSync(fixture('store/format'), join(dataDir, 'store/format'));
    writeFileSync(join(dataDir, 'store/data.mdb'), gunzipSync(readFileSync(fixture('store/data.mdb.gz'))));
    await expectWhole({ dataDir });
  });

  test('a backup restores whole', async () => {
    const dataDir = scratch();
    await restore(fixture('backup'), { dataDir, encryptionProviderConfig });
    expect(readFileSync(join(dataDir, 'admin.token'), 'utf8')).toMatch(/^this-token-is-public/);
    await expectWhole({ dataDir });
  });

  describe('with etcd', () => {
    beforeEach(needs('etcd'));

    test('a prefix opens whole, and moves to lmdb and back', async () => {
      const etcd = await startEtcd();
      onTestFinished(etcd.stop);
      const [etcdServers] = etcd.urls;
      const client = new (await import('etcd3')).Etcd3({ hosts: etcdServers });
      const { ID } = await client.leaseClient.leaseGrant({ TTL: YEAR });
      const dump = JSON.parse(gunzipSync(readFileSync(fixture('etcd.json.gz'))));
      for (const { key, value, leased } of dump)
        await client.kv.put({
          key: Buffer.from(key, 'base64'),
          value: Buffer.from(value, 'base64'),
          lease: leased ? ID : 0,
        });
      client.close();

      const fromEtcd = await expectWhole({ etcdServers, etcdPrefix: '/fixture' });
      const folder = scratch();
      await restore(fromEtcd, { dataDir: folder, encryptionProviderConfig });
      const onLmdb = await dataServer({ dataDir: folder, encryptionProviderConfig });
      await onLmdb.backUp(join(folder, 'backup'));
      await expect(restore(fromEtcd, { etcdServers, etcdPrefix: '/fixture' })).rejects.toThrow('not empty');
      await restore(join(folder, 'backup'), { etcdServers, etcdPrefix: '/back' });
      const back = await dataServer({ etcdServers, etcdPrefix: '/back', encryptionProviderConfig });
      const path = '/api/v1/namespaces/default/secrets/sealed';
      expect((await back.get(path)).data).toEqual(expected.objects[path].data);
      expect(back.token).toMatch(/^this-token-is-public/);
    });
  });
});
