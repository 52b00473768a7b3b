// What happens in the cluster, in order. Later steps use the objects of earlier ones.
import assert from 'node:assert/strict';
import { extensionSteps } from './extension-steps.js';
import { claimSpec, CORE, inShop, object, podsOf, template, volume, workload } from './objects.js';

export const NODES = ['node-a', 'node-b'];

const count = ({ items }) => items.length;
const phase = ({ status }) => status.phase;
const images = ({ items }) => items.map(({ spec }) => spec.containers[0].image);
const nodes = ({ items }) => items.map(({ spec }) => spec.nodeName).sort();
const readyAddresses = ({ items }) =>
  items
    .flatMap(({ endpoints }) => endpoints ?? [])
    .flatMap(({ conditions, addresses }) => (conditions.ready ? addresses : []))
    .sort();

async function rolledOut(t, name, image, replicas) {
  await t.until(podsOf(name.split('/')[1]), images, Array(replicas).fill(image));
  await t.patiently(`rollout status ${name}`);
}

export const steps = {
  async 'both programs lead, and the nodes lose their taints'(t) {
    for (const name of ['kube-controller-manager', 'kube-scheduler']) {
      const lease = `/apis/coordination.k8s.io/v1/namespaces/kube-system/leases/${name}`;
      await t.until(lease, ({ spec }) => Boolean(spec.holderIdentity), true);
    }
    for (const name of NODES) await t.until(`/api/v1/nodes/${name}`, ({ spec }) => spec.taints, undefined);
  },

  async 'a namespace gets its account and the root certificate'(t) {
    await t.kubectl('create namespace shop');
    await t.until(`${CORE}/serviceaccounts/default`, ({ kind }) => kind, 'ServiceAccount');
    await t.until(`${CORE}/configmaps/kube-root-ca.crt`, ({ data }) => Object.keys(data), ['ca.crt']);
  },

  async 'a Deployment rolls out, scales and rolls back'(t) {
    await t.apply(workload('Deployment', 'web', { replicas: 2 }));
    await rolledOut(t, 'deployment/web', 'app:1', 2);
    await t.kubectl('set image deployment/web main=app:2');
    await rolledOut(t, 'deployment/web', 'app:2', 2);
    await t.kubectl('scale deployment/web --replicas=4');
    await rolledOut(t, 'deployment/web', 'app:2', 4);
    await t.kubectl('rollout undo deployment/web');
    await rolledOut(t, 'deployment/web', 'app:1', 4);
  },

  async 'a Service gets its EndpointSlices and Endpoints'(t) {
    await t.kubectl('expose deployment/web --port=80');
    const addresses = (await t.get(podsOf('web'))).items.map(({ status }) => status.podIP).sort();
    const slices = inShop(
      'discovery.k8s.io',
      'endpointslices?labelSelector=kubernetes.io/service-name%3Dweb',
    );
    await t.until(slices, readyAddresses, addresses);
    await t.until(`${CORE}/endpoints/web`, ({ subsets }) => subsets?.[0].addresses?.length, 4);
  },

  async 'a Job completes, and is collected after its time to live'(t) {
    const spec = { completions: 3, parallelism: 2, template: template('sum', { restartPolicy: 'Never' }) };
    await t.apply(object('batch/v1', 'Job', 'sum', { spec }));
    await t.patiently('wait job/sum --for=condition=Complete');
    assert.equal((await t.get(inShop('batch', 'jobs/sum'))).status.succeeded, 3);
    await t.kubectl('patch job/sum --patch={"spec":{"ttlSecondsAfterFinished":0}}');
    await t.gone(inShop('batch', 'jobs/sum'));
    await t.until(podsOf('sum'), count, 0);
  },

  async 'a claim binds, and releases its volume'(t) {
    await t.apply(
      volume('spare', ''),
      object('v1', 'PersistentVolumeClaim', 'files', { spec: claimSpec('') }),
    );
    await t.until(`${CORE}/persistentvolumeclaims/files`, phase, 'Bound');
    await t.patiently('delete persistentvolumeclaim/files');
    await t.until('/api/v1/persistentvolumes/spare', phase, 'Released');
    await t.patiently('delete persistentvolume/spare');
  },

  async 'a DaemonSet runs on each node'(t) {
    await t.apply(workload('DaemonSet', 'logs'));
    await rolledOut(t, 'daemonset/logs', 'app:1', NODES.length);
    await t.until(podsOf('logs'), nodes, NODES);
  },

  async 'a node drains, once its budget allows'(t) {
    const budget = inShop('policy', 'poddisruptionbudgets/web');
    const [drained] = nodes(await t.get(podsOf('web')));
    await t.kubectl('create poddisruptionbudget web --selector=app=web --min-available=4');
    await t.until(budget, ({ status }) => status.currentHealthy, 4);
    await assert.rejects(t.kubectl(`drain ${drained} --ignore-daemonsets --timeout=2s`), /disruption budget/);
    await t.kubectl('patch poddisruptionbudget/web --patch={"spec":{"minAvailable":3}}');
    await t.until(budget, ({ status }) => status.disruptionsAllowed, 1);
    await t.patiently(`drain ${drained} --ignore-daemonsets`);
    await t.until(podsOf('web'), nodes, Array(4).fill(NODES.find((name) => name !== drained)));
    await t.kubectl(`uncordon ${drained}`);
  },

  async 'a StatefulSet gets volumes from the scheduler, and rolls out'(t) {
    await t.apply(
      object('storage.k8s.io/v1', 'StorageClass', 'late', {
        provisioner: 'kubernetes.io/no-provisioner',
        volumeBindingMode: 'WaitForFirstConsumer',
      }),
      volume('disk-a', 'late'),
      volume('disk-b', 'late'),
    );
    for (const name of ['disk-a', 'disk-b'])
      await t.until(`/api/v1/persistentvolumes/${name}`, phase, 'Available');
    const volumeClaimTemplates = [{ metadata: { name: 'data' }, spec: claimSpec('late') }];
    await t.apply(workload('StatefulSet', 'db', { replicas: 2, volumeClaimTemplates }));
    await rolledOut(t, 'statefulset/db', 'app:1', 2);
    await t.kubectl('set image statefulset/db main=app:2');
    await rolledOut(t, 'statefulset/db', 'app:2', 2);
    const revisions = inShop('apps', 'controllerrevisions?labelSelector=app%3Ddb');
    await t.until(revisions, count, 2);
  },

  async 'a quota counts, refuses, and gives back'(t) {
    const used = (pods) => t.until(`${CORE}/resourcequotas/pods`, ({ status }) => status.used?.pods, pods);
    await t.kubectl('create quota pods --hard=pods=8');
    await used('8');
    await assert.rejects(t.kubectl('run extra --image=app:1'), /exceeded quota/);
    await t.patiently('delete daemonset/logs --cascade=foreground');
    await used('6');
    await t.kubectl('delete quota/pods');
  },

  async 'a Secret gets a token that the server accepts'(t) {
    await t.apply({
      ...object('v1', 'Secret', 'token', { type: 'kubernetes.io/service-account-token' }),
      metadata: { name: 'token', annotations: { 'kubernetes.io/service-account.name': 'default' } },
    });
    await t.until(`${CORE}/secrets/token`, ({ data }) => Boolean(data?.token), true);
    const { data } = await t.get(`${CORE}/secrets/token`);
    const user = await t.kubectl(`auth whoami --token=${atob(data.token)}`);
    assert.match(user, /system:serviceaccount:shop:default/);
  },

  async 'a pod preempts one of lower priority, and a taint evicts it'(t) {
    const large = (name, spec) =>
      object('v1', 'Pod', name, {
        spec: {
          nodeSelector: { 'kubernetes.io/hostname': NODES[0] },
          containers: [{ name: 'main', image: 'app:1', resources: { requests: { cpu: '5' } } }],
          ...spec,
        },
      });
    await t.apply(object('scheduling.k8s.io/v1', 'PriorityClass', 'urgent', { value: 1000 }), large('low'));
    await t.until(`${CORE}/pods/low`, phase, 'Running');
    await t.apply(large('high', { priorityClassName: 'urgent' }));
    await t.until(`${CORE}/pods/high`, phase, 'Running');
    await t.gone(`${CORE}/pods/low`);
    await t.kubectl(`taint node ${NODES[0]} repair:NoExecute`);
    await t.gone(`${CORE}/pods/high`);
    await t.kubectl(`taint node ${NODES[0]} repair-`);
  },

  ...extensionSteps,

  async 'a namespace is deleted with all that is in it'(t) {
    await t.patiently('delete namespace/shop');
    await t.until('/api/v1/pods', count, 0);
    await t.until('/api/v1/persistentvolumes/disk-a', phase, 'Released');
  },
};
