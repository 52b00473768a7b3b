import { crd, use } from '../lib/kinds.mjs';
import { essentials as pick, shared } from '../lib/ownership.mjs';

const GROUP = 'applyedges.conformance.test';
const string = { type: 'string' };
const integer = { type: 'integer' };
const object = (properties, more) => ({ type: 'object', properties, ...more });
const spec = object({
  replicas: integer,
  image: string,
  paused: { type: 'boolean' },
  limits: object({ cpu: integer, memory: integer }),
  settings: { type: 'object', additionalProperties: string },
  zones: { type: 'array', items: string, 'x-kubernetes-list-type': 'set' },
  env: {
    type: 'array',
    items: object({ name: string, value: string }, { required: ['name'] }),
    'x-kubernetes-list-type': 'map',
    'x-kubernetes-list-map-keys': ['name'],
  },
  config: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true },
  template: { type: 'object', 'x-kubernetes-embedded-resource': true, 'x-kubernetes-preserve-unknown-fields': true },
});
const scale = { specReplicasPath: '.spec.replicas', statusReplicasPath: '.status.replicas' };
const crew = crd(GROUP, 'Crew', { spec, status: object({ replicas: integer }) }, { subresources: { status: {}, scale } });
export const kinds = [crew];

const web = { spec: { replicas: 1, image: 'web' } };
const scaleTo = (replicas) => ({ apiVersion: 'autoscaling/v1', kind: 'Scale', metadata: { name: 'a' }, spec: { replicas } });
const entry = (manager, fieldsV1, more) => ({ manager, operation: 'Update', apiVersion: `${GROUP}/v1`, fieldsType: 'FieldsV1', fieldsV1, ...more });
const owning = (name) => ({ 'f:spec': { [`f:${name}`]: {} } });
const order = (body) => body.metadata.managedFields.map(({ manager, time }) => `${manager} ${time?.startsWith('2001') ? time : ''}`).join();

