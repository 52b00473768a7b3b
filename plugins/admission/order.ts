// Every admission plugin, in kube-apiserver's order. A project's own plugins run between the two lists.
import type { AdmissionEntry } from './plugin.js';

export const EARLY: readonly AdmissionEntry[] = [
  // AlwaysAdmit

  // NamespaceAutoProvision

  { name: 'NamespaceLifecycle', on: true, load: () => import('./namespace-lifecycle.js') },

  // NamespaceExists

  // LimitPodHardAntiAffinityTopology

  // LimitRanger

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
  // MutatingAdmissionPolicy

  // MutatingAdmissionWebhook

  {
    name: 'ValidatingAdmissionPolicy',
    on: true,
    needs: 'validatingadmissionpolicies.admissionregistration.k8s.io',
    load: () => import('./validating-policies/plugin.js'),
  },

  // ValidatingAdmissionWebhook

  // ResourceQuota

  // AlwaysDeny
];
