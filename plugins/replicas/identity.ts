// The Lease by which each replica shows that it is there, with kube-apiserver's labels and times.
import { createHash, randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { Lease } from '../../generated/coordination.k8s.io/v1/types.js';
import type { PluginContext } from '../../runtime/plugin.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { storedObject, storedRecords } from '../stored/objects.js';
import { giveUp, lease, LEASE_KEYS, microTime } from './leases.js';
import { contentOf } from './own-objects.js';
import { Routine } from './routine.js';

const IDENTITY_LABEL = 'apiserver.kubernetes.io/identity';
const COMPONENT = 'kube-apiserver';
const DURATION_SECONDS = 3600;
const RENEW_MS = 10_000;
const BASE32 = 'abcdefghijklmnopqrstuvwxyz234567';

interface Identity {
  /** The same after a restart. */
  readonly name: string;
  /** Never the same twice. */
  readonly holder: string;
  /** The advertised address and port. */
  readonly peer: string;
}

/** The port counts too, so that replicas can share a host. */
export function identityAt(address: string, port: number): Identity {
  const peer = address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
  const hash = createHash('sha256').update(`${hostname()} ${peer}`).digest();
  const name = `apiserver-${[...hash.subarray(0, 26)].map((byte) => BASE32[byte % 32]).join('')}`;
  return { name, holder: `${name}_${randomUUID()}`, peer };
}

/** A label's value is short, and begins and ends with a letter or a digit. */
const hostLabel = () =>
  hostname()
    .slice(0, 63)
    .replace(/[^\w.-]/g, '-')
    .replace(/^[_.-]+|[_.-]+$/g, '');

async function renew(storage: Storage, { name, holder, peer }: Identity): Promise<void> {
  const metadata = {
    name,
    labels: { [IDENTITY_LABEL]: COMPONENT, 'kubernetes.io/hostname': hostLabel() },
    annotations: { 'kubernetes.io/peer-advertise-address': peer },
  };
  const spec = {
    holderIdentity: holder,
    leaseDurationSeconds: DURATION_SECONDS,
    renewTime: microTime(Date.now()),
  };
  await storage.guaranteedUpdate(LEASE_KEYS + name, async (record) =>
    contentOf(lease(metadata, spec), record && storedObject(record)),
  );
}

async function collectExpired(storage: Storage): Promise<void> {
  for (const record of await storedRecords(storage, LEASE_KEYS, await storage.revision())) {
    const { metadata, spec } = storedObject<Lease>(record);
    if (metadata.labels?.[IDENTITY_LABEL] !== COMPONENT) continue;
    const endsAt = Date.parse(spec?.renewTime ?? '') + (spec?.leaseDurationSeconds ?? 0) * 1000;
    if (!(endsAt > Date.now())) await storage.delete(record.key, record.revision);
  }
}

/** Resolves with the way to give the Lease up. */
export async function holdIdentity(storage: Storage, identity: Identity, context: PluginContext) {
  const routine = new Routine(context, 'renew the identity Lease', RENEW_MS, async () => {
    await renew(storage, identity);
    await collectExpired(storage);
  });
  await routine.run();
  return () => routine.stop().then(() => giveUp(storage, identity.name, identity.holder));
}
