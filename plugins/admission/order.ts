// Every admission plugin, in kube-apiserver's order. A project's own plugins run between the two lists.
import type { AdmissionEntry } from './plugin.js';

export const EARLY: readonly AdmissionEntry[] = [
  { name: 'AlwaysAdmit', load: () => import('./always-admit.js') },

  { name: 'NamespaceAutoProvision', load: () => import('./namespace-auto-provision.js') },

  { name: 'NamespaceLifecycle', on: true, load: () => import('./namespace-lifecycle.js') },

  { name: 'NamespaceExists', load: () => import('./namespace-exists.js') },

  // LimitPodHardAntiAffinityTopology

  {
    name: 'LimitRanger',
    on: true,
    sees: ['pods', 'persistentvolumeclaims'],
    needs: 'limitranges',
    load: () => import('./limit-ranger/index.js'),
  },

  // ServiceAccount

  // NodeRestriction

  // TaintNodesByCondition

  // AlwaysPullImages

  // ImagePolicyWebhook

  // PodSecurity

  // PodNodeSelector

  // Priority

  // DefaultTolerationSeconds

  // PodTolerationRestriction

  // EventRateLimit

  // ExtendedResourceToleration

  // DefaultStorageClass

  // StorageObjectInUseProtection

  // OwnerReferencesPermissionEnforcement

  // PersistentVolumeClaimResize

  // RuntimeClass

  // CertificateApproval

  // CertificateSigning

  // CertificateSubjectRestriction

  // DefaultIngressClass

  // DenyServiceExternalIPs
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
