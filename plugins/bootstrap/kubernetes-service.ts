import { text } from 'node:stream/consumers';
import type { Service } from '../../generated/core/v1/types.js';
import type { ServiceCIDR } from '../../generated/networking.k8s.io/v1/types.js';
import type { Client } from '../../runtime/client/client.js';
import { repeat, type Clock } from '../../runtime/clock.js';
import { loopback, type ResourceName } from '../../runtime/loopback.js';
import { timestamp, type Resource } from '../../runtime/meta/types.js';
import type { Plugin, PluginContext } from '../../runtime/plugin.js';
import { keyOf } from '../../runtime/registry/collection.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';
import { addressAt, formatCidr, formatIp, type Cidr } from '../../runtime/values/ip.js';

const SERVICES = { group: '', version: 'v1', plural: 'services' };
const SERVICE_CIDRS = { group: 'networking.k8s.io', version: 'v1', plural: 'servicecidrs' };
const REPAIR_INTERVAL = 10_000;

interface KubernetesServiceOptions {
  readonly scheme: Scheme;
  readonly storage: Storage;
  readonly clock: Clock;
  /** The primary block comes first. */
  readonly blocks: readonly Cidr[];
  /** Zero if it is not known in advance. */
  readonly securePort: number;
}

function service({ blocks: [primary], securePort }: KubernetesServiceOptions): Service {
  return {
    apiVersion: 'v1',
    kind: 'Service',
    metadata: {
      name: 'kubernetes',
      namespace: 'default',
      labels: { component: 'apiserver', provider: 'kubernetes' },
    },
    spec: {
      clusterIP: primary && formatIp(addressAt(primary, 1n)),
      ipFamilyPolicy: 'SingleStack',
      ports: [{ name: 'https', port: 443, targetPort: securePort }],
    },
  };
}

function serviceCidr({ blocks }: KubernetesServiceOptions): ServiceCIDR {
  const spec = { cidrs: blocks.map(formatCidr) };
  return { apiVersion: 'networking.k8s.io/v1', kind: 'ServiceCIDR', metadata: { name: 'kubernetes' }, spec };
}

async function markReady(client: Client, now: number): Promise<void> {
  const message = 'Kubernetes default Service CIDR is ready';
  const ready = { type: 'Ready', status: 'True', message, lastTransitionTime: timestamp(now) };
  const { status, body } = await client.send({
    method: 'PATCH',
    path: '/apis/networking.k8s.io/v1/servicecidrs/kubernetes/status?fieldManager=kube-apiserver',
    headers: { 'content-type': 'application/merge-patch+json' },
    body: JSON.stringify({ status: { conditions: [ready] } }),
  });
  const answer = await text(body);
  if (status !== 200) throw new Error(answer);
}

/** Keeps the `kubernetes` Service and the default ServiceCIDR in being. Without Services, there is no plugin. */
export function kubernetesService(options: KubernetesServiceOptions): Plugin[] {
  const { scheme, storage, clock } = options;
  const isServed = (name: ResourceName) =>
    scheme.find(name)?.resources.some(({ plural }) => plural === name.plural);

  /** Resolves with what was there before. It asks storage itself, so that a restart loads neither kind. */
  async function ensure(resource: ResourceName, object: Resource): Promise<StoredRecord | undefined> {
    const { name = '', namespace = '' } = object.metadata;
    const key = keyOf({ resource, namespaced: namespace !== '' }, { namespace, name });
    const record = await storage.get(key);
    try {
      if (!record) await loopback(scheme, resource).create(object);
    } catch (error) {
      // Another replica may have been first.
      await storage.catchUp?.();
      if (!(await storage.get(key))) throw error;
    }
    return record;
  }

  async function ensureCidr(client: Client): Promise<void> {
    if (!isServed(SERVICE_CIDRS)) return;
    const record = await ensure(SERVICE_CIDRS, serviceCidr(options));
    if (!record?.value.includes('"type":"Ready"')) await markReady(client, clock.now());
  }

  async function postStart({ client, logger, signal }: PluginContext): Promise<void> {
    // A refusal, as by an admission plugin, must not keep the server from starting.
    const report = (error: unknown) => {
      if (!signal.aborted)
        logger.error('could not set up the kubernetes Service or its ServiceCIDR', { error });
    };
    const repair = () =>
      Promise.all([ensure(SERVICES, service(options)).catch(report), ensureCidr(client).catch(report)]);
    await repair();
    repeat(clock, REPAIR_INTERVAL, signal, repair);
  }

  return isServed(SERVICES) ? [{ name: 'bootstrap-controller', postStart }] : [];
}
