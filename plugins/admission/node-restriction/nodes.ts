import type { Node } from '../../../generated/core/v1/types.js';
import { deepEqual, getOwn } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import { objectsOf, type Rule } from './rule.js';

const KUBELET_LABELS = new Set([
  'kubernetes.io/hostname',
  'kubernetes.io/os',
  'kubernetes.io/arch',
  'beta.kubernetes.io/os',
  'beta.kubernetes.io/arch',
  'beta.kubernetes.io/instance-type',
  'topology.kubernetes.io/zone',
  'topology.kubernetes.io/region',
  'failure-domain.beta.kubernetes.io/zone',
  'failure-domain.beta.kubernetes.io/region',
]);

function isReserved(key: string): boolean {
  const prefix = `.${key.slice(0, Math.max(0, key.indexOf('/')))}`;
  const isUnder = (...domains: string[]) => domains.some((domain) => prefix.endsWith(`.${domain}`));
  return (
    isUnder('kubernetes.io', 'k8s.io') &&
    !isUnder('kubelet.kubernetes.io', 'node.kubernetes.io') &&
    !KUBELET_LABELS.has(key)
  );
}

/** The reserved labels that a write adds, changes or removes. */
function reservedChanges(node: Node, old: Node | undefined): string {
  const [labels, former] = [node.metadata.labels ?? {}, old?.metadata.labels ?? {}];
  const keys = Object.keys({ ...labels, ...former });
  return keys
    .filter((key) => getOwn(labels, key) !== getOwn(former, key) && isReserved(key))
    .sort()
    .join(', ');
}

export const nodeRule: Rule = (node, request) => {
  const who = `node ${quote(node)} is not allowed to`;
  if (request.name !== node) return `${who} modify node ${quote(request.name)}`;
  const { object, old } = objectsOf<Node>(request);
  if (!object) return undefined;
  const labels = reservedChanges(object, old);
  const source = object.spec?.configSource;
  if (!old) {
    if (source) return `${who} create pods with a non-nil configSource`;
    return labels ? `${who} set the following labels: ${labels}` : undefined;
  }
  if (source && !deepEqual(source, old.spec?.configSource))
    return `${who} update configSource to a new non-nil configSource`;
  if (!deepEqual(object.spec?.taints ?? [], old.spec?.taints ?? [])) return `${who} modify taints`;
  if (!deepEqual(object.metadata.ownerReferences ?? [], old.metadata.ownerReferences ?? []))
    return `${who} modify ownerReferences`;
  return labels ? `is not allowed to modify labels: ${labels}` : undefined;
};
