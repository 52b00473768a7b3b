// Kubernetes' own JavaScript client, against the built-in groups.
import { on, once, EventEmitter } from 'node:events';
import {
  AppsV1Api,
  CoreV1Api,
  KubeConfig,
  makeInformer,
  PatchStrategy,
  setHeaderOptions,
  Watch,
} from '@kubernetes/client-node';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { makeProject } from '../support/project.js';
import { serve } from '../support/serve.js';

const project = makeProject();
const config = new KubeConfig();
let server, core;
beforeAll(async () => {
  server = await serve(project.root, { args: ['--kubernetes'] });
  config.loadFromString(server.kubeconfig);
  core = config.makeApiClient(CoreV1Api);
});
afterAll(() => server?.stop().finally(project.remove));

const addMap = (namespace, name) =>
  core.createNamespacedConfigMap({ namespace, body: { metadata: { name } } });
const patchAs = (strategy) => setHeaderOptions('Content-Type', strategy);

test('it creates and patches', async () => {
  const apps = config.makeApiClient(AppsV1Api);
  const [target, labels] = [{ namespace: 'default', name: 'web' }, { app: 'web' }];
  const template = { metadata: { labels }, spec: { containers: [{ name: 'a', image: 'a:1' }] } };
  const body = { metadata: target, spec: { replicas: 1, selector: { matchLabels: labels }, template } };
  const created = await apps.createNamespacedDeployment({ ...target, body });
  expect(created.metadata.creationTimestamp).toBeInstanceOf(Date);
  await expect(apps.createNamespacedDeployment({ ...target, body })).rejects.toMatchObject({ code: 409 });

  await apps.patchNamespacedDeployment({
    ...target,
    body: [{ op: 'replace', path: '/spec/replicas', value: 2 }],
  });
  const another = { spec: { template: { spec: { containers: [{ name: 'b', image: 'b:1' }] } } } };
  const { spec } = await apps.patchNamespacedDeployment(
    { ...target, body: another },
    patchAs(PatchStrategy.StrategicMergePatch),
  );
  expect(spec.replicas).toBe(2);
  expect(spec.template.spec.containers.map(({ name }) => name)).toEqual(['b', 'a']);
});

test('it watches', async () => {
  const seen = new EventEmitter();
  const report = (type, { metadata }) => seen.emit('event', type, metadata.name);
  const watch = await new Watch(config).watch('/api/v1/namespaces/default/configmaps', {}, report, () => {});
  onTestFinished(() => watch.abort());
  const [event] = await Promise.all([once(seen, 'event'), addMap('default', 'a')]);
  expect(event).toEqual(['ADDED', 'a']);
});

test('its informer lists, and then follows changes', async () => {
  const namespace = 'kube-public';
  await addMap(namespace, 'a');
  const list = () => core.listNamespacedConfigMap({ namespace });
  const informer = makeInformer(config, `/api/v1/namespaces/${namespace}/configmaps`, list);
  const seen = new EventEmitter();
  const events = on(seen, 'event');
  for (const verb of ['add', 'update', 'delete'])
    informer.on(verb, ({ data }) => seen.emit('event', verb, data));
  await informer.start();
  onTestFinished(() => informer.stop());

  const data = { key: 'value' };
  await core.patchNamespacedConfigMap(
    { namespace, name: 'a', body: { data } },
    patchAs(PatchStrategy.MergePatch),
  );
  await core.deleteNamespacedConfigMap({ namespace, name: 'a' });
  for (const expected of [
    ['add', undefined],
    ['update', data],
    ['delete', data],
  ])
    expect((await events.next()).value).toEqual(expected);
  expect(informer.list()).toEqual([]);
});