export default {
  async 'the oldest of more than ten updaters become ancient-changes'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', web);
    for (const name of 'bcdefghijkl') await a.setup.patch(name, { spec: { settings: { [name]: 'x' } } });
    await a.get();
    await a.patch('m', { spec: { settings: { m: 'x' } } });
  },

  async 'entries go by operation, then time, then name'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', web);
    const at = (day, more) => ({ time: `2001-01-0${day}T00:00:00Z`, ...more });
    const managedFields = [
      entry('late', owning('image'), at(3)),
      entry('b', owning('image'), at(2)),
      entry('a', owning('image'), at(2)),
      entry('untimed', owning('image')),
      entry('applier', owning('image'), at(4, { operation: 'Apply' })),
    ];
    await t.mergePatch(a.url, { metadata: { managedFields } }, { pick: order });
  },

  async 'malformed managedFields are ignored'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', web);
    const send = (...managedFields) => a.patch('bob', { metadata: { managedFields } });
    await send(entry('x', owning('image'), { operation: 'Other' }));
    await send(entry('x', owning('image'), { fieldsType: 'FieldsV2' }));
    await send(entry('x', owning('image'), { apiVersion: '' }));
    await send(entry('x', { spec: {} }));
    await send(entry('x', { 'f:spec': 1 }));
    await send(entry('x', { 'k:nonsense': {} }));
    await send();
    await send(entry('x', owning('image')), entry('x', owning('replicas')), entry('empty', {}));
    await send(entry('x', { 'f:spec': { 'f:env': { 'k:{ "name": "A" }': { '.': {} } }, 'z:later': {} } }));
  },

  async 'a subresource ignores the managedFields that it is sent'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', web);
    await t.mergePatch(`${a.url}/status?fieldManager=bob`, { metadata: { managedFields: [{}], labels: { a: 'b' } }, status: { replicas: 1 } }, { pick });
  },

  async 'whoever owns a part of an atomic field owns it whole'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', web);
    const reference = { 'f:metadata': { 'f:ownerReferences': { 'k:{"uid":"1"}': { 'f:name': {} } } } };
    await a.patch('bob', { metadata: { managedFields: [entry('x', reference)] } });
  },

  async 'an equal apply to scale shares replicas, and scaling to zero frees them'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', web);
    await t.apply(`${a.url}/scale?fieldManager=same`, scaleTo(1));
    await a.get();
    await t.put(`${a.url}/scale?fieldManager=none`, scaleTo(0));
    await a.get();
  },

  async 'replicas that nobody owns are scaled'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', { spec: { image: 'web' } });
    await t.mergePatch(`${a.url}/scale?fieldManager=bob`, { spec: { replicas: 2 } });
    await a.get();
  },

  async 'giving up all the content of an object that another manager created'(t) {
    const a = await shared(t, crew);
    await a.setup.create('ann', { spec: { limits: {}, zones: [], settings: {} } });
    await a.setup.apply('bob', { spec: { limits: { cpu: 1 }, zones: ['a'], settings: { k: 'v' } } });
    await a.apply('bob', { spec: { image: 'web' } });
    await a.apply('bob', { spec: { limits: {}, zones: [], settings: {} } });
  },

  async 'an object that is left with only empty lists goes'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', { spec: {} });
    await a.setup.apply('bob', { spec: { image: 'web', env: [] } });
    await a.apply('bob', {});
  },

  async 'null is applied to status'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', web);
    await a.applyStatus('bob', { status: { replicas: null } });
    await a.applyStatus('bob', { status: null });
    await a.setup.applyStatus('bob', { status: { replicas: 1 } });
    await a.applyStatus('bob', { status: {} });
  },

  async 'a free-form field changes its type'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', { spec: { config: { a: { b: 1 }, c: 1, d: null } } });
    await a.apply('bob', { spec: { config: { a: 1 } } });
    await a.force('bob', { spec: { config: { a: 1, c: { e: 1 }, d: { f: [] } } } });
    await a.patch('cat', { spec: { config: { a: { g: {} }, c: [1] } } });
  },

  async 'a free-form object that is applied empty is null at first'(t) {
    const a = await shared(t, crew);
    await a.setup.apply('ann', { spec: { config: { a: { b: 1 } } } });
    await a.apply('ann', { spec: { config: { a: {} } } });
    await a.apply('ann', { spec: { config: { a: {} } } });
  },

  async 'an embedded resource has metadata like any other'(t) {
    const a = await shared(t, crew);
    const template = { apiVersion: 'v1', kind: 'Thing', metadata: { name: 'n', finalizers: ['a.example/b'] }, data: { k: 'v' } };
    await a.apply('ann', { spec: { template } });
  },

  async 'repeated items of a live list are owned as one, and replaced by an apply'(t) {
    const a = await shared(t, 'ConfigMap');
    await a.create('ann', { metadata: { finalizers: ['a.example/x', 'a.example/y', 'a.example/x'] } });
    await a.apply('bob', { metadata: { finalizers: ['a.example/z'] } });
    await a.apply('cat', { metadata: { finalizers: ['a.example/x'] } });
    await a.force('cat', { metadata: { finalizers: ['a.example/x'] } });
  },

  async 'a created Secret is owned as it is stored'(t) {
    const a = await shared(t, 'Secret');
    await a.create('ann', { stringData: { user: 'root' } });
    await a.patch('bob', { stringData: { pass: 'x' } });
  },

  async 'zero values of a built-in kind are owned when applied'(t) {
    const a = await shared(t, 'ConfigMap');
    await a.apply('ann', { metadata: { labels: {}, finalizers: [], generateName: '' }, data: {}, immutable: false });
    await a.apply('bob', { data: { a: '' }, binaryData: null });
    await a.apply('bob', {});
  },

  async 'a Namespace records its creator, and the writers of its subresources'(t) {
    t.keepManagedFields();
    const name = `ns-${t.id}`;
    const url = `/api/v1/namespaces/${name}`;
    await t.post('/api/v1/namespaces?fieldManager=ann', { metadata: { name }, spec: { finalizers: ['a.example/x'] } });
    const status = { conditions: [{ type: 'Tidy', status: 'True' }] };
    await t.mergePatch(`${url}/status?fieldManager=bob`, { metadata: { labels: { a: 'b' } }, status });
    const { body } = await t.setup.get(url);
    await t.put(`${url}/finalize?fieldManager=cat`, { ...body, spec: { finalizers: ['kubernetes'] } });
  },

  async 'an applied body that cannot be read'(t) {
    const a = await shared(t, crew);
    const url = `${a.url}?fieldManager=ann`;
    const head = `apiVersion: ${GROUP}/v1\nkind: Crew\nmetadata: {name: a}\n`;
    await t.apply(url, '[1]');
    await t.apply(url, '');
    await t.apply(url, { ...a.body(web), kind: 'Other' });
    await t.apply(url, { ...a.body(web), metadata: {} });
    await t.apply(url, a.body({ metadata: { managedFields: [] } }));
    await t.apply(`${url}&fieldValidation=Strict`, `${head}spec: {image: a, image: b}\n`);
    await t.apply(url, `${head}spec: {image: a, image: b}\n`, { pick });
  },

  async 'what cannot be merged is named'(t) {
    const a = await shared(t, crew);
    const specs = [
      { weight: 1 },
      { replicas: 'many' },
      { image: 1 },
      { paused: 'no' },
      { limits: 1 },
      { zones: 'a' },
      { zones: ['a', 'a'] },
      { zones: [null] },
      { env: [{ value: '1' }] },
      { env: [null] },
      { env: [1] },
      { env: [{ name: 'A' }, { name: 'A' }] },
    ];
    for (const spec of specs) {
      t.note(JSON.stringify(spec), (await t.peek.apply(`${a.url}?fieldManager=ann`, a.body({ spec }))).body.message);
    }
  },

  async 'several conflicts with one manager are listed'(t) {
    const a = await shared(t, crew);
    const all = (n) => ({ spec: { replicas: n, limits: { cpu: n }, image: `v${n}`, env: [{ name: 'A', value: `${n}` }] } });
    await a.setup.apply('ann', all(1));
    t.note('message', (await t.peek.apply(`${a.url}?fieldManager=bob`, a.body(all(2)))).body.message);
  },

  async 'a client without a name is unknown, and a long name is cut'(t) {
    t.keepManagedFields();
    const { path, make } = use(crew, await t.namespace());
    await t.post(path, make('a', web), { headers: { 'user-agent': '/1' }, pick });
    await t.post(path, make('b', web), { headers: { 'user-agent': 'x'.repeat(200) }, pick });
  },
};
