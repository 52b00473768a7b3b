// What a kubelet may do. No rule denies, so a later authorizer can grant more.
import type { ResourceAttributes, Verdict } from '../../../runtime/access.js';

export interface NodeRequest extends ResourceAttributes {
  readonly node: string;
  readonly verb: string;
}

/** With `if-related`, the request is allowed if the object is one of the node's. */
type Ruling = Verdict | 'if-related';
type Rule = (request: NodeRequest) => Ruling;

const ALLOW: Verdict = { decision: 'allow' };
const pass = (reason?: string): Verdict => ({ decision: 'none', reason });

const READ = ['get', 'list', 'watch'];
const WRITE = ['create', 'update', 'patch'];

/** Verbs that every node has, on any object. */
const UNCONDITIONAL = new Map([
  ['/endpoints', ['get']],
  ['/events', WRITE],
  ['/nodes', WRITE],
  ['/nodes/status', ['update', 'patch']],
  ['/pods', ['create', 'delete']],
  ['/pods/eviction', ['create']],
  ['/pods/status', ['update', 'patch']],
  ['/services', READ],
  ['authentication.k8s.io/tokenreviews', ['create']],
  ['authorization.k8s.io/localsubjectaccessreviews', ['create']],
  ['authorization.k8s.io/subjectaccessreviews', ['create']],
  ['certificates.k8s.io/certificatesigningrequests', ['create', ...READ]],
  ['events.k8s.io/events', WRITE],
  ['node.k8s.io/runtimeclasses', READ],
  ['resource.k8s.io/resourceslices', ['create']],
  ['storage.k8s.io/csidrivers', READ],
]);

const selectsNode = ({ fields = [], node }: NodeRequest) =>
  fields.some(({ field, negated, value }) => field === 'spec.nodeName' && !negated && value === node);

const readRelated: Rule = ({ verb, subresource, namespace }) => {
  if (!READ.includes(verb)) return pass('can only read resources of this type');
  if (subresource) return pass('cannot read subresource');
  return namespace ? 'if-related' : pass('can only read namespaced object of this type');
};

const getRelated: Rule = ({ verb, subresource }) => {
  if (verb !== 'get') return pass('can only get individual resources of this type');
  return subresource ? pass('cannot get subresource') : 'if-related';
};

const claims: Rule = (request) => {
  if (request.subresource !== 'status') return getRelated(request);
  return ['update', 'patch'].includes(request.verb)
    ? 'if-related'
    : pass('can only get/update/patch this type');
};

const serviceAccounts: Rule = (request) => {
  const { verb, subresource, name } = request;
  if (verb === 'get' && !subresource) return readRelated(request);
  if (verb !== 'create' || !name) return pass('can only create tokens for individual service accounts');
  return subresource === 'token' ? 'if-related' : pass('can only create token subresource of serviceaccount');
};

const pods: Rule = (request) => {
  const { verb, subresource, name } = request;
  if (subresource || !READ.includes(verb)) return pass();
  if (verb !== 'get' && selectsNode(request)) return ALLOW;
  return verb === 'get' || name
    ? 'if-related'
    : pass('can only list/watch pods with spec.nodeName field selector');
};

const nodes: Rule = ({ node, verb, subresource, name }) => {
  if (subresource || !READ.includes(verb)) return pass();
  if (name === node) return ALLOW;
  return pass(`node '${node}' cannot read ${name ? `'${name}'` : 'all nodes'}, only its own Node object`);
};

const slices: Rule = (request) => {
  const { verb, subresource } = request;
  if (subresource) return pass('cannot authorize ResourceSlice subresources');
  if (['get', 'update', 'patch', 'delete'].includes(verb)) return 'if-related';
  if (!['list', 'watch', 'deletecollection'].includes(verb)) return pass();
  return selectsNode(request)
    ? ALLOW
    : pass('can only list/watch/deletecollection resourceslices with nodeName field selector');
};

const ONE_OBJECT = ['get', ...WRITE, 'delete'];

/** The name in a create is in its body, which only admission sees. */
const ownName = ({ verb, name, node }: NodeRequest, what: string) =>
  verb === 'create' || name === node
    ? ALLOW
    : pass(`can only access ${what} with the same name as the requesting node`);

const leases: Rule = (request) => {
  if (!ONE_OBJECT.includes(request.verb))
    return pass('can only get, create, update, patch, or delete a node lease');
  return request.namespace === 'kube-node-lease'
    ? ownName(request, 'node lease')
    : pass('can only access leases in the "kube-node-lease" system namespace');
};

const csiNodes: Rule = (request) => {
  if (!ONE_OBJECT.includes(request.verb))
    return pass('can only get, create, update, patch, or delete a CSINode');
  return request.subresource ? pass('cannot authorize CSINode subresources') : ownName(request, 'CSINode');
};

const RULES = new Map([
  ['/configmaps', readRelated],
  ['/nodes', nodes],
  ['/persistentvolumeclaims', claims],
  ['/persistentvolumes', getRelated],
  ['/pods', pods],
  ['/secrets', readRelated],
  ['/serviceaccounts', serviceAccounts],
  ['coordination.k8s.io/leases', leases],
  ['resource.k8s.io/resourceclaims', getRelated],
  ['resource.k8s.io/resourceslices', slices],
  ['storage.k8s.io/csinodes', csiNodes],
  ['storage.k8s.io/volumeattachments', getRelated],
]);

export function rulingOn(request: NodeRequest): Ruling {
  const { group, plural, subresource, verb, name } = request;
  const resource = `${group}/${plural}`;
  if (UNCONDITIONAL.get(subresource ? `${resource}/${subresource}` : resource)?.includes(verb)) return ALLOW;
  const ruling = RULES.get(resource)?.(request) ?? pass();
  return ruling === 'if-related' && !name ? pass('No Object name found') : ruling;
}
