import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { encodeBackup } from '../../plugins/backup/format.js';
import { begin, perform } from '../../runtime/client/call.js';
import { openLmdbStorage } from '../../runtime/storage/lmdb.js';
import { readBackup, writeBackup } from '../../server/data/backup-file.js';
import { cli, kindsmith, run } from '../support/commands.js';
import {
  dataServer,
  encryptSecrets,
  keyed,
  KILL_MID_RESTORE,
  restore,
  scratch,
  SECRETS,
} from '../support/data.js';

const record = (key) => ({ key, value: Buffer.from('{"a":"value"}'), fingerprint: 'f' });
const bytesOf = (records, revision = 7) => buffer(encodeBackup({ revision, time: 'then' }, [records]));

test('the commands carry objects and credentials to a new folder, at higher revisions', async () => {
  const folder = scratch();
  const encryptionProviderConfig = encryptSecrets(folder, keyed('aesgcm', 'one'));
  const old = await dataServer({ dataDir: join(folder, '.kindsmith/data'), encryptionProviderConfig });
  const secret = await old.post(SECRETS, {
    metadata: { name: 'a' },
    stringData: { password: 'correct horse' },
  });
  const accounts = '/api/v1/namespaces/default/serviceaccounts';
  await old.post(accounts, { metadata: { name: 'robot' } });
  const { token } = (await old.post(`${accounts}/robot/token`, { spec: {} })).status;
  const asMonitor = { 'impersonate-user': 'eve', 'impersonate-group': 'system:monitoring' };
  for (const [method, path] of [
    ['GET', '/storage/backup'],
    ['POST', '/storage/migrate'],
  ])
    await expect(perform(old.client, { method, path, headers: asMonitor })).rejects.toMatchObject({
      code: 403,
    });

  expect((await kindsmith(folder, 'backup', 'file')).stdout).toMatch(/^Wrote \d+ records/);
  const file = join(folder, 'file');
  expect(statSync(file).mode & 0o777).toBe(0o600);
  for (const hidden of [secret.data.password, 'PRIVATE KEY', old.token])
    expect(gunzipSync(readFileSync(file)).includes(hidden)).toBe(false);

  const dataDir = join(folder, 'new');
  await expect(restore(file, { dataDir })).rejects.toThrow('--encryption-provider-config does not give');
  expect(existsSync(dataDir)).toBe(false);
  const flags = ['--data-dir', 'new', '--encryption-provider-config', encryptionProviderConfig];
  expect((await kindsmith(folder, 'restore', 'file', ...flags)).stdout).toMatch(/^Restored \d+ records/);
  await expect(restore(file, { dataDir, encryptionProviderConfig })).rejects.toThrow('not empty');

  const server = await dataServer({ dataDir, encryptionProviderConfig });
  expect(server.token).toBe(old.token);
  const review = await server.post('/apis/authentication.k8s.io/v1/tokenreviews', { spec: { token } });
  expect(review.status.authenticated).toBe(true);
  expect(await server.get(`${SECRETS}/a`)).toMatchObject({
    data: secret.data,
    metadata: { uid: secret.metadata.uid },
  });
  const watch = `${SECRETS}?watch=1&resourceVersion=${secret.metadata.resourceVersion}`;
  expect(await server.get(watch)).toMatchObject({ type: 'ERROR', object: { code: 410 } });

  const seen = Number((await server.post(SECRETS, { metadata: { name: 'b' } })).metadata.resourceVersion);
  await restore(file, { dataDir: join(folder, 'again'), encryptionProviderConfig });
  const again = await dataServer({ dataDir: join(folder, 'again'), encryptionProviderConfig });
  expect(Number((await again.get(`${SECRETS}/a`)).metadata.resourceVersion)).toBeGreaterThan(seen);
}, 30_000);

test('a large backup that is read late shows one revision, whatever is written meanwhile', async () => {
  const folder = scratch();
  const [first, second] = [join(folder, 'first'), join(folder, 'second')];
  const keys = Array.from({ length: 20_000 }, (_, at) => `/filler/${String(at).padStart(5, '0')}`);
  const noisy = (key) => ({ ...record(key), value: randomBytes(100) });
  writeFileSync(first, gzipSync(await bytesOf(keys.map(noisy))));
  await restore(first, { dataDir: folder });
  const server = await dataServer({ dataDir: folder });
  await server.post(SECRETS, { metadata: { name: 'early' } });

  const { body } = await begin(server.client, { method: 'GET', path: '/storage/backup' });
  await server.call('DELETE', `${SECRETS}/early`);
  await server.post(SECRETS, { metadata: { name: 'late' } });
  await writeBackup(second, body);
  const found = [];
  await readBackup(second, ({ key }) => void found.push(key));
  expect(found.filter((key) => key.startsWith('/filler/'))).toEqual(keys);
  expect(found.filter((key) => key.includes('/secrets/'))).toEqual(['/registry/core/secrets/default/early']);
}, 30_000);

test("a project's kind cannot lie over the credentials", async () => {
  const resources = [{ kind: 'Credential', plural: 'credentials', verbs: ['list'], load() {} }];
  const groups = [{ group: 'kindsmith.internal', version: 'v1', resources }];
  await expect(dataServer({ storageBackend: 'memory', groups })).rejects.toThrow("the server's credentials");
});

