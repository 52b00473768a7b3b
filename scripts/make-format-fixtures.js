// Writes test/server/formats/N: the same data as an lmdb folder, a backup and an etcd prefix.
// Run it once for each new format, after a build: node scripts/make-format-fixtures.js N ETCD_URL
// The fixtures of a released format are never made again.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { Etcd3 } from 'etcd3';
import { begin, perform } from '../dist/runtime/client/call.js';
import { openLmdbStorage } from '../dist/runtime/storage/lmdb.js';
import { writeBackup } from '../dist/server/data/backup-file.js';
import { completeOptions } from '../dist/server/options.js';
import { restoreBackup } from '../dist/server/data/restore.js';
import { startServer } from '../dist/server/server.js';

const [format, etcdUrl] = process.argv.slice(2);
if (!etcdUrl) throw new Error('usage: make-format-fixtures.js N ETCD_URL');
const output = join(import.meta.dirname, '../test/server/formats', format);
mkdirSync(output);
const dataDir = mkdtempSync(join(tmpdir(), 'kindsmith-formats-'));
const CORE = '/api/v1/namespaces/default';
const CRDS = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';
const CENTURY = 100 * 365 * 86_400;
const ETCD_PREFIX = '/fixture';

const keys = [{ name: 'public', secret: btoa('this key is public, for fixtures') }];
const encryptionProviderConfig = join(output, 'encryption.json');
const resources = [
  { resources: ['secrets'], providers: [{ aesgcm: { keys } }] },
  { resources: ['configmaps'], providers: [{ aescbc: { keys } }] },
];
const encryption = { apiVersion: 'apiserver.config.k8s.io/v1', kind: 'EncryptionConfiguration', resources };
writeFileSync(encryptionProviderConfig, `${JSON.stringify(encryption, null, 2)}\n`);
writeFileSync(join(dataDir, 'admin.token'), 'this-token-is-public-and-only-for-fixtures\n');

const start = () => startServer({ dataDir, securePort: 0, kubernetes: true, encryptionProviderConfig });
let server = await start();
const call = (method, path, body, contentType) => perform(server.client, { method, path, body, contentType });
const patch = (path, body) => call('PATCH', path, body, 'application/merge-patch+json');
const paths = [];
async function create(path, name, object) {
  await call('POST', path, { metadata: { name }, ...object });
  paths.push(`${path}/${name}`);
}

await create(`${CORE}/secrets`, 'sealed', { stringData: { word: 'not a secret' } });
await create(`${CORE}/configmaps`, 'edited', { data: { greeting: 'hello' } });
await patch(`${CORE}/configmaps/edited`, { data: { greeting: 'grüß dich 👋' } });
await call('POST', `${CORE}/configmaps`, { metadata: { name: 'deleted' } });
await call('DELETE', `${CORE}/configmaps/deleted`);
await create(`${CORE}/services`, 'claiming', { spec: { clusterIP: '10.0.0.77', ports: [{ port: 80 }] } });
await create(`${CORE}/events`, 'expiring', { involvedObject: { namespace: 'default', name: 'sealed' } });

const schema = { openAPIV3Schema: { type: 'object', properties: { size: { type: 'integer' } } } };
const versionsWith = (stored) =>
  ['v1', 'v2'].map((name) => ({ name, served: true, storage: name === stored, schema }));
const names = { plural: 'things', kind: 'Thing' };
await call('POST', CRDS, {
  metadata: { name: 'things.example.com' },
  spec: { group: 'example.com', scope: 'Cluster', names, versions: versionsWith('v1') },
});
for (const version of ['v1', 'v2']) {
  await patch(`${CRDS}/things.example.com`, { spec: { versions: versionsWith(version) } });
  await sleep(1000);
  const apiVersion = `example.com/${version}`;
  await create(`/apis/${apiVersion}/things`, `stored-as-${version}`, { apiVersion, kind: 'Thing', size: 3 });
}
const objects = Object.fromEntries(
  await Promise.all(paths.map(async (path) => [path, await call('GET', path)])),
);

// No flag allows a time to live that outlasts the tests of a format.
await server.close();
const storage = await openLmdbStorage(dataDir);
await storage.guaranteedUpdate('/registry/core/events/default/expiring', async (event) => ({
  ...event,
  ttl: CENTURY,
}));
await storage.close();
server = await start();

// So that no private key gets into the backup.
for (const name of readdirSync(dataDir)) if (name.endsWith('.key')) rmSync(join(dataDir, name));
const backup = join(output, 'backup');
const { count } = await writeBackup(
  backup,
  (await begin(server.client, { method: 'GET', path: '/storage/backup' })).body,
);
await server.close();
writeFileSync(join(output, 'expected.json'), `${JSON.stringify({ count, objects }, null, 2)}\n`);

mkdirSync(join(output, 'store'));
writeFileSync(join(output, 'store/format'), readFileSync(join(dataDir, 'store/format')));
writeFileSync(join(output, 'store/data.mdb.gz'), gzipSync(readFileSync(join(dataDir, 'store/data.mdb'))));

await restoreBackup(backup, completeOptions({ etcdServers: etcdUrl, etcdPrefix: ETCD_PREFIX }));
const etcd = new Etcd3({ hosts: etcdUrl });
const { kvs } = await etcd.getAll().prefix(ETCD_PREFIX).exec();
const dump = kvs.map(({ key, value, lease }) => ({
  key: key.toString('base64'),
  value: value.toString('base64'),
  leased: lease !== '0',
}));
writeFileSync(join(output, 'etcd.json.gz'), gzipSync(JSON.stringify(dump)));
etcd.close();
rmSync(dataDir, { recursive: true });
