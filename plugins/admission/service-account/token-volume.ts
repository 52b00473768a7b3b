import type { PodSpec, Volume } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { generateName } from '../../../runtime/registry/create.js';

const PREFIX = 'kube-api-access-';
const MOUNT_PATH = '/var/run/secrets/kubernetes.io/serviceaccount';

const tokenVolume = (name: string): Volume => ({
  name,
  projected: {
    defaultMode: 0o644,
    sources: [
      { serviceAccountToken: { expirationSeconds: 3607, path: 'token' } },
      { configMap: { name: 'kube-root-ca.crt', items: [{ key: 'ca.crt', path: 'ca.crt' }] } },
      {
        downwardAPI: {
          items: [{ path: 'namespace', fieldRef: { apiVersion: 'v1', fieldPath: 'metadata.namespace' } }],
        },
      },
    ],
  },
});

/** Mounts a token in each container that has nothing at its path. A second call adds no second volume. */
export function mountToken(spec: PodSpec): void {
  const lacking = [spec.initContainers, spec.containers]
    .flatMap((list) => list ?? [])
    .filter(({ volumeMounts }) => !volumeMounts?.some(({ mountPath }) => mountPath === MOUNT_PATH));
  if (lacking.length === 0) return;
  let name = spec.volumes?.find((volume) => volume.name?.startsWith(PREFIX))?.name;
  if (!name) (spec.volumes ??= []).push(tokenVolume((name = generateName(PREFIX))));
  for (const container of lacking)
    (container.volumeMounts ??= []).push({ name, readOnly: true, mountPath: MOUNT_PATH });
}
