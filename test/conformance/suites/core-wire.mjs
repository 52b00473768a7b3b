// Strategic merge patches, protobuf request bodies and OpenAPI v2, on the core kinds.
import { crd, use } from '../lib/kinds.mjs';
import { published } from '../lib/kubectl.mjs';

const text = { type: 'string' };
const open = { 'x-kubernetes-preserve-unknown-fields': true };
const spec = {
  type: 'object',
  required: ['maybe', 'plain', 'open'],
  anyOf: [{ required: ['plain'] }],
  properties: {
    plain: { ...text, default: 'a', enum: ['a', 'b'], title: 'Plain', maxLength: 3 },
    maybe: { type: 'object', nullable: true, description: 'May be null.', required: ['a'], properties: { a: text } },
    open: { type: 'object', ...open, properties: { a: text } },
    openList: { type: 'array', ...open, items: text },
    sparseList: { type: 'array', items: { ...text, nullable: true } },
    sparseMap: { type: 'object', required: ['a'], additionalProperties: { ...text, nullable: true } },
    port: { 'x-kubernetes-int-or-string': true },
    embedded: { type: 'object', ...open, 'x-kubernetes-embedded-resource': true },
  },
};
const spool = crd('wire.conformance.test', 'Spool', { spec });
const tangle = crd('wire.conformance.test', 'Tangle', { spec }, { root: open });
export const kinds = [spool, tangle];

const PROTOBUF = { type: 'application/vnd.kubernetes.protobuf' };
const varint = (value) => (value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))]);
const integer = (number, value) => Buffer.from([...varint(number * 8), ...varint(value)]);
function field(number, ...parts) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([...varint(number * 8 + 2), ...varint(content.length)]), content]);
}
const entry = (number, key, value) => field(number, field(1, key), field(2, value));
const named = (name, ...more) => field(1, field(1, name), ...more);
const envelope = (kind, ...fields) =>
  Buffer.concat([Buffer.from('k8s\0'), field(1, field(1, 'v1'), field(2, kind)), field(2, ...fields)]);

const core = async (t, plural) => `/api/v1/namespaces/${await t.namespace()}/${plural}`;
const finalizers = (letters) => [...letters].map((letter) => `example.com/${letter}`);
const owner = (uid, more) => ({ apiVersion: 'example.com/v1', kind: 'Owner', name: uid, uid, ...more });

/** Returns `patch(body, query)`, which tries a patch on one ConfigMap without storing it. */
async function patching(t, sender = t) {
  const path = await core(t, 'configmaps');
  const metadata = { name: 'a', finalizers: finalizers('abc'), ownerReferences: [...'abc'].map((uid) => owner(uid)) };
  await t.setup.post(path, { metadata, data: { a: '1', b: '2' } });
  return (body, query = '') => sender.strategicPatch(`${path}/a?dryRun=All${query}`, body);
}

