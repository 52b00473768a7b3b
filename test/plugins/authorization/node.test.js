import { expect, test, vi } from 'vitest';
import { nodeMode } from '../../../plugins/authorization/node/node.js';
import { start } from '../controllers/cluster.js';
import { ask } from './asking.js';

const PODS = '/api/v1/namespaces/default/pods';
const RELEASE = { gracePeriodSeconds: 0 };
const container = (name, more) => ({ name, image: 'app', ...more });
const pod = (spec) => ({ spec: { nodeName: 'one', containers: [container('app')], ...spec } });
const inDefault = (name) => ({ name, namespace: 'default' });

async function cluster() {
  const server = await start({ kubernetes: true, controllers: 'none', authorizationMode: 'Node' });
  await server.create('/api/v1/namespaces/default/serviceaccounts', 'default');
  /** Asks as `get storage.k8s.io:csinodes/status default/name`, where only verb and plural are needed. */
  async function may(text, more, node = 'one') {
    const [verb, what, object = ''] = text.split(' ');
    const [target, group] = what.split(':').reverse();
    const [resource, subresource] = target.split('/');
    const [name, namespace] = object.split('/').reverse();
    const subject = { user: `system:node:${node}`, groups: ['system:nodes'] };
    const question = { verb, group, resource, subresource, namespace, name, ...more };
    return (await ask(server.client, subject, question)).allowed;
  }
  async function allowsOnly(allowed, refused) {
    for (const text of allowed) expect(await may(text), text).toBe(true);
    for (const text of refused) expect(await may(text), text).toBe(false);
  }
  return { ...server, may, allowsOnly };
}

test('a node reads what its pods use, until the last of them is gone', async () => {
  const { create, remove, may, allowsOnly } = await cluster();
  const env = [{ name: 'A', valueFrom: { secretKeyRef: { name: 'env', key: 'a' } } }];
  const shared = { imagePullSecrets: [{ name: 'pull' }] };
  await create(
    PODS,
    'a',
    {},
    pod({
      ...shared,
      serviceAccountName: 'default',
      initContainers: [container('first', { env })],
      resourceClaims: [{ name: 'gpu', resourceClaimName: 'gpu' }],
      volumes: [{ name: 'all', projected: { sources: [{ configMap: { name: 'projected' } }] } }],
    }),
  );
  await create(PODS, 'b', {}, pod(shared));
  await allowsOnly(
    [
      'get secrets default/env',
      'watch configmaps default/projected',
      'get pods default/a',
      'create serviceaccounts/token default/default',
      'get resource.k8s.io:resourceclaims default/gpu',
    ],
    [
      'get secrets default/projected',
      'get secrets kube-system/env',
      'list secrets default/',
      'update secrets default/env',
      'get pods/log default/a',
      'create serviceaccounts/token default/other',
    ],
  );
  expect(await may('get secrets default/env', {}, 'two')).toBe(false);
  await remove(`${PODS}/a`, RELEASE);
  await allowsOnly(['get secrets default/pull'], ['get secrets default/env']);
  await remove(`${PODS}/b`, RELEASE);
  await allowsOnly([], ['get secrets default/pull']);
});

test("a claim leads to its volume and to the volume's node secrets, but not from a mirror pod", async () => {
  const { create, allowsOnly } = await cluster();
  const volumes = [{ name: 'data', persistentVolumeClaim: { claimName: 'data' } }];
  const csi = {
    driver: 'a',
    volumeHandle: 'a',
    nodeStageSecretRef: inDefault('stage'),
    controllerPublishSecretRef: inDefault('publish'),
  };
  const spec = {
    capacity: { storage: '1' },
    accessModes: ['ReadWriteOnce'],
    claimRef: inDefault('data'),
    csi,
  };
  const reached = [
    'patch persistentvolumeclaims/status default/data',
    'get persistentvolumes disk',
    'get secrets default/stage',
  ];
  await create('/api/v1/persistentvolumes', 'disk', {}, { spec });
  await create(PODS, 'mirror', { annotations: { 'kubernetes.io/config.mirror': '' } }, pod({ volumes }));
  await allowsOnly(['get pods default/mirror'], reached);
  await create(PODS, 'a', {}, pod({ volumes }));
  await allowsOnly(reached, ['get secrets default/publish', 'patch persistentvolumeclaims default/data']);
});

test('a node has the objects that bear its name or are assigned to it, and lists by its name only', async () => {
  const { create, may, allowsOnly } = await cluster();
  for (const nodeName of ['one', 'two']) {
    await create(
      '/apis/storage.k8s.io/v1/volumeattachments',
      nodeName,
      {},
      { spec: { nodeName, attacher: 'a', source: { persistentVolumeName: 'a' } } },
    );
    await create(
      '/apis/resource.k8s.io/v1/resourceslices',
      nodeName,
      {},
      { spec: { nodeName, driver: 'a', pool: { name: 'a', resourceSliceCount: 1 } } },
    );
  }
  const own = [
    'get nodes ',
    'get storage.k8s.io:volumeattachments ',
    'delete resource.k8s.io:resourceslices ',
    'patch storage.k8s.io:csinodes ',
    'update coordination.k8s.io:leases kube-node-lease/',
  ];
  await allowsOnly(
    own.map((text) => `${text}one`),
    own.map((text) => `${text}two`),
  );
  await allowsOnly(
    ['create nodes', 'list services'],
    ['list nodes', 'delete nodes one', 'get coordination.k8s.io:leases default/one'],
  );
  for (const text of ['watch pods', 'deletecollection resource.k8s.io:resourceslices']) {
    const terms = ['spec.nodeName=one', 'spec.nodeName!=one', 'spec.nodeName=two', 'metadata.name=one'];
    const answers = await Promise.all(
      terms.map((rawSelector) => may(text, { fieldSelector: { rawSelector } })),
    );
    expect(answers).toEqual([true, false, false, false]);
  }
});

test('storage is left alone until a decision depends on it', async () => {
  const storage = { revision: vi.fn(), list: vi.fn(), watch: vi.fn() };
  const { authorize, plugins } = nodeMode(storage);
  plugins[0].postStart({ signal: new AbortController().signal });
  const decide = async (name, groups, plural) => {
    const resource = { group: '', plural, subresource: '', namespace: 'default', name: 'a' };
    return (await authorize({ user: { name, groups }, verb: 'get', resource })).decision;
  };
  expect(await decide('system:node:one', [], 'secrets')).toBe('none');
  expect(await decide('one', ['system:nodes'], 'secrets')).toBe('none');
  expect(await decide('system:node:one', ['system:nodes'], 'services')).toBe('allow');
  for (const method of Object.values(storage)) expect(method).not.toHaveBeenCalled();
});
