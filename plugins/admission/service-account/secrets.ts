// Why a pod may not use the secrets that it names, if it may not.
import type { Pod, ServiceAccount } from '../../../generated/core/v1/types.js';
import type { Container, PodSpec } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { usedBy } from '../../authorization/node/links.js';

const TRUE = ['1', 't', 'T', 'true', 'True', 'TRUE'];

type Use = readonly [where: string, name: string | undefined];

function usesIn(sort: string, containers: readonly Container[] = []): Use[] {
  return containers.flatMap(({ name, env = [], envFrom = [] }) => {
    const use = (how: string, secret?: { name?: string }): Use[] =>
      secret ? [[`${sort} ${name} with ${how} referencing secret.secretName`, secret.name]] : [];
    return [
      ...env.flatMap((variable) => use(`envVar ${variable.name}`, variable.valueFrom?.secretKeyRef)),
      ...envFrom.flatMap(({ secretRef }) => use('envFrom', secretRef)),
    ];
  });
}

export function faultOfSecrets(spec: PodSpec, account: ServiceAccount): string | undefined {
  const { annotations, name: accountName } = account.metadata;
  if (!TRUE.includes(annotations?.['kubernetes.io/enforce-mountable-secrets'] ?? '')) return undefined;
  function fault(what: string, uses: Use[], listed: readonly { name?: string }[] = []) {
    const allowed = new Set(listed.map(({ name }) => name));
    const [where, name = ''] = uses.find(([, name]) => !allowed.has(name)) ?? [];
    return (
      where &&
      `${where}="${name}" is not allowed because service account ${accountName} does not reference that ${what}`
    );
  }
  const mounted = [
    ...(spec.volumes ?? []).flatMap(({ secret }): Use[] =>
      secret ? [['volume with secret.secretName', secret.secretName]] : [],
    ),
    ...usesIn('init container', spec.initContainers),
    ...usesIn('container', spec.containers),
    ...usesIn('ephemeral container', spec.ephemeralContainers),
  ];
  const pulled = (spec.imagePullSecrets ?? []).map(({ name }, index): Use => [
    `imagePullSecrets[${index}].name`,
    name,
  ]);
  return (
    fault('secret', mounted, account.secrets) ?? fault('imagePullSecret', pulled, account.imagePullSecrets)
  );
}

/** A node makes its own mirror pods, so they must not lead it to any credential. */
export function faultOfMirrorPod(pod: Pod, spec: PodSpec): string | undefined {
  if (spec.serviceAccountName) return 'a mirror pod may not reference service accounts';
  if (usedBy(pod, spec).secrets?.some(Boolean)) return 'a mirror pod may not reference secrets';
  if (spec.volumes?.some(({ projected }) => projected?.sources?.some((source) => source.serviceAccountToken)))
    return 'a mirror pod may not use ServiceAccountToken volume projections';
  return undefined;
}