export default {
  async 'a strategic patch merges, replaces, empties and trims a map'(t) {
    const patch = await patching(t);
    await patch({ data: { a: null, c: '3' } });
    await patch({ data: { $patch: 'replace', c: '3' } });
    await patch({ data: { $patch: 'delete' } });
    await patch({ data: { $retainKeys: ['a', 'c'], c: '3' } });
    await patch({ metadata: { labels: { $patch: 'replace', a: 'b' }, annotations: { a: null, b: 'c' } } });
    await patch('null');
  },

  async 'a strategic patch merges and orders a list of strings'(t) {
    const patch = await patching(t);
    await patch({ metadata: { finalizers: finalizers('cda') } });
    await patch({ metadata: { '$deleteFromPrimitiveList/finalizers': finalizers('bz') } });
    await patch({ metadata: { '$setElementOrder/finalizers': finalizers('cda'), finalizers: finalizers('d') } });
  },

  async 'a strategic patch merges and orders a list by its key'(t) {
    const patch = await patching(t);
    const owners = (ownerReferences, more) => patch({ metadata: { ownerReferences, ...more } });
    await owners([{ uid: 'b', controller: true }, owner('d')]);
    await owners([{ uid: 'a', $patch: 'delete' }]);
    await owners([owner('z'), { $patch: 'replace' }]);
    const order = { '$setElementOrder/ownerReferences': [{ uid: 'a' }, { uid: 'd' }] };
    await owners([owner('d')], order);
    await owners([owner('d'), { uid: 'b', $patch: 'delete' }], order);
  },

  async 'a malformed strategic patch is a bad request'(t) {
    const patch = await patching(t);
    await patch('[]');
    await patch('{');
    await patch({ data: { $retainKeys: ['a'], c: '3' } });
    await patch({ metadata: { $setElementOrder: [] } });
    await patch({ metadata: { $deleteFromPrimitiveList: [] } });
    await patch({ $patch: 'delete' });
  },

  async 'a strategic patch that cannot be followed is refused, with the reason'(t) {
    const patch = await patching(t, t.peek);
    for (const metadata of [
      { $patch: 'merge' },
      { finalizers: [1] },
      { ownerReferences: [{ name: 'a' }] },
      { ownerReferences: [{ $patch: 'merge' }] },
      { '$setElementOrder/finalizers': finalizers('ab'), finalizers: finalizers('ba') },
    ]) {
      const { status, body } = await patch({ metadata });
      t.note('refusal', [status >= 400, body.message]);
    }
  },

  async 'a strategic patch is held to fieldValidation'(t) {
    const patch = await patching(t);
    await patch({ dada: { a: '1' } });
    await patch({ dada: { a: '1' } }, '&fieldValidation=Strict');
    await patch('{"data":{"a":"2","a":"3"}}');
  },

  async 'a strategic patch merges the conditions of a namespace, and the strings of a secret'(t) {
    const namespace = `/api/v1/namespaces/${await t.namespace()}`;
    const conditions = (...list) =>
      t.strategicPatch(`${namespace}/status`, { status: { conditions: list } }, { pick: (body) => body.status });
    await conditions({ type: 'A', status: 'True' }, { type: 'B', status: 'True' });
    await conditions({ type: 'B', status: 'False' });
    await t.setup.post(`${namespace}/secrets`, { metadata: { name: 'a' }, stringData: { a: '1' } });
    await t.strategicPatch(`${namespace}/secrets/a`, { stringData: { b: '2' } });
  },

  async 'a ConfigMap is created and updated in protobuf'(t) {
    const path = await core(t, 'configmaps');
    const metadata = named('a', field(2), integer(7, 0), field(8), entry(11, 'app', 'web'));
    const data = [entry(2, '__proto__', 'grüß'), field(2, field(1, 'bare')), entry(3, 'bytes', [0, 255])];
    await t.post(path, envelope('ConfigMap', metadata, ...data, integer(4, 0)), PROTOBUF);
    await t.put(`${path}/a`, envelope('ConfigMap', named('a'), entry(2, 'k', 'v'), integer(4, 1)), PROTOBUF);
  },

  async 'a Secret and a Namespace are created in protobuf, with their defaults'(t) {
    const secret = envelope('Secret', named('a'), entry(2, 'a', [1, 2]), field(3), entry(4, 'b', 'text'));
    await t.post(await core(t, 'secrets'), secret, PROTOBUF);
    const namespace = envelope('Namespace', named(`wire-${t.id}`), field(2), field(3, field(1)));
    await t.post('/api/v1/namespaces?dryRun=All', namespace, PROTOBUF);
  },

  async 'unknown protobuf fields are skipped even when strict, and repeated messages merge'(t) {
    const path = await core(t, 'configmaps');
    const unknown = [field(99, 'x'), integer(98, 7), [0x7b, 0x08, 1, 0x7c], [0x7d, 1, 2, 3, 4]];
    const body = envelope('', named('first', entry(11, 'a', 'b')), ...unknown, named('second'));
    await t.post(`${path}?fieldValidation=Strict`, body, PROTOBUF);
  },

  async 'malformed protobuf is a bad request'(t) {
    const path = await core(t, 'configmaps');
    for (const body of ['', '{}', 'k8s\0', 'k8s\0\n\x05']) await t.post(path, body, PROTOBUF);
    await t.post(path, envelope('Secret', named('a')), PROTOBUF);
    for (const bytes of [[8, 1], [10, 2, 8, 1], [10, 9], [0, 0], [0x7f], [0x7c], [0x78, ...Array(11).fill(255)]])
      await t.post(path, envelope('ConfigMap', bytes), PROTOBUF);
    await t.post(path, '{}', { type: 'text/plain' });
  },

  async 'a delete of any kind takes its options in protobuf'(t) {
    const namespace = await t.namespace();
    const { path, make } = use(tangle, namespace);
    const maps = `/api/v1/namespaces/${namespace}/configmaps`;
    await t.setup.post(path, make('a'));
    await t.setup.post(maps, { metadata: { name: 'a' } });
    for (const item of [`${maps}/a`, `${path}/a`]) {
      await t.delete(item, envelope('DeleteOptions', field(5, 'All')), PROTOBUF);
      await t.delete(item, envelope('DeleteOptions', field(4, 'Sideways')), PROTOBUF);
      await t.delete(item, '{}', PROTOBUF);
      await t.delete(item, envelope('DeleteOptions', integer(1, 0)), PROTOBUF);
      await t.get(item);
    }
  },

  async 'OpenAPI v2 leaves out what it cannot say'(t) {
    await published(t, kinds, 'v2');
    const { definitions, paths } = (await t.peek.get('/openapi/v2')).body;
    t.note('spec', definitions['test.conformance.wire.v1.Spool'].properties.spec);
    t.note('open kind', definitions['test.conformance.wire.v1.Tangle']);
    const { description, ...conditions } = definitions['io.k8s.api.core.v1.NamespaceStatus'].properties.conditions;
    t.note('conditions', conditions);
    t.note('patches', paths['/api/v1/namespaces/{name}'].patch.consumes);
  },

  async 'OpenAPI v2 comes as JSON or protobuf, and not again to a client that has it'(t) {
    await published(t, kinds, 'v2');
    const protobuf = ['@', '.'].map((mark) => `application/com.github.proto-openapi.spec.v2${mark}v1.0+protobuf`);
    for (const accept of ['*/*', ...protobuf]) {
      const { status, headers } = await t.peek.get('/openapi/v2', { accept });
      const again = await t.peek.get('/openapi/v2', { accept, headers: { 'if-none-match': headers.etag } });
      t.note(accept, [status, headers['content-type'], again.status]);
    }
    t.note('yaml', (await t.peek.get('/openapi/v2', { accept: 'application/yaml' })).status);
  },
};
