import { allow, READ, RECORD_EVENTS, type RoleTable } from './notation.js';

export const KUBE_SYSTEM_ROLES: RoleTable = {
  'extension-apiserver-authentication-reader': [
    allow(READ, 'core', 'configmaps', 'extension-apiserver-authentication'),
  ],
  'system::leader-locking-kube-controller-manager': [
    allow('create get list update watch', 'coordination.k8s.io', 'leases'),
    allow('create get list update watch', 'coordination.k8s.io', 'leasecandidates'),
  ],
  'system::leader-locking-kube-scheduler': [
    allow('create get list update watch', 'coordination.k8s.io', 'leases'),
    allow('create get list update watch', 'coordination.k8s.io', 'leasecandidates'),
  ],
  'system:controller:bootstrap-signer': [allow(READ, 'core', 'secrets')],
  'system:controller:cloud-provider': [allow('create get list watch', 'core', 'configmaps')],
  'system:controller:token-cleaner': [allow('delete get list watch', 'core', 'secrets'), RECORD_EVENTS],
};

export const KUBE_PUBLIC_ROLES: RoleTable = {
  'system:controller:bootstrap-signer': [
    allow(READ, 'core', 'configmaps'),
    allow('update', 'core', 'configmaps', 'cluster-info'),
    RECORD_EVENTS,
  ],
};
