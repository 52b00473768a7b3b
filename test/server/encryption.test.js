import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { encrypted } from '../../runtime/storage/encryption/encrypted.js';
import { openMemoryStorage } from '../../runtime/storage/memory.js';
import { readBackup } from '../../server/data/backup-file.js';
import { parseEncryptionConfig } from '../../server/config-files/encryption.js';
import { configText, dataServer, encryptSecrets, keyed, scratch, SECRETS } from '../support/data.js';

const KEY = '/registry/core/secrets/default/a';
const EVENTS = '/api/v1/namespaces/default/events';
const identity = { identity: {} };
const content = (text) => ({ value: Buffer.from(text), fingerprint: 'f' });
const rule = (resources, ...providers) => ({ resources, providers });
const through = (stored, ...providers) =>
  encrypted(stored, parseEncryptionConfig(configText(rule(['secrets'], ...providers))));

describe.each(['aesgcm', 'aescbc'])('%s', (type) => {
  test('hides the value, and binds it to its key', async () => {
    const stored = openMemoryStorage();
    const storage = through(stored, keyed(type, 'one'));
    expect(String((await storage.create(KEY, content('hunter2'))).value)).toBe('hunter2');
    const record = await stored.get(KEY);
    expect(String(record.value)).toMatch(new RegExp(`^k8s:enc:${type}:v1:one:`));
    expect(record.value.includes('hunter2')).toBe(false);
    expect(String((await storage.get(KEY)).value)).toBe('hunter2');
    await stored.create(`${KEY}b`, record);
    await expect(storage.get(`${KEY}b`)).rejects.toThrow('or the record is damaged');
  });

  test('a wrong or missing key neither reads, replaces nor deletes a record', async () => {
    const stored = openMemoryStorage();
    const { revision } = await through(stored, keyed(type, 'one')).create(KEY, content('x'));
    for (const provider of [keyed(type, 'one', 'other'), keyed(type, 'two'), identity]) {
      const storage = through(stored, provider);
      const cause = `the ${type} key "one"`;
      await expect(storage.list('/', { revision })).rejects.toThrow(cause);
      await expect(storage.delete(KEY, revision)).rejects.toThrow(cause);
      await expect(storage.guaranteedUpdate(KEY, async () => 'delete')).rejects.toThrow(cause);
      await expect(storage.watch('/', { after: 1 })[Symbol.asyncIterator]().next()).rejects.toMatchObject({
        code: 'Compacted',
      });
    }
    expect(await stored.revision()).toBe(revision);
  });
});

test('watchers share decrypted changes', async () => {
  const storage = through(openMemoryStorage(), keyed('aesgcm', 'one'));
  const waiting = [1, 2].map(() => storage.watch('/', { after: 1 })[Symbol.asyncIterator]().next());
  await storage.create(KEY, content('x'));
  const [first, second] = (await Promise.all(waiting)).map(({ value }) => value.changes[0]);
  expect(first).toBe(second);
  expect(String(first.current.value)).toBe('x');
});

test('the narrowest rule counts, and credentials go with secrets', () => {
  const names = ['secrets', '*.', '*.apps', '*.*'];
  const keyring = parseEncryptionConfig(
    configText(...names.map((name) => rule([name], keyed('aesgcm', name)))),
  );
  const ruleOf = (path) => String(keyring(`/registry/${path}/x`)[0].label).split(':')[4];
  const paths = [
    'core/secrets',
    'core/pods',
    'apps/deployments',
    'batch/jobs',
    'kindsmith.internal/credentials',
  ];
  expect(paths.map(ruleOf)).toEqual([...names, 'secrets']);
});

test.each([
  [[], 'resources: Required value: at least one resources is required'],
  [
    [rule(['*.'], identity), rule(['secrets'], identity)],
    'resource "secrets" is masked by earlier rule "*."',
  ],
  [[rule(['*.*', 'pods'], identity)], 'Invalid value: ["*.*","pods"]: using overlapping resources'],
  [[rule(['Secrets'], identity)], 'should not contain capital letters'],
  [[rule(['secrets'], { kms: { name: 'a' } })], 'kindsmith has no kms provider'],
  [[rule(['secrets'], keyed('secretbox', 'a'))], 'kindsmith has no secretbox provider'],
  [
    [rule(['secrets'], { aescbc: { keys: [{ name: 'a', secret: 'YWJj' }] } })],
    'Invalid value: "REDACTED": secret is not of the expected length, got 3, expected one of [16 24 32]',
  ],
  [
    [rule(['secrets'], { ...identity, ...keyed('aesgcm', 'a') })],
    'providers[0]: Invalid value: more than one provider',
  ],
])('a faulty configuration is refused (%#)', (rules, message) => {
  expect(() => parseEncryptionConfig(configText(...rules))).toThrow(message);
});

test('keys rotate in a running server, and a server without them keeps the records', async () => {
  const dataDir = scratch();
  const [one, two] = [keyed('aescbc', 'one'), keyed('aesgcm', 'two')];
  const file = encryptSecrets(dataDir, one);
  const options = { dataDir, encryptionProviderConfig: file };
  const server = await dataServer({ ...options, encryptionProviderConfigAutomaticReload: true });
  const logs = (start) => vi.waitUntil(() => server.logged.some((line) => line.startsWith(start)), 5000);
  const data = { password: btoa('correct horse') };
  const replaced = await server.post(SECRETS, { metadata: { name: 'a' }, data });
  await server.post(SECRETS, { metadata: { name: 'b' }, data });
  await server.post(EVENTS, { metadata: { name: 'a' }, involvedObject: { namespace: 'default' } });
  expect(readFileSync(join(dataDir, 'store/data.mdb')).includes(data.password)).toBe(false);

  writeFileSync(file, 'kind: [');
  await logs('kept the former');
  writeFileSync(file, configText(rule(['secrets', 'events'], two, one, identity)));
  await logs('reloaded');
  await server.call('PUT', `${SECRETS}/a`, replaced);
  expect(await server.migrate()).toMatchObject({
    secrets: { stored: 2, rewritten: 1, failed: 0 },
    events: { rewritten: 1 },
  });
  await server.backUp(join(dataDir, 'backup'));
  const ttls = [];
  await readBackup(
    join(dataDir, 'backup'),
    ({ key, ttl }) => void (key.includes('/events/') && ttls.push(ttl)),
  );
  expect(ttls).toEqual([expect.closeTo(3570, -2)]);
  await server.close();

  const keyless = await dataServer({ dataDir });
  await expect(keyless.get(SECRETS)).rejects.toThrow('encrypted with the aesgcm key "two"');
  await expect(keyless.call('DELETE', `${SECRETS}/a`)).rejects.toMatchObject({ code: 500 });
  expect((await keyless.migrate()).secrets).toMatchObject({ rewritten: 0, failed: 2 });
  await keyless.close();

  writeFileSync(file, configText(rule(['secrets', 'events'], two)));
  expect((await (await dataServer(options)).get(SECRETS)).items).toMatchObject([{ data }, { data }]);
}, 30_000);