test('a file that is not whole is neither restored nor written', async () => {
  const folder = scratch();
  const whole = await bytesOf([record('/a/b')]);
  const edited = (from, to) => gzipSync(Buffer.from(whole.toString('latin1').replace(from, to), 'latin1'));
  const file = join(folder, 'file');
  for (const [bytes, message] of [
    [Buffer.alloc(0), 'cut short'],
    [Buffer.from('kind: Secret'), 'not a kindsmith backup'],
    [gzipSync(whole).subarray(0, -3), 'cut short'],
    [gzipSync(whole.subarray(0, -20)), 'cut short'],
    [gzipSync(Buffer.concat([whole, whole])), 'something follows its end'],
    [edited('value', 'VALUE'), 'digest does not match'],
    [edited('0001', '0002'), 'upgrade kindsmith'],
  ]) {
    writeFileSync(file, bytes);
    await expect(restore(file, { dataDir: join(folder, 'data') })).rejects.toThrow(message);
    writeFileSync(file, 'earlier');
    await expect(writeBackup(file, Readable.from([bytes]))).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual(['file']);
    expect(readFileSync(file, 'utf8')).toBe('earlier');
  }
});

test('a restore that broke off is not served', async () => {
  const dataDir = scratch();
  const file = join(dataDir, 'file');
  writeFileSync(file, gzipSync(await bytesOf([record('/a/b'), record('/a/b')])));
  await expect(restore(file, { dataDir })).rejects.toThrow('a write failed');
  await expect(dataServer({ dataDir })).rejects.toThrow('a restore into this store has not finished');
});

test('nor is one that ended before its first write', async () => {
  const dataDir = scratch();
  await (await openLmdbStorage(dataDir, { startAt: Date.now() * 1000 })).close();
  await expect(dataServer({ dataDir })).rejects.toThrow('a restore into this store has not finished');
});

test('after a restore is killed, a start and a restore say what to do, and that works', async () => {
  const folder = scratch();
  const [file, dataDir, store] = ['file', 'new', 'new/store'].map((name) => join(folder, name));
  const records = Array.from({ length: 600 }, (_, at) => record(`/filler/${at}`));
  writeFileSync(file, gzipSync(await bytesOf(records)));
  const args = ['--import', KILL_MID_RESTORE, cli, 'restore', file, '--data-dir', dataDir];
  expect(await run(process.execPath, args, { cwd: folder })).toMatchObject({ signal: 'SIGKILL' });

  const advice = `has not finished; if it was interrupted, remove ${store} and restore again`;
  await expect(dataServer({ dataDir })).rejects.toThrow(advice);
  await expect(restore(file, { dataDir })).rejects.toThrow(advice);
  rmSync(store, { recursive: true });
  await restore(file, { dataDir });
  const { storage } = await dataServer({ dataDir });
  expect(await storage.count('/filler/', { revision: await storage.revision() })).toBe(600);
});

test('migrating leaves alone a Lease as its replica renews it', async () => {
  const dataDir = scratch();
  const file = join(dataDir, 'file');
  const metadata = { name: 'kindsmith-leader', namespace: 'kube-system' };
  const lease = {
    key: '/registry/coordination.k8s.io/leases/kube-system/kindsmith-leader',
    value: Buffer.from(JSON.stringify({ apiVersion: 'coordination.k8s.io/v1', kind: 'Lease', metadata })),
    fingerprint: '',
  };
  writeFileSync(file, gzipSync(await bytesOf([lease])));
  await restore(file, { dataDir });
  const tallies = await (await dataServer({ dataDir })).migrate();
  expect(tallies['leases.coordination.k8s.io']).toMatchObject({ stored: 1, rewritten: 0, failed: 0 });
});

test("migrating rewrites a CRD's objects beside a writer, without admission", async () => {
  const folder = scratch();
  const admitted = [];
  const server = await dataServer({
    dataDir: folder,
    runtimeConfig: 'apiextensions.k8s.io/v1=true',
    plugins: [{ name: 'spy', admission: { validate: ({ object }) => void admitted.push(object?.kind) } }],
  });
  const [crds, things] = [
    '/apis/apiextensions.k8s.io/v1/customresourcedefinitions',
    '/apis/example.com/v1/things',
  ];
  const schema = { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } };
  const versions = (...names) => names.map((name, at) => ({ name, served: true, storage: at === 0, schema }));
  await server.post(crds, {
    metadata: { name: 'things.example.com' },
    spec: {
      group: 'example.com',
      scope: 'Cluster',
      names: { plural: 'things', kind: 'Thing' },
      versions: versions('v1'),
    },
  });
  await vi.waitFor(() => server.get(things));
  const make = (name) =>
    server.post(things, { apiVersion: 'example.com/v1', kind: 'Thing', metadata: { name } });
  const made = await Promise.all(Array.from({ length: 70 }, (_, at) => make(`t${at}`)));
  await server.patch(`${crds}/things.example.com`, { spec: { versions: versions('v2', 'v1') } });
  await vi.waitFor(() => server.get('/apis/example.com/v2/things'));
  admitted.length = 0;

  const [tallies] = await Promise.all([server.migrate(), server.patch(`${things}/t1`, { spec: 1 })]);
  expect(tallies['things.example.com']).toMatchObject({ stored: 70, failed: 0, storedVersion: 'v2' });
  expect(admitted.filter((kind) => kind === 'Thing').length).toBeLessThan(3);
  expect((await server.get(`${crds}/things.example.com`)).status.storedVersions).toEqual(['v2']);
  expect((await server.get(`${things}/t1`)).spec).toBe(1);
  expect(await server.get(`${things}/t0`)).toEqual({
    ...made[0],
    metadata: { ...made[0].metadata, resourceVersion: expect.any(String) },
  });
  expect((await kindsmith(folder, 'migrate', '--kubeconfig', 'kubeconfig')).stdout).toMatch(/^Rewrote 0 of/);

  await server.backUp(join(folder, 'file'));
  const stored = new Set();
  await readBackup(join(folder, 'file'), ({ key, value }) => {
    if (key.startsWith('/registry/example.com/')) stored.add(JSON.parse(value).apiVersion);
  });
  expect([...stored]).toEqual(['example.com/v2']);
}, 30_000);
