// The roles and bindings that a Kubernetes cluster starts with.
import type { RbacObject, Subject } from '../objects.js';
import { CLUSTER_CONTROLLERS } from './cluster-controllers.js';
import { COMPONENT_ROLES } from './components.js';
import { KUBE_PUBLIC_ROLES, KUBE_SYSTEM_ROLES } from './namespaced.js';
import { account, aggregateTo, binding, group, role, user, type RoleTable } from './notation.js';
import { AGGREGATED_RULES, PEOPLE_ROLES } from './people.js';
import { STORAGE_CONTROLLERS } from './storage-controllers.js';
import { WORKLOAD_CONTROLLERS } from './workload-controllers.js';

/** Each is part of the next. */
export const LADDER = ['view', 'edit', 'admin'];

const MANAGER = user('system:kube-controller-manager');
const SCHEDULER = user('system:kube-scheduler');

/** By the name of the binding, which is also that of its role. */
const CLUSTER_BINDINGS: Record<string, Subject[]> = {
  'cluster-admin': [group('system:masters')],
  'system:basic-user': [group('system:authenticated')],
  'system:discovery': [group('system:authenticated')],
  'system:kube-controller-manager': [MANAGER],
  'system:kube-dns': [account('kube-dns')],
  'system:kube-scheduler': [SCHEDULER],
  'system:monitoring': [group('system:monitoring')],
  'system:node': [],
  'system:node-proxier': [user('system:kube-proxy')],
  'system:public-info-viewer': [group('system:authenticated'), group('system:unauthenticated')],
  'system:service-account-issuer-discovery': [group('system:serviceaccounts')],
  'system:volume-scheduler': [SCHEDULER],
};

const KUBE_SYSTEM_BINDINGS: Record<string, Subject[]> = {
  'system::leader-locking-kube-controller-manager': [
    MANAGER,
    account('kube-controller-manager'),
    account('leader-election-controller'),
  ],
  'system::leader-locking-kube-scheduler': [SCHEDULER, account('kube-scheduler')],
  'system:controller:bootstrap-signer': [account('bootstrap-signer')],
  'system:controller:cloud-provider': [account('cloud-provider')],
  'system:controller:token-cleaner': [account('token-cleaner')],
};

const roles = (table: RoleTable, namespace?: string) =>
  Object.entries(table).map(([name, rules]) => role(name, rules, namespace));

const bindings = (table: Record<string, Subject[]>, namespace?: string) =>
  Object.entries(table).map(([name, subjects]) => binding(name, subjects, namespace));

function partOf(whole: string | undefined, part: RbacObject): RbacObject {
  if (whole) part.metadata.labels = { ...part.metadata.labels, ...aggregateTo(whole) };
  return part;
}

function rung(name: string, index: number): RbacObject[] {
  const aggregationRule = { clusterRoleSelectors: [{ matchLabels: aggregateTo(name) }] };
  return [
    partOf(LADDER[index + 1], { ...role(name, []), aggregationRule }),
    partOf(name, role(`system:aggregate-to-${name}`, AGGREGATED_RULES[name] ?? [])),
  ];
}

export function defaultObjects(): RbacObject[] {
  const controllers = { ...WORKLOAD_CONTROLLERS, ...STORAGE_CONTROLLERS, ...CLUSTER_CONTROLLERS };
  const reader = 'extension-apiserver-authentication-reader';
  return [
    ...roles(PEOPLE_ROLES),
    ...LADDER.flatMap(rung),
    ...roles(COMPONENT_ROLES),
    ...bindings(CLUSTER_BINDINGS),
    ...Object.entries(controllers).flatMap(([name, rules]) => [
      role(`system:controller:${name}`, rules),
      binding(`system:controller:${name}`, [account(name)]),
    ]),
    ...roles(KUBE_SYSTEM_ROLES, 'kube-system'),
    ...bindings(KUBE_SYSTEM_BINDINGS, 'kube-system'),
    binding(`system::${reader}`, [MANAGER, SCHEDULER], 'kube-system', reader),
    ...roles(KUBE_PUBLIC_ROLES, 'kube-public'),
    binding('system:controller:bootstrap-signer', [account('bootstrap-signer')], 'kube-public'),
  ];
}
