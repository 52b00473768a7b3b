// Every admission plugin, in kube-apiserver's order. A project's own plugins run between the two lists.
import type { AdmissionEntry } from './plugin.js';

export const EARLY: readonly AdmissionEntry[] = [
  { name: 'AlwaysAdmit', load: () => import('./always-admit.js') },

  { name: 'NamespaceAutoProvision', load: () => import('./namespace-auto-provision.js') },

  { name: 'NamespaceLifecycle', on: true, load: () => import('./namespace-lifecycle.js') },

  { name: 'NamespaceExists', load: () => import('./namespace-exists.js') },

  {
    name: 'LimitPodHardAntiAffinityTopology',
    sees: ['pods'],
    needs: 'pods',
    load: () => import('./limit-pod-hard-anti-affinity-topology.js'),
  },

  {
    name: 'LimitRanger',
    on: true,
    sees: ['pods', 'persistentvolumeclaims'],
    needs: 'limitranges',
    load: () => import('./limit-ranger/index.js'),
  },

  // ServiceAccount

  { name: 'NodeRestriction', load: () => import('./node-restriction/node-restriction.js') },

  // TaintNodesByCondition

  { name: 'AlwaysPullImages', sees: ['pods'], needs: 'pods', load: () => import('./always-pull-images.js') },

  {
    name: 'ImagePolicyWebhook',
    sees: ['pods'],
    needs: 'pods',
    load: () => import('./image-policy-webhook.js'),
  },

  // PodSecurity

  { name: 'PodNodeSelector', sees: ['pods'], needs: 'pods', load: () => import('./pod-node-selector.js') },

  // Priority

  // DefaultTolerationSeconds

  {
    name: 'PodTolerationRestriction',
    sees: ['pods'],
    needs: 'pods',
    load: () => import('./pod-toleration-restriction.js'),
  },

  {
    name: 'EventRateLimit',
    sees: ['events', 'events.events.k8s.io'],
    load: () => import('./event-rate-limit.js'),
  },

  {
    name: 'ExtendedResourceToleration',
    sees: ['pods'],
    needs: 'pods',
    load: () => import('./extended-resource-toleration.js'),
  },

  // DefaultStorageClass

  // StorageObjectInUseProtection

  {
    name: 'OwnerReferencesPermissionEnforcement',
    load: () => import('./owner-references-permission-enforcement.js'),
  },

  // PersistentVolumeClaimResize

  // RuntimeClass

  // CertificateApproval

  // CertificateSigning

  // CertificateSubjectRestriction

  // DefaultIngressClass

  {
    name: 'DenyServiceExternalIPs',
    sees: ['services'],
    needs: 'services',
    load: () => import('./deny-service-external-ips.js'),
  },
];

export const LATE: readonly AdmissionEntry[] = [
  {
    name: 'MutatingAdmissionPolicy',
    on: true,
    needs: 'mutatingadmissionpolicies.admissionregistration.k8s.io',
    load: () => import('./mutating-policies/plugin.js'),
  },

  {
    name: 'MutatingAdmissionWebhook',
    on: true,
    needs: 'mutatingwebhookconfigurations.admissionregistration.k8s.io',
    load: () => import('./mutating-webhook.js'),
  },

  {
    name: 'ValidatingAdmissionPolicy',
    on: true,
    needs: 'validatingadmissionpolicies.admissionregistration.k8s.io',
    load: () => import('./validating-policies/plugin.js'),
  },

  {
    name: 'ValidatingAdmissionWebhook',
    on: true,
    needs: 'validatingwebhookconfigurations.admissionregistration.k8s.io',
    load: () => import('./validating-webhook.js'),
  },

  {
    name: 'ResourceQuota',
    on: true,
    needs: 'resourcequotas',
    load: () => import('./resource-quota/index.js'),
  },

  { name: 'AlwaysDeny', load: () => import('./always-deny.js') },
];
