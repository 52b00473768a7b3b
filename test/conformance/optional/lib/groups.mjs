// The servers that these suites are played on. A suite's name starts with that of its group.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listen } from '../../lib/webhook.mjs';

const TOGETHER = [
  'AlwaysAdmit', 'NamespaceAutoProvision', 'LimitPodHardAntiAffinityTopology', 'NodeRestriction', 'AlwaysPullImages',
  'ImagePolicyWebhook', 'PodNodeSelector', 'PodTolerationRestriction', 'EventRateLimit', 'ExtendedResourceToleration',
  'OwnerReferencesPermissionEnforcement', 'DenyServiceExternalIPs',
];

/** Decides by the names of the images. A refusal quotes what was asked. */
function reviewImages({ apiVersion, kind, spec }, _, response) {
  const images = spec.containers.map(({ image }) => image);
  if (images.includes('broken')) return void response.writeHead(400).end();
  const allowed = !images.includes('banned') && !images.includes('silent');
  const asked = [apiVersion, kind, spec.namespace, images, JSON.stringify(spec.annotations ?? {})].join(' ');
  return { apiVersion, kind, status: { allowed, reason: images.includes('banned') ? asked : undefined } };
}

/** The flag of a config file with `others`, and with an image policy whose backend runs until `close`. */
async function configure(folder, defaultAllow, others) {
  const { url, caBundle, close } = await listen(reviewImages);
  const write = (name, value) => (writeFileSync(join(folder, name), JSON.stringify(value)), join(folder, name));
  const kubeConfigFile = write('images.kubeconfig', {
    clusters: [{ name: 'images', cluster: { server: url, 'certificate-authority-data': caBundle } }],
    users: [{ name: 'server', user: {} }],
    contexts: [{ name: 'images', context: { cluster: 'images', user: 'server' } }],
    'current-context': 'images',
  });
  const configurations = {
    ImagePolicyWebhook: { imagePolicy: { kubeConfigFile, allowTTL: 50, denyTTL: 50, retryBackoff: 1, defaultAllow } },
    ...others,
  };
  const file = write('admission.json', {
    apiVersion: 'apiserver.config.k8s.io/v1',
    kind: 'AdmissionConfiguration',
    plugins: Object.entries(configurations).map(([name, configuration]) => ({ name, configuration })),
  });
  return { flag: `--admission-control-config-file=${file}`, close };
}

async function together(folder) {
  const { flag, close } = await configure(folder, false, {
    PodNodeSelector: { podNodeSelectorPluginConfig: { clusterDefaultNodeSelector: 'pool=shared', fenced: 'pool=shared,disk=ssd' } },
    PodTolerationRestriction: {
      apiVersion: 'podtolerationrestriction.admission.k8s.io/v1alpha1',
      kind: 'Configuration',
      default: [{ key: 'shared', operator: 'Exists' }],
    },
    EventRateLimit: {
      apiVersion: 'eventratelimit.admission.k8s.io/v1alpha1',
      kind: 'Configuration',
      limits: [
        { type: 'Server', qps: 1000, burst: 1000 },
        { type: 'Namespace', qps: 1, burst: 9 },
        { type: 'User', qps: 1, burst: 6 },
        { type: 'SourceAndObject', qps: 1, burst: 3, cacheSize: 100 },
      ],
    },
  });
  const flags = [
    `--enable-admission-plugins=${TOGETHER}`,
    '--disable-admission-plugins=ServiceAccount,DefaultTolerationSeconds,TaintNodesByCondition',
    flag,
  ];
  return { flags, close };
}

/** The plugins and settings that those of `together` would hide. */
async function apart(folder) {
  const { flag, close } = await configure(folder, true, {
    PodTolerationRestriction: {
      apiVersion: 'podtolerationrestriction.admission.k8s.io/v1alpha1',
      kind: 'Configuration',
      whitelist: [{ key: 'a', operator: 'Exists' }],
    },
  });
  const flags = [
    '--enable-admission-plugins=NamespaceExists,ImagePolicyWebhook,PodTolerationRestriction',
    '--disable-admission-plugins=NamespaceLifecycle,ServiceAccount,DefaultTolerationSeconds',
    flag,
  ];
  return { flags, close };
}

/** Each writes its files into a folder, and gives the server's `flags` and perhaps a `close`. */
export const GROUPS = {
  together,
  apart,
  // kube-apiserver cannot start with AlwaysDeny on an empty store: record on one that it has used before.
  deny: () => ({ flags: ['--enable-admission-plugins=AlwaysDeny'] }),
};
