// What the server writes into the spec of a new pod, from its labels and annotations.
import type { Pod } from '../../../generated/core/v1/types.js';
import type {
  AppArmorProfile,
  PodAffinityTerm,
  PodSpec,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { deepEqual, getOwn } from '../../../runtime/values/json.js';
import { lastingContainersOf } from './resources.js';

export const APPARMOR_PREFIX = 'container.apparmor.security.beta.kubernetes.io/';

type Selecting = Pick<PodAffinityTerm, 'labelSelector' | 'matchLabelKeys' | 'mismatchLabelKeys'>;

function selectingPartsOf({ affinity, topologySpreadConstraints = [] }: PodSpec): Selecting[] {
  const terms = [affinity?.podAffinity, affinity?.podAntiAffinity].flatMap((rules) => [
    ...(rules?.requiredDuringSchedulingIgnoredDuringExecution ?? []),
    ...(rules?.preferredDuringSchedulingIgnoredDuringExecution ?? []).map((term) => term.podAffinityTerm),
  ]);
  return [...terms, ...topologySpreadConstraints];
}

/** Spells out `matchLabelKeys` and `mismatchLabelKeys` in their selectors, with the pod's own values. */
export function resolveLabelKeys({ labels = {} }: Pod['metadata'], spec: PodSpec): void {
  const termsFor = (operator: string, keys: string[] = []) =>
    keys.flatMap((key) => {
      const value = getOwn(labels, key);
      return value === undefined ? [] : [{ key, operator, values: [value] }];
    });
  for (const { labelSelector, matchLabelKeys, mismatchLabelKeys } of selectingPartsOf(spec)) {
    const terms = [...termsFor('In', matchLabelKeys), ...termsFor('NotIn', mismatchLabelKeys)];
    if (labelSelector && terms.length > 0)
      labelSelector.matchExpressions = [...(labelSelector.matchExpressions ?? []), ...terms];
  }
}

function profileOf(annotation: string): AppArmorProfile | undefined {
  if (annotation === 'unconfined') return { type: 'Unconfined' };
  if (annotation === 'runtime/default') return { type: 'RuntimeDefault' };
  const name = annotation.startsWith('localhost/') ? annotation.slice('localhost/'.length) : '';
  return name && name === name.trim() ? { type: 'Localhost', localhostProfile: name } : undefined;
}

/** Gives each container the profile that its annotation names, unless it has or inherits that already. */
export function adoptAppArmorAnnotations(
  { annotations }: Pod['metadata'],
  spec: PodSpec,
  warn: (text: string) => void,
): void {
  if (!annotations || spec.os?.name === 'windows') return;
  for (const container of lastingContainersOf(spec)) {
    const key = APPARMOR_PREFIX + container.name;
    if (annotations[key] === undefined || container.securityContext?.appArmorProfile) continue;
    const appArmorProfile = profileOf(annotations[key]);
    if (appArmorProfile && deepEqual(appArmorProfile, spec.securityContext?.appArmorProfile)) continue;
    warn(`metadata.annotations[${key}]: deprecated since v1.30; use the "appArmorProfile" field instead`);
    if (appArmorProfile) container.securityContext = { ...container.securityContext, appArmorProfile };
  }
}
