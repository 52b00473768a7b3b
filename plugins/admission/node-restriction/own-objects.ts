// The rules for claims, leases, CSINodes, resource slices and signing requests.
import type { CertificateSigningRequest } from '../../../generated/certificates.k8s.io/v1/types.js';
import type { PersistentVolumeClaim } from '../../../generated/core/v1/types.js';
import type { ResourceSlice } from '../../../generated/resource.k8s.io/v1/types.js';
import { deepEqual } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import { commonNameOfRequest } from '../../../schemas/certificates/pem.js';
import { objectsOf, type Rule } from './rule.js';

const KUBELET_SIGNERS = ['kubernetes.io/kubelet-serving', 'kubernetes.io/kube-apiserver-client-kubelet'];

/** A claim without what a node reports as it expands a volume, and without what every write changes. */
function withoutExpansion({ metadata, spec, status }: PersistentVolumeClaim) {
  return {
    metadata: { ...metadata, resourceVersion: undefined, managedFields: undefined },
    spec,
    status: {
      ...status,
      capacity: undefined,
      conditions: undefined,
      allocatedResources: undefined,
      allocatedResourceStatuses: undefined,
    },
  };
}

export const claimRule: Rule = (node, request) => {
  if (request.subresource !== 'status') return 'may only update PVC status';
  const { object, old } = objectsOf<PersistentVolumeClaim>(request);
  if (object && old && deepEqual(withoutExpansion(object), withoutExpansion(old))) return undefined;
  return `node ${quote(node)} is not allowed to update fields other than status.quantity and status.conditions`;
};

export const leaseRule: Rule = (node, { namespace, name }) => {
  if (namespace !== 'kube-node-lease')
    return 'can only access leases in the "kube-node-lease" system namespace';
  return name === node ? undefined : 'can only access node lease with the same name as the requesting node';
};

export const csiNodeRule: Rule = (node, { name }) =>
  name === node ? undefined : 'can only access CSINode with the same name as the requesting node';

/** An update is left to the authorizer, since a slice's node never changes. */
export const sliceRule: Rule = (node, request) => {
  const { object, old } = objectsOf<ResourceSlice>(request);
  if (request.operation === 'UPDATE' || (object ?? old)?.spec?.nodeName === node) return undefined;
  return `can only ${object ? 'create' : 'delete'} ResourceSlice with the same NodeName as the requesting node`;
};

export const signingRequestRule: Rule = async (_, request) => {
  const { object, old } = objectsOf<CertificateSigningRequest>(request);
  if (old || !object?.spec || !KUBELET_SIGNERS.includes(object.spec.signerName ?? '')) return undefined;
  const name = await commonNameOfRequest(object.spec.request ?? '');
  if (name === undefined) return 'unable to parse csr';
  return name === request.user.name ? undefined : `can only create a node CSR with CN=${request.user.name}`;
};
