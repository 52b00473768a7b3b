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

  {
    name: 'ServiceAccount',
    on: true,
    sees: ['pods'],
    needs: 'pods',
    load: () => import('./service-account/service-account.js'),
  },

  { name: 'NodeRestriction', load: () => import('./node-restriction/node-restriction.js') },

  {
    name: 'TaintNodesByCondition',
    on: true,
    sees: ['nodes'],
    needs: 'nodes',
    load: () => import('./taint-nodes-by-condition.js'),
  },

  { name: 'AlwaysPullImages', sees: ['pods'], needs: 'pods', load: () => import('./always-pull-images.js') },

  {
    name: 'ImagePolicyWebhook',
    sees: ['pods'],
    needs: 'pods',
    load: () => import('./image-policy-webhook.js'),
  },

  {
    name: 'PodSecurity',
    on: true,
    sees: [
      'namespaces',
      'pods',
      'podtemplates',
      'replicationcontrollers',
      'daemonsets.apps',
      'deployments.apps',
      'replicasets.apps',
      'statefulsets.apps',
      'cronjobs.batch',
      'jobs.batch',
    ],
    needs: 'pods',
    load: () => import('./pod-security/pod-security.js'),
  },

  { name: 'PodNodeSelector', sees: ['pods'], needs: 'pods', load: () => import('./pod-node-selector.js') },

  {
    name: 'Priority',
    on: true,
    sees: ['pods', 'priorityclasses.scheduling.k8s.io'],
    needs: 'priorityclasses.scheduling.k8s.io',
    load: () => import('./priority.js'),
  },

  {
    name: 'DefaultTolerationSeconds',
    on: true,
    sees: ['pods'],
    needs: 'pods',
    load: () => import('./default-toleration-seconds.js'),
  },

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

  {
    name: 'DefaultStorageClass',
    on: true,
    sees: ['persistentvolumeclaims'],
    needs: 'persistentvolumeclaims',
    load: () => import('./default-storage-class.js'),
  },

  {
    name: 'StorageObjectInUseProtection',
    on: true,
    sees: ['persistentvolumeclaims', 'persistentvolumes', 'volumeattributesclasses.storage.k8s.io'],
    needs: 'persistentvolumeclaims',
    load: () => import('./storage-object-in-use-protection.js'),
  },

  {
    name: 'OwnerReferencesPermissionEnforcement',
    load: () => import('./owner-references-permission-enforcement.js'),
  },

  {
    name: 'PersistentVolumeClaimResize',
    on: true,
    sees: ['persistentvolumeclaims'],
    needs: 'persistentvolumeclaims',
    load: () => import('./persistent-volume-claim-resize.js'),
  },

  {
    name: 'RuntimeClass',
    on: true,
    sees: ['pods'],
    needs: 'runtimeclasses.node.k8s.io',
    load: () => import('./runtime-class.js'),
  },

  {
    name: 'CertificateApproval',
    on: true,
    sees: ['certificatesigningrequests.certificates.k8s.io'],
    needs: 'certificatesigningrequests.certificates.k8s.io',
    load: () => import('./certificates/approval.js'),
  },

  {
    name: 'CertificateSigning',
    on: true,
    sees: ['certificatesigningrequests.certificates.k8s.io'],
    needs: 'certificatesigningrequests.certificates.k8s.io',
    load: () => import('./certificates/signing.js'),
  },

  {
    name: 'CertificateSubjectRestriction',
    on: true,
    sees: ['certificatesigningrequests.certificates.k8s.io'],
    needs: 'certificatesigningrequests.certificates.k8s.io',
    load: () => import('./certificates/subject-restriction.js'),
  },

  {
    name: 'DefaultIngressClass',
    on: true,
    sees: ['ingresses.networking.k8s.io'],
    needs: 'ingresses.networking.k8s.io',
    load: () => import('./default-ingress-class.js'),
  },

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
