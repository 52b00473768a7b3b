import type { Lease } from '../../generated/coordination.k8s.io/v1/types.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { storedObject } from '../stored/objects.js';

export const LEASE_KEYS = '/registry/coordination.k8s.io/leases/kube-system/';

export const microTime = (time: number): string => new Date(time).toISOString().replace('Z', '000Z');

export const lease = (metadata: Lease['metadata'], spec: Lease['spec']): Lease => ({
  apiVersion: 'coordination.k8s.io/v1',
  kind: 'Lease',
  metadata: { ...metadata, namespace: 'kube-system' },
  spec,
});

/** Deletes a Lease, unless another holds it by now. */
export async function giveUp(storage: Storage, name: string, holder: string): Promise<void> {
  await storage.guaranteedUpdate(LEASE_KEYS + name, async (record) =>
    record && storedObject<Lease>(record).spec?.holderIdentity === holder ? 'delete' : 'keep',
  );
}
