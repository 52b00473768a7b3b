import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { createServer } from '../../server/index.js';
import { connectClient } from '../support/client.js';

const configMaps = '/api/v1/namespaces/default/configmaps';
const controllers = '/api/v1/namespaces/default/replicationcontrollers';
const mergePatch = { 'content-type': 'application/merge-patch+json' };
let server, client, mutate, validated;

beforeAll(async () => {
  const isClient = ({ user }) => user.name !== 'system:apiserver';
  const admission = {
    mutate: (request) => (isClient(request) ? mutate?.(request) : undefined),
    validate: (request) => void (isClient(request) && validated.push(request)),
  };
  const plugins = [{ name: 'witness', admission }];
  server = await createServer({ securePort: 0, storageBackend: 'memory', kubernetes: true, plugins });
  client = connectClient(server.kubeconfig);
});
afterAll(() => server.close().finally(client.close));
beforeEach(() => void ([mutate, validated] = [undefined, []]));

test('subresources, actions, virtual kinds and each object of a collection are admitted', async () => {
  const template = { metadata: { labels: { a: 'b' } }, spec: { containers: [{ name: 'c', image: 'i' }] } };
  for (const name of ['a', 'b']) await client.post(controllers, { metadata: { name }, spec: { template } });
  await client.request('PATCH', `${controllers}/a/status`, { status: { replicas: 1 } }, mergePatch);
  await client.request('PATCH', `${controllers}/a/scale`, { spec: { replicas: 2 } }, mergePatch);
  await client.request('DELETE', controllers);
  await client.post('/api/v1/namespaces/default/serviceaccounts/default/token', { spec: {} });
  await client.post('/apis/authentication.k8s.io/v1/selfsubjectreviews', {});
  expect(
    validated.map(
      ({ operation, resource, subresource, kind, name }) =>
        `${operation} ${resource.plural}/${subresource} ${kind.kind} ${name}`,
    ),
  ).toEqual([
    'CREATE replicationcontrollers/ ReplicationController a',
    'CREATE replicationcontrollers/ ReplicationController b',
    'UPDATE replicationcontrollers/status ReplicationController a',
    'UPDATE replicationcontrollers/scale Scale a',
    'DELETE replicationcontrollers/ ReplicationController a',
    'DELETE replicationcontrollers/ ReplicationController b',
    'CREATE serviceaccounts/token TokenRequest default',
    'CREATE selfsubjectreviews/ SelfSubjectReview ',
  ]);
});

test('a request has the options of its operation', async () => {
  await client.post(`${configMaps}?fieldManager=me`, { metadata: { name: 'options' } });
  await client.request('PATCH', `${configMaps}/options?dryRun=All`, { data: { a: 'b' } }, mergePatch);
  await client.request('DELETE', `${configMaps}/options?propagationPolicy=Background`);
  const apiVersion = 'meta.k8s.io/v1';
  expect(validated.map(({ options }) => options)).toEqual([
    { apiVersion, kind: 'CreateOptions', fieldManager: 'me' },
    { apiVersion, kind: 'UpdateOptions', dryRun: ['All'] },
    { apiVersion, kind: 'DeleteOptions', propagationPolicy: 'Background' },
  ]);
});

test('mutating steps run a second time on request, with their state, and never a third', async () => {
  const passes = [];
  mutate = ({ reinvocation: { again, state, request } }) => {
    passes.push([again, state.get('mine')]);
    state.set('mine', 'kept');
    request();
  };
  await client.post(configMaps, { metadata: { name: 'twice' } });
  expect(passes).toEqual([
    [false, undefined],
    [true, 'kept'],
  ]);
  expect(validated).toHaveLength(1);
});

test('a replaced object is pruned and defaulted, and keeps sound owners', async () => {
  mutate = ({ object, replaceObject }) =>
    replaceObject({ metadata: { ...object.metadata, managedFields: [{ manager: 'odd' }] }, odd: 1 });
  const sent = { metadata: { name: 'replaced' }, type: 'mine' };
  const { body } = await client.post('/api/v1/namespaces/default/secrets?fieldManager=me', sent);
  expect(body).toMatchObject({ type: 'Opaque', metadata: { managedFields: [{ manager: 'me' }] } });
  expect(body).not.toHaveProperty('odd');
});

test('an object can be read and replaced in another version', async () => {
  mutate = async ({ object, convert, replaceObject }) => {
    const { spec, ...rest } = await convert(object, 'autoscaling/v1');
    await replaceObject({ ...rest, spec: { ...spec, targetCPUUtilizationPercentage: 42 } });
  };
  const { body } = await client.post('/apis/autoscaling/v2/namespaces/default/horizontalpodautoscalers', {
    metadata: { name: 'a' },
    spec: { maxReplicas: 2, scaleTargetRef: { apiVersion: 'apps/v1', kind: 'Deployment', name: 'a' } },
  });
  expect(body.spec.metrics).toMatchObject([{ resource: { target: { averageUtilization: 42 } } }]);
  expect(validated[0].version).toBe('v2');
});

test('a plugin cannot move an object to another namespace', async () => {
  mutate = ({ object }) => void (object.metadata.namespace = 'kube-system');
  expect((await client.post(configMaps, { metadata: { name: 'moved' } })).status).toBe(400);
});

test('a question about access is admitted in a missing namespace', async () => {
  const path = '/apis/authorization.k8s.io/v1/namespaces/absent/localsubjectaccessreviews';
  const resourceAttributes = { namespace: 'absent', verb: 'get', resource: 'pods' };
  expect((await client.post(path, { spec: { user: 'ada', resourceAttributes } })).status).toBe(201);
});
