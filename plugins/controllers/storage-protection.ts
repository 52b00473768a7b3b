// Lets a deleted volume, claim or class of attributes go once nothing uses it.
import type { PersistentVolume, PersistentVolumeClaim, Pod } from '../../generated/core/v1/types.js';
import type { Resource } from '../../runtime/meta/types.js';
import type { StoredRecord } from '../../runtime/storage/storage.js';
import type { Controller, ControllerContext } from './controller.js';
import { isDeleting, slicesOf, splitKey, storedObject } from '../stored/objects.js';
import { WorkQueue } from './work-queue.js';

const POD_KEYS = '/registry/core/pods/';
const CLAIM_KEYS = '/registry/core/persistentvolumeclaims/';
const VOLUME_KEYS = '/registry/core/persistentvolumes/';

interface Protection<T> {
  readonly group?: string;
  readonly plural: string;
  readonly finalizer: string;
  /** If a change to another object may have freed some, what their keys start with after the resource's own. */
  freedBy?(key: string, current: StoredRecord | undefined): string | undefined;
  isInUse(object: T, context: ControllerContext): boolean | Promise<boolean>;
}

function protect<T extends Resource>({
  group = '',
  plural,
  finalizer,
  freedBy,
  isInUse,
}: Protection<T>): Controller {
  const prefix = `/registry/${group || 'core'}/${plural}/`;
  function start(context: ControllerContext): void {
    const { storage, objects, feed } = context;
    const deleting = new Set<string>();
    const queue = new WorkQueue(context, async (key) => {
      const record = await storage.get(key);
      if (!record) return;
      const object = storedObject<T>(record);
      const { deletionTimestamp, finalizers = [] } = object.metadata;
      if (!deletionTimestamp || !finalizers.includes(finalizer) || (await isInUse(object, context))) return;
      await objects.edit(record, { finalizers: finalizers.filter((name) => name !== finalizer) });
    });
    feed.subscribe({
      reset: () => deleting.clear(),
      observe({ key, current, previous }) {
        if (key.startsWith(prefix)) {
          if (!current || !isDeleting(current)) return void deleting.delete(key);
          deleting.add(key);
          queue.add(key);
        } else if (deleting.size > 0 && previous) {
          const freed = freedBy?.(key, current);
          if (freed === undefined) return;
          for (const each of deleting) if (each.startsWith(prefix + freed)) queue.add(each);
        }
      },
    });
  }
  return { needs: [{ group, version: 'v1', plural }], start };
}

/** A pod uses its claims from when it has a node. A claim that was made for it is free once it has shut down. */
function uses({ metadata: pod, spec }: Pod, { metadata: claim }: PersistentVolumeClaim): boolean {
  if (!spec?.nodeName) return false;
  const owns = claim.ownerReferences?.some(({ uid, controller }) => controller && uid === pod.uid);
  const hasShutDown = pod.deletionTimestamp && !pod.deletionGracePeriodSeconds;
  return (spec.volumes ?? []).some(({ name, persistentVolumeClaim, ephemeral }) =>
    ephemeral
      ? owns && !hasShutDown && `${pod.name}-${name}` === claim.name
      : persistentVolumeClaim?.claimName === claim.name,
  );
}

export const claimProtection = protect<PersistentVolumeClaim>({
  plural: 'persistentvolumeclaims',
  finalizer: 'kubernetes.io/pvc-protection',
  freedBy: (key, pod) =>
    key.startsWith(POD_KEYS) && (!pod || isDeleting(pod)) ? `${splitKey(key).namespace}/` : undefined,
  async isInUse(claim, { storage }) {
    const { namespace, name = '' } = claim.metadata;
    for await (const records of slicesOf(storage, `${POD_KEYS}${namespace}/`)) {
      const mayUse = records.filter(({ value }) => value.includes(name) || value.includes('"ephemeral"'));
      if (mayUse.some((record) => uses(storedObject<Pod>(record), claim))) return true;
    }
    return false;
  },
});

export const volumeProtection = protect<PersistentVolume>({
  plural: 'persistentvolumes',
  finalizer: 'kubernetes.io/pv-protection',
  isInUse: ({ status }) => status?.phase === 'Bound',
});

function attributesClassesOf(user: PersistentVolume | PersistentVolumeClaim): (string | undefined)[] {
  const status = user.kind === 'PersistentVolumeClaim' ? user.status : undefined;
  return [
    user.spec?.volumeAttributesClassName,
    status?.currentVolumeAttributesClassName,
    status?.modifyVolumeStatus?.targetVolumeAttributesClassName,
  ];
}

export const attributesClassProtection = protect({
  group: 'storage.k8s.io',
  plural: 'volumeattributesclasses',
  finalizer: 'kubernetes.io/vac-protection',
  freedBy: (key) => (key.startsWith(CLAIM_KEYS) || key.startsWith(VOLUME_KEYS) ? '' : undefined),
  async isInUse({ metadata: { name = '' } }, { storage }) {
    for (const prefix of [CLAIM_KEYS, VOLUME_KEYS]) {
      for await (const records of slicesOf(storage, prefix)) {
        const mayUse = records.filter(({ value }) => value.includes(name));
        const users = mayUse.map(storedObject<PersistentVolume | PersistentVolumeClaim>);
        if (users.flatMap(attributesClassesOf).includes(name)) return true;
      }
    }
    return false;
  },
});
