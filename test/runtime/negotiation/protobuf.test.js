import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { kind as configMap } from '../../../generated/core/v1/configmap/schema.js';
import { StatusError } from '../../../runtime/errors/status-error.js';
import { partialObjectKind, statusKind } from '../../../runtime/meta/kinds.js';
import { protobufFraming } from '../../../runtime/negotiation/events.js';
import { openEnvelope } from '../../../runtime/protobuf/envelope.js';
import { Reader } from '../../../runtime/protobuf/reader.js';
import { makeProject, repository } from '../../support/project.js';
import { serve } from '../../support/serve.js';

const PROTOBUF = 'application/vnd.kubernetes.protobuf';
const view = (kind, version = 'v1') => `${PROTOBUF};as=${kind};g=meta.k8s.io;v=${version}`;
const maps = '/api/v1/namespaces/default/configmaps';
const widgets = '/apis/shop.example.com/v1/namespaces/default/widgets';

const data = makeProject();
let server, stored;
beforeAll(async () => {
  server = await serve(repository, { dataDir: data.root, args: ['--kubernetes'] });
  stored = (await server.client.post(maps, { metadata: { name: 'a' }, data: { key: 'é' } })).body;
});
afterAll(() => server?.stop().finally(data.remove));

async function ask(path, accept = PROTOBUF, method = 'GET') {
  const { status, headers, stream } = await server.client.open(method, path, undefined, { accept });
  return { status, type: headers['content-type'], body: await buffer(stream) };
}

async function decode(kind, body) {
  const { raw, ...type } = openEnvelope(body);
  return { ...type, ...(await kind.protobufCodec()).decode(raw) };
}

/** The fields of a message that has only delimited ones, as `[number, bytes]`. */
function fieldsOf(message) {
  const fields = [];
  for (const reader = new Reader(message); !reader.done;) fields.push([reader.int32() >> 3, reader.bytes()]);
  return fields;
}

async function onlyEventOf(path, accept) {
  const { type, body } = await ask(`${path}&watch=1&timeoutSeconds=1`, accept);
  expect([type, body.readUInt32BE()]).toEqual([`${PROTOBUF};stream=watch`, body.length - 4]);
  const [[, event], [, wrapper]] = fieldsOf(body.subarray(4));
  return [event.toString(), fieldsOf(wrapper)[0][1]];
}

test('an object is the same in protobuf as in JSON', async () => {
  expect(await decode(configMap, (await ask(`${maps}/a`)).body)).toEqual(stored);
});

test.each([
  [`${PROTOBUF},application/json`, 'application/json'],
  [`${PROTOBUF},*/*`, 'application/json'],
  [`${PROTOBUF},application/yaml`, PROTOBUF],
  [`${view('PartialObjectMetadata')},application/json`, PROTOBUF],
  [`${view('Table')},application/yaml`, 'application/yaml'],
])('a client that accepts %s gets %s', async (accept, type) => {
  expect(await ask(`${maps}/a`, accept)).toMatchObject({ status: 200, type });
});

test.each([
  [PROTOBUF, 'ConfigMapList', [1, 2]],
  [view('PartialObjectMetadataList'), 'PartialObjectMetadataList', [1, 2]],
  [view('PartialObjectMetadataList', 'v1beta1'), 'PartialObjectMetadataList', [2, 1]],
])('a list in %s is a %s', async (accept, name, [metadataField, itemField]) => {
  const { kind, raw } = openEnvelope((await ask(maps, accept)).body);
  const fields = new Map(fieldsOf(raw));
  expect(kind).toBe(name);
  expect(fieldsOf(fields.get(metadataField))[1][1].toString()).toMatch(/^\d+$/);
  expect((await configMap.protobufCodec()).decode(fields.get(itemField)).metadata).toEqual(stored.metadata);
});

test('a kind without field numbers has only its metadata and its errors in protobuf', async () => {
  expect(await ask(widgets, view('PartialObjectMetadataList'))).toMatchObject({
    status: 200,
    type: PROTOBUF,
  });
  expect(await decode(statusKind, (await ask(widgets)).body)).toMatchObject({ code: 406 });
});

test('a second list shows what has changed since the first', async () => {
  await server.client.post('/api/v1/namespaces', { metadata: { name: 'twice' } });
  const path = '/api/v1/namespaces/twice/configmaps';
  async function listed() {
    const items = fieldsOf(openEnvelope((await ask(path)).body).raw).filter(([number]) => number === 2);
    const codec = await configMap.protobufCodec();
    return items.map(([, bytes]) => codec.decode(bytes).data.key);
  }
  for (const name of ['a', 'b']) await server.client.post(path, { metadata: { name }, data: { key: name } });
  expect(await listed()).toEqual(['a', 'b']);
  await server.client.request('PUT', `${path}/b`, {
    metadata: { name: 'b' },
    data: { key: 'é'.repeat(100) },
  });
  expect(await listed()).toEqual(['a', 'é'.repeat(100)]);
});

test('a list of several slices is one message', async () => {
  await server.client.post('/api/v1/namespaces', { metadata: { name: 'long' } });
  const path = '/api/v1/namespaces/long/configmaps';
  const values = [...'abcd'].map((letter) => letter.repeat(600_000));
  for (const key of values) await server.client.post(path, { metadata: { name: key[0] }, data: { key } });
  const items = fieldsOf(openEnvelope((await ask(path)).body).raw).filter(([number]) => number === 2);
  const codec = await configMap.protobufCodec();
  expect(items.map(([, bytes]) => codec.decode(bytes).data.key)).toEqual(values);
});

test('a delete answers with a Status', async () => {
  const others = '/api/v1/namespaces/kube-public/configmaps';
  const { uid } = (await server.client.post(others, { metadata: { name: 'b' } })).body.metadata;
  const { body } = await ask(`${others}/b`, PROTOBUF, 'DELETE');
  expect(await decode(statusKind, body)).toMatchObject({ status: 'Success', details: { uid } });
});

test('so does a virtual kind whose hook returns one', async () => {
  const [base, metadata] = ['/api/v1/namespaces/default', { name: 'a' }];
  await server.client.post(`${base}/pods`, { metadata, spec: { containers: [{ name: 'a', image: 'a' }] } });
  const binding = { metadata, target: { name: 'node' } };
  const { stream } = await server.client.open('POST', `${base}/bindings`, binding, { accept: PROTOBUF });
  expect(await decode(statusKind, await buffer(stream))).toMatchObject({ status: 'Success', code: 201 });
});

test('watchers of the same event each get it in their own form', async () => {
  const [[event, whole], [, partial], json] = await Promise.all([
    onlyEventOf(`${maps}?`),
    onlyEventOf(`${maps}?`, view('PartialObjectMetadata')),
    ask(`${maps}?watch=1&timeoutSeconds=1`, 'application/json'),
  ]);
  expect({ type: event, object: await decode(configMap, whole) }).toEqual(JSON.parse(json.body));
  expect(await decode(partialObjectKind, partial)).toEqual({
    apiVersion: 'meta.k8s.io/v1',
    kind: 'PartialObjectMetadata',
    metadata: stored.metadata,
  });
});

test('a watch that fails ends with a frame that holds the Status', async () => {
  const status = new StatusError('Expired', 'too old').toStatus();
  const frame = await (await protobufFraming(configMap)).error(status);
  const [[, event], [, wrapper]] = fieldsOf(frame.subarray(4));
  expect([event.toString(), await decode(statusKind, fieldsOf(wrapper)[0][1])]).toEqual(['ERROR', status]);
});
