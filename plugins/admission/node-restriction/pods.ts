import type { Node, Pod } from '../../../generated/core/v1/types.js';
import type { PodSpec, Volume } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { deepEqual } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import { usedBy } from '../../authorization/node/links.js';
import type { AdmissionContext } from '../plugin.js';
import { get, objectsOf, type Rule } from './rule.js';

const MIRROR = 'kubernetes.io/config.mirror';

function referenceOfVolume(volume: Volume): string | undefined {
  const sources = volume.projected?.sources ?? [];
  if (volume.csi) return 'csidrivers (via CSI volumes)';
  if (volume.glusterfs) return 'endpoints (via glusterFS volumes)';
  if (volume.persistentVolumeClaim) return 'persistentvolumeclaims';
  if (volume.ephemeral) return 'persistentvolumeclaims (via ephemeral volumes)';
  if (sources.some((each) => each.serviceAccountToken)) return 'serviceaccounts (via projected volumes)';
  if (sources.some((each) => each.clusterTrustBundle)) return 'clustertrustbundles';
  if (sources.some((each) => each.podCertificate)) return 'podcertificates';
  return undefined;
}

/** The first sort of API object that a pod names. */
function referenceOf(pod: Pod, spec: PodSpec): string | undefined {
  const used = usedBy(pod, spec);
  const named = ['serviceaccounts', 'secrets', 'configmaps'].find((plural) => used[plural]?.some(Boolean));
  return (
    named ??
    (spec.resourceClaims?.length ? 'resourceclaims' : spec.volumes?.map(referenceOfVolume).find(Boolean))
  );
}

async function faultOfMirror(node: string, pod: Pod, context: AdmissionContext): Promise<string | undefined> {
  const who = `node ${quote(node)}`;
  const { annotations, ownerReferences: [owner, ...others] = [] } = pod.metadata;
  if (annotations?.[MIRROR] === undefined)
    return `pod does not have "${MIRROR}" annotation, ${who} can only create mirror pods`;
  if (pod.spec?.nodeName !== node) return `${who} can only create pods with spec.nodeName set to itself`;
  if (others.length > 0) return `${who} can only create pods with a single owner reference set to itself`;
  if (owner?.apiVersion !== 'v1' || owner.kind !== 'Node' || owner.name !== node)
    return `${who} can only create pods with an owner reference set to itself`;
  if (!owner.controller) return `${who} can only create pods with a controller owner reference set to itself`;
  if (owner.blockOwnerDeletion) return `${who} must not set blockOwnerDeletion on an owner reference`;
  const { uid } = (await get<Node>(context, 'node', '', node)).metadata;
  if (owner.uid !== uid) return `node ${node} UID mismatch: expected ${owner.uid} got ${uid}`;
  const reference = referenceOf(pod, pod.spec);
  return reference && `${who} can not create pods that reference ${reference}`;
}

const statusRule: Rule = (node, request) => {
  const who = `node ${quote(node)}`;
  const { object, old } = objectsOf<Pod>(request);
  if (old?.spec?.nodeName !== node)
    return `${who} can only update pod status for pods with spec.nodeName set to itself`;
  if (!deepEqual(object?.metadata.labels ?? {}, old.metadata.labels ?? {}))
    return `${who} cannot update labels through pod status`;
  if (!deepEqual(object?.status?.resourceClaimStatuses ?? [], old.status?.resourceClaimStatuses ?? []))
    return `${who} cannot update resource claim statues`;
  if (!deepEqual(object?.status?.extendedResourceClaimStatus, old.status?.extendedResourceClaimStatus))
    return `${who} cannot update extended resource claim status`;
  return undefined;
};

export const podRule: Rule = async (node, request, context) => {
  const { operation, subresource, namespace, name } = request;
  if (subresource === 'status') return statusRule(node, request, context);
  if (subresource === 'eviction') {
    const { spec } = await get<Pod>(context, 'pod', namespace, name);
    return spec?.nodeName === node
      ? undefined
      : `node ${node} can only evict pods with spec.nodeName set to itself`;
  }
  if (subresource)
    return `unexpected pod subresource ${quote(subresource)}, only 'status' and 'eviction' are allowed`;
  const { object, old } = objectsOf<Pod>(request);
  if (object && old)
    return `unexpected operation "${operation}", node ${quote(node)} can only create and delete mirror pods`;
  if (object) return faultOfMirror(node, object, context);
  return old?.spec?.nodeName === node
    ? undefined
    : `node ${quote(node)} can only delete pods with spec.nodeName set to itself`;
};
