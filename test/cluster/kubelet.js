// Stands in for a kubelet, with a node's rights. It runs nothing, and only reports.
import { setTimeout as sleep } from 'node:timers/promises';

const LEASES = '/apis/coordination.k8s.io/v1/namespaces/kube-node-lease/leases';
const HEARTBEAT_MS = 10_000;
const POLL_MS = 200;

const now = () => new Date().toISOString();
const conditions = (status, ...types) => types.map((type) => ({ type, status, lastTransitionTime: now() }));

function readyNode(name) {
  const capacity = { cpu: '8', memory: '16Gi', pods: '110' };
  return {
    metadata: { name, labels: { 'kubernetes.io/hostname': name, 'kubernetes.io/os': 'linux' } },
    status: { capacity, allocatable: capacity, conditions: conditions('True', 'Ready') },
  };
}

/** A pod that is not to be restarted succeeds at once, and any other is ready. */
function startedStatus({ spec }, podIP) {
  const running = spec.restartPolicy === 'Always';
  const state = running
    ? { running: { startedAt: now() } }
    : { terminated: { exitCode: 0, reason: 'Completed', startedAt: now(), finishedAt: now() } };
  return {
    phase: running ? 'Running' : 'Succeeded',
    startTime: now(),
    podIP,
    podIPs: [{ ip: podIP }],
    conditions: [
      ...conditions('True', 'Initialized'),
      ...conditions(running ? 'True' : 'False', 'ContainersReady', 'Ready'),
    ],
    containerStatuses: spec.containers.map(({ name, image }) => ({ name, image, ready: running, state })),
  };
}

/** Registers a node, and keeps it and its pods ready until `signal` aborts. */
export async function runKubelet(client, name, nextAddress, signal) {
  async function send(method, path, body) {
    const answer = await client.request(method, path, body, {
      'impersonate-user': `system:node:${name}`,
      'impersonate-group': 'system:nodes',
      ...(method === 'PATCH' && { 'content-type': 'application/strategic-merge-patch+json' }),
    });
    // A pod may go, or give its name to another, between a list and a write.
    if (answer.status >= 400 && !(path.includes('/pods/') && [404, 409].includes(answer.status)))
      throw new Error(`${name}: ${method} ${path}: ${answer.status} ${answer.body.message}`);
    return answer.body;
  }

  async function syncPod(pod) {
    const { namespace, name, uid, deletionTimestamp } = pod.metadata;
    const path = `/api/v1/namespaces/${namespace}/pods/${name}`;
    if (deletionTimestamp) await send('DELETE', path, { gracePeriodSeconds: 0, preconditions: { uid } });
    else if (pod.status.phase === 'Pending')
      await send('PATCH', `${path}/status`, { status: startedStatus(pod, nextAddress()) });
  }

  await send('POST', '/api/v1/nodes', readyNode(name));
  await send('POST', LEASES, {
    metadata: { name },
    spec: { holderIdentity: name, leaseDurationSeconds: 40 },
  });
  for (let renewed = 0; !signal.aborted; await sleep(POLL_MS)) {
    if (Date.now() - renewed > HEARTBEAT_MS) {
      renewed = Date.now();
      await send('PATCH', `${LEASES}/${name}`, { spec: { renewTime: now().replace('Z', '000Z') } });
    }
    const { items } = await send('GET', `/api/v1/pods?fieldSelector=spec.nodeName%3D${name}`);
    for (const pod of items) await syncPod(pod);
  }
}
