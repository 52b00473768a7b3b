import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { configMaps, namespaces } from '../../../generated/core/v1/client.js';
import { widgets } from '../../../generated/shop.example.com/v1/client.js';
import shop from '../../../generated/shop.example.com/v1/register.js';
import { connect, StatusError } from '../../../runtime/client/index.js';
import { assemble } from '../../../server/assembly/assemble.js';
import { completeOptions } from '../../../server/options.js';
import { startServer } from '../../../server/server.js';
import { openMemoryStorage } from '../../../runtime/storage/memory.js';

const logger = { info() {}, error: console.error };
const widget = (name, labels) => ({ metadata: { name, labels }, spec: { cents: 5 } });
const namesOf = (objects) => objects.map(({ metadata }) => metadata.name);

const inProcess = () => startServer({ securePort: 0, storageBackend: 'memory', groups: [shop], logger });

async function overNetwork() {
  const server = await inProcess();
  return { client: await connect({ kubeconfig: server.kubeconfig, onWarning() {} }), close: server.close };
}

describe.each([
  ['over the network', overNetwork],
  ['in process', inProcess],
])('%s', (_, start) => {
  let server;
  beforeAll(async () => void (server = await start()));
  afterAll(() => server.close());

  /** A client whose namespace is a new one. */
  async function fresh() {
    const { metadata } = await namespaces(server.client).create({ metadata: { generateName: 'n-' } });
    return { ...server.client, namespace: metadata.name };
  }

  test('creates, reads, updates and deletes', async () => {
    const api = widgets(await fresh());
    const created = await api.create(widget('a'));
    expect(created).toMatchObject({ kind: 'Widget', spec: { colour: 'red' } });
    expect(await api.get('a')).toEqual(created);
    expect((await api.update({ ...created, spec: { cents: 6 } })).spec.cents).toBe(6);
    await expect(api.update(created)).rejects.toMatchObject({ reason: 'Conflict', code: 409 });
    await expect(api.delete('a', { preconditions: { uid: 'other' } })).rejects.toMatchObject({ code: 409 });
    expect(await api.delete('a', { propagationPolicy: 'Background' })).toMatchObject({ status: 'Success' });
    expect(await api.find('a')).toBeUndefined();
  });

  test('patches in every way, and writes status', async () => {
    const client = await fresh();
    const api = configMaps(client);
    await api.apply({ metadata: { name: 'a' }, data: { a: '1', b: '2' } }, { fieldManager: 'one' });
    await api.patch('a', { data: { b: null } });
    await api.jsonPatch('a', [{ op: 'add', path: '/data/c', value: 'é☃' }]);
    expect((await api.strategicPatch('a', { data: { d: '4' } })).data).toEqual({ a: '1', c: 'é☃', d: '4' });
    const rival = { metadata: { name: 'a' }, data: { a: 'mine' } };
    await expect(api.apply(rival, { fieldManager: 'two' })).rejects.toMatchObject({
      causes: [{ reason: 'FieldManagerConflict', field: '.data.a' }],
    });
    expect((await api.apply(rival, { fieldManager: 'two', force: true })).data.a).toBe('mine');
    await widgets(client).create(widget('a'));
    expect((await widgets(client).status.patch('a', { status: { inStock: true } })).status.inStock).toBe(
      true,
    );
  });

  test('a dry run changes nothing', async () => {
    const api = widgets(await fresh());
    const created = await api.create(widget('a'));
    const dryRun = true;
    await api.create(widget('b'), { dryRun });
    await api.patch('a', { spec: { cents: 6 } }, { dryRun });
    await api.delete('a', { dryRun });
    await api.deleteCollection({ dryRun });
    expect((await api.list()).items).toEqual([created]);
  });

  test('loses no change when writers race', async () => {
    const api = widgets(await fresh());
    await api.create(widget('a'));
    await Promise.all(Array.from({ length: 10 }, () => api.modify('a', ({ spec }) => spec.cents++)));
    expect((await api.get('a')).spec.cents).toBe(15);
  });

  test('pages, selects, and fills in the kind of built-in items', async () => {
    const api = configMaps(await fresh());
    for (const name of 'abcde')
      await api.create({ metadata: { name, labels: { odd: `${'ace'.includes(name)}` } } });
    const all = [];
    for await (const item of api.iterate({ limit: 2, labelSelector: 'odd in (true)' })) all.push(item);
    expect(namesOf(all)).toEqual(['a', 'c', 'e']);
    expect(all[2]).toMatchObject({ apiVersion: 'v1', kind: 'ConfigMap' });
    const deleted = await api.deleteCollection({ labelSelector: 'odd=true' });
    expect(deleted.items.map(({ kind }) => kind)).toEqual(Array(3).fill('ConfigMap'));
    expect(namesOf((await api.list()).items)).toEqual(['b', 'd']);
  });

  test("writes to an object's own namespace unless one is named, and reads across all", async () => {
    const [here, { namespace }] = [await fresh(), await fresh()];
    const object = { metadata: { name: 'far', namespace }, spec: { cents: 1 } };
    await expect(widgets(here, here.namespace).create(object)).rejects.toMatchObject({ code: 400 });
    await widgets(here).create(object);
    const everywhere = widgets.inAllNamespaces(here);
    expect((await everywhere.list({ fieldSelector: 'metadata.name=far' })).items).toMatchObject([object]);
    expect(Object.keys(everywhere)).toEqual(['list', 'iterate', 'watch', 'inform']);
  });

  test('a name never addresses anything but its object', async () => {
    const client = await fresh();
    const api = widgets(client);
    await api.create(widget('a'));
    for (const name of ['', undefined, '.', '..', 'a/status'])
      await expect(api.delete(name)).rejects.toThrow(TypeError);
    await expect(widgets(client, '').deleteCollection()).rejects.toThrow('the namespace must be');
    await expect(api.delete('a?b #é')).rejects.toMatchObject({ details: { name: 'a?b #é' } });
    expect(await api.find('a')).toBeDefined();
  });

  test('fails with a StatusError that has the causes', async () => {
    const api = widgets(await fresh());
    const error = await api.create({ ...widget('a'), spec: { cents: -1 } }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(StatusError);
    expect(error).toMatchObject({ reason: 'Invalid', code: 422, causes: [{ field: 'spec.cents' }] });
    const strict = api.create({ ...widget('a'), odd: 1 }, { fieldValidation: 'Strict' });
    await expect(strict).rejects.toThrow('unknown field "odd"');
  });

  test('a watch gives what is there, then changes, until it is aborted', async () => {
    const api = widgets(await fresh());
    await api.create(widget('a'));
    const stop = new AbortController();
    const seen = [];
    for await (const { type } of api.watch({ signal: stop.signal })) {
      seen.push(type);
      if (type === 'ADDED') await api.patch('a', { spec: { cents: 6 } });
      else if (type === 'MODIFIED') await api.delete('a');
      else setImmediate(() => stop.abort());
    }
    expect(seen).toEqual(['ADDED', 'MODIFIED', 'DELETED']);
  });

  test('an informer follows its selection', async () => {
    const api = widgets(await fresh());
    await api.create(widget('a', { on: 'y' }));
    const informer = api.inform({ labelSelector: 'on=y' });
    onTestFinished(() => informer.stop());
    await informer.synced;
    expect(informer.get('a').spec.cents).toBe(5);
    await api.create(widget('b', { on: 'y' }));
    await api.patch('a', { metadata: { labels: null } });
    await vi.waitFor(() => expect(namesOf(informer.list())).toEqual(['b']), 10_000);
  });
});

test('an in-process client for a user has only the rights of that user, and its watches end with the server', async () => {
  const storage = openMemoryStorage({});
  onTestFinished(() => storage.close());
  const { api } = assemble({ ...completeOptions({ logger }), storage, adminToken: 'token', version: '0' });
  await expect(namespaces(api.clientFor({ name: 'ann', groups: [] })).list()).rejects.toThrow(
    'User "ann" cannot list',
  );
  const events = configMaps(api.client).watch();
  const ended = expect(events.next()).rejects.toThrow('the server has stopped');
  await api.stop();
  await ended;
});
