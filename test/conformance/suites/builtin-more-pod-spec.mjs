// Each row holds many faults of one sort, so that few requests cover the rules of a pod spec.
import { dryRuns, only, refusesTersely, sample, tables, updates } from '../lib/builtin.mjs';
import { container } from '../lib/builtin-samples.mjs';

const app = (fields) => ({ containers: [{ ...container, ...fields }] });
const apps = (...list) => list.map((fields, index) => ({ name: `c${index}`, image: 'app:1', ...fields }));
const many = (...list) => ({ containers: apps(...list) });
const inits = (...list) => ({ initContainers: list.map((fields, index) => ({ name: `i${index}`, image: 'init:1', ...fields })) });
const from = (...sources) => app({ env: sources.map((valueFrom, index) => ({ name: `V${index}`, valueFrom })) });
const sized = (...list) => many(...list.map((resources) => ({ resources })));
const secured = (...list) => many(...list.map((securityContext) => ({ securityContext })));
const onNodes = (...nodeSelectorTerms) => ({ affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms } } } });
const beside = (...terms) => ({ affinity: { podAffinity: { requiredDuringSchedulingIgnoredDuringExecution: terms } } });
const spread = (...list) => ({ topologySpreadConstraints: list.map((fields, index) => ({ maxSkew: 1, topologyKey: `k${index}`, whenUnsatisfiable: 'DoNotSchedule', ...fields })) });
const volumes = [{ name: 'dir', emptyDir: {} }, { name: 'claim', persistentVolumeClaim: { claimName: 'c' } }];
const exec = { exec: { command: ['true'] } };
const labelSelector = { matchLabels: { a: 'b' } };
const linuxOnly = { seLinuxOptions: {}, seccompProfile: { type: 'Unconfined' }, appArmorProfile: { type: 'Unconfined' }, runAsUser: 1, runAsGroup: 1 };
const APPARMOR = 'container.apparmor.security.beta.kubernetes.io';
const SECCOMP = 'container.seccomp.security.alpha.kubernetes.io';
const POD_SECCOMP = 'seccomp.security.alpha.kubernetes.io/pod';

const SPECS = {
  'bad scalars': { restartPolicy: 'x', dnsPolicy: 'x', nodeName: 'A', hostname: 'a.b', subdomain: 'a.b', priorityClassName: 'A', runtimeClassName: '', preemptionPolicy: 'x', activeDeadlineSeconds: 0, os: { name: 'x' }, schedulerName: 'A b', terminationGracePeriodSeconds: -4 },
  'empty choices': { preemptionPolicy: '', os: {}, hostnameOverride: '', securityContext: { fsGroupChangePolicy: '', supplementalGroupsPolicy: '', seLinuxChangePolicy: '' } },
  'a host name override': { hostnameOverride: 'A'.repeat(65), hostNetwork: true, setHostnameAsFQDN: true },
  'shared namespaces': { hostUsers: false, hostNetwork: true, hostPID: true, hostIPC: true, shareProcessNamespace: true, volumes, ...app({ volumeDevices: [{ name: 'claim', devicePath: '/d' }] }) },
  'bad gates': { readinessGates: [{ conditionType: 'a/b/c' }], schedulingGates: [{ name: 'a' }, { name: 'a' }, { name: '/a' }] },
  'bad DNS': { dnsConfig: { nameservers: ['x', '01.1.1.1', '::ffff:1.1.1.1', 'fe80::1%a'], searches: ['.', 'a_b.c.', '_a._b', 'A'], options: [{}] }, hostAliases: [{ hostnames: ['A'] }, { ip: '01.1.1.1' }] },
  'too much DNS': { dnsPolicy: 'None', dnsConfig: { searches: Array(33).fill('a'.repeat(63)) } },
  'odd addresses': { dnsConfig: { nameservers: ['2001:DB8:0::1'] }, hostAliases: [{ ip: '2001:DB8:0::1' }] },
  'bad containers': { ...many({ name: '' }, { terminationMessagePolicy: 'x', image: ' ' }, { name: 'c1' }), ...inits({ name: 'c1' }, {}, { name: 'i1' }) },
  'bad ports': { ...many({ ports: [{}, { containerPort: 1, hostPort: -1, name: '-A--' }, { containerPort: 2, name: '12', hostIP: 'x', hostPort: 5 }] }, { ports: [{ containerPort: 2, hostIP: 'x', hostPort: 5 }] }), ...inits({ ports: [{ containerPort: 1, hostPort: 1 }, { containerPort: 2, hostPort: 1 }] }) },
  'host network ports': { hostNetwork: true, ...app({ ports: [{ containerPort: 1, hostPort: 2 }, { containerPort: 3 }] }), ...inits({ ports: [{ containerPort: 1, hostPort: 2 }] }) },
  'bad variables': app({ env: [{}, { name: 'é' }, { name: 'A', value: 'x', valueFrom: {} }], envFrom: [{}, { prefix: '=', configMapRef: {} }, { secretRef: { name: 'a..b' } }, { secretRef: { name: 'ab-' } }] }),
  'bad field references': from(...['', 'x', 'metadata.labels', "metadata.labels['/']", "metadata.annotations['A.b/C']", "spec.nodeName['a']", 'spec.host', 'status.hostIPs', 'spec.restartPolicy', "['a']"].map((fieldPath) => ({ fieldRef: { fieldPath } })), { fieldRef: { apiVersion: 'v2', fieldPath: 'metadata.name' } }),
  'bad resource references': from(...['', 'x', 'limits.cpu', 'requests.memory', 'limits.ephemeral-storage', 'limits.hugepages-2Mi'].map((resource) => ({ resourceFieldRef: { resource, divisor: '3' } }))),
  'bad key references': from({ configMapKeyRef: { key: 'a b' }, secretKeyRef: { name: 'a', key: '..' } }),
  'bad file references': { volumes, ...from({ fileKeyRef: {} }, { fileKeyRef: { volumeName: 'a.b', path: '/a/../b', key: '=' } }, { fileKeyRef: { volumeName: 'claim', path: '..a', key: 'a'.repeat(200) } }) },
  'bad mounts': { volumes, ...app({ volumeMounts: [{}, { name: 'dir', mountPath: 'a', subPath: '../a', subPathExpr: '/a', mountPropagation: 'x' }, { name: 'dir', mountPath: 'b', mountPropagation: 'Bidirectional', recursiveReadOnly: 'Enabled' }, { name: 'dir', mountPath: 'c', recursiveReadOnly: 'x' }] }) },
  'a mount of a bad volume': { volumes: [{ name: 'dir', configMap: {} }], ...app({ volumeMounts: [{ name: 'dir', mountPath: '/a' }] }) },
  'bad devices': { volumes, ...app({ volumeMounts: [{ name: 'dir', mountPath: '/a' }], volumeDevices: [{}, { name: 'dir', devicePath: '/a' }, { name: 'claim', devicePath: '../a' }, { name: 'claim', devicePath: '../a' }, { name: 'x', devicePath: 'x' }] }) },
  'bad probes': app({ livenessProbe: { exec: {}, grpc: {}, initialDelaySeconds: -1, timeoutSeconds: -1, periodSeconds: -1, successThreshold: -1, failureThreshold: -1, terminationGracePeriodSeconds: 0 }, readinessProbe: { httpGet: { scheme: 'x', httpHeaders: [{ name: 'a b' }] }, terminationGracePeriodSeconds: 1 }, startupProbe: { grpc: {}, successThreshold: 2 } }),
  'bad hooks': many({ lifecycle: { postStart: {}, preStop: { sleep: { seconds: 31 } } } }, { lifecycle: { postStart: { sleep: { seconds: -1 }, tcpSocket: { port: '-' } }, preStop: { sleep: {} } } }),
  'bad init containers': inits({ lifecycle: {}, livenessProbe: {}, startupProbe: {}, resizePolicy: [{ resourceName: 'cpu', restartPolicy: 'RestartContainer' }] }, { restartPolicy: 'x' }, { restartPolicy: 'Always', lifecycle: { preStop: {} }, startupProbe: {} }, { restartPolicy: 'Never', readinessProbe: exec }),
  'bad restart rules': many({ restartPolicy: '' }, { restartPolicyRules: [{}] }, { restartPolicy: 'Never', restartPolicyRules: [{ action: 'RestartAllContainers', exitCodes: { values: Array(256).fill(1) } }] }, { restartPolicy: 'Never', restartPolicyRules: Array(21).fill({ action: 'Restart', exitCodes: { operator: 'In' } }) }),
  'bad resize policies': { restartPolicy: 'Never', ...app({ resizePolicy: [{}, { resourceName: 'x', restartPolicy: 'x' }, { resourceName: 'cpu', restartPolicy: 'RestartContainer' }, { resourceName: 'cpu', restartPolicy: 'NotRequired' }] }) },
  'bad resources': sized({ limits: { pods: '0.5' } }, { limits: { 'requests.a/b': 1 } }, { limits: { 'a/b': '1.5' }, requests: { 'a/b': 1 } }, { limits: { 'hugepages-2Mi': '3Mi' } }, { requests: { 'hugepages-x': 1, cpu: 1 } }, { limits: { '/a': 1 } }, { requests: { 'kubernetes.io/a': '0.5' } }, { limits: { x: -1 } }),
  'bad overhead': { overhead: { x: -1 } },
  'bad claims': { resourceClaims: [{}, { name: 'a', resourceClaimName: 'A' }, { name: 'a', resourceClaimName: 'a', resourceClaimTemplateName: '' }, { name: 'b.c', resourceClaimName: 'a' }], ...sized({ claims: [{}, { name: 'a' }, { name: 'a' }, { name: 'a', request: 'r' }, { name: 'z', request: 'a.b' }, { name: 'z', request: 'a.b' }, { name: 'z' }] }) },
  'an undeclared claim': sized({ claims: [{ name: 'a' }] }),
  'bad pod resources': { resources: { claims: [{ name: 'a' }], limits: { cpu: 1, 'ephemeral-storage': 1, 'hugepages-2Mi': '2Mi' }, requests: { cpu: 2, memory: '1Mi' } }, ...sized({ limits: { cpu: 3, memory: '2Mi', 'hugepages-2Mi': '4Mi' }, requests: { cpu: 3 } }), ...inits({ resources: { limits: { cpu: 4 } } }) },
  'bad security contexts': secured({ runAsUser: -1, runAsGroup: 2147483648, procMount: 'x' }, { procMount: 'Unmasked', seccompProfile: {}, appArmorProfile: {} }, { seccompProfile: { type: 'x', localhostProfile: 'a' }, appArmorProfile: { type: 'x', localhostProfile: 'a' } }, { seccompProfile: { type: 'Localhost' }, appArmorProfile: { type: 'Localhost' } }, { seccompProfile: { type: 'Localhost', localhostProfile: '/..' }, appArmorProfile: { type: 'Localhost', localhostProfile: ' a' } }, { appArmorProfile: { type: 'Localhost', localhostProfile: '' } }, { appArmorProfile: { type: 'Localhost', localhostProfile: 'a'.repeat(4096) } }, { appArmorProfile: { type: 'Unconfined', localhostProfile: 'a' } }),
  'a bad pod security context': { hostNetwork: true, hostIPC: true, securityContext: { fsGroup: -1, runAsUser: -1, runAsGroup: -1, supplementalGroups: [-1], sysctls: [{}, { name: 'A' }, { name: 'net/a' }, { name: 'net/a' }, { name: 'kernel.shmmax' }, { name: 'kernel.shmx' }, { name: 'fs.mqueue.a' }, { name: 'kernel.sem' }] } },
  'bad Windows options': secured(...['', 'a\\b\\c', 'a\n', `${'a'.repeat(256)}\\`, 'a:\\. ', 'a'.repeat(105), 'a@'].map((runAsUserName) => ({ windowsOptions: { runAsUserName } })), { windowsOptions: { gmsaCredentialSpecName: 'A', gmsaCredentialSpec: '' } }),
  'mixed host processes': { securityContext: { windowsOptions: { hostProcess: true } }, ...secured({ windowsOptions: { hostProcess: false } }, {}) },
  'Linux fields on Windows': { os: { name: 'windows' }, hostUsers: true, hostPID: true, hostIPC: true, shareProcessNamespace: false, resources: { limits: { cpu: 1 } }, securityContext: { ...linuxOnly, fsGroup: 1, fsGroupChangePolicy: 'Always', sysctls: [{ name: 'a' }], supplementalGroups: [1], supplementalGroupsPolicy: 'Merge', seLinuxChangePolicy: 'Recursive' }, ...secured({ ...linuxOnly, capabilities: {}, readOnlyRootFilesystem: false, privileged: false, allowPrivilegeEscalation: false, procMount: 'Default' }) },
  'Windows fields on Linux': { os: { name: 'linux' }, securityContext: { windowsOptions: {} }, ...secured({ windowsOptions: {} }) },
  'bad tolerations': { tolerations: [{}, { key: '/a', operator: 'x', effect: 'x' }, { key: 'a', value: '-'.repeat(64) }, { key: 'a', operator: 'Gt', value: '1' }, { key: 'a', operator: 'Exists', value: 'v', tolerationSeconds: 1 }] },
  'no node selector terms': onNodes(),
  'bad node selector terms': onNodes({ matchExpressions: [{ key: '/a' }, { key: 'a', operator: 'Exists', values: ['-'] }, { key: 'a', operator: 'Gt' }, { key: 'a', operator: 'Lt', values: ['x'] }, { key: 'a', operator: 'In' }], matchFields: [{ key: 'a', operator: 'Exists' }, { key: 'metadata.name', operator: 'In', values: ['A', 'b'] }] }),
  'bad preferences': { affinity: { nodeAffinity: { preferredDuringSchedulingIgnoredDuringExecution: [{ preference: { matchExpressions: [{ key: 'a', operator: 'In', values: ['-'] }] } }] }, podAntiAffinity: { preferredDuringSchedulingIgnoredDuringExecution: [{ weight: 101 }] } } },
  'bad affinity terms': beside({ topologyKey: 'a', namespaces: ['a.b'], namespaceSelector: { matchExpressions: [{ key: 'a' }] }, matchLabelKeys: ['a'], mismatchLabelKeys: ['a'] }, { topologyKey: 'a', labelSelector, matchLabelKeys: ['/a', 'a', 'b'], mismatchLabelKeys: ['b'] }, { topologyKey: 'a', labelSelector: { ...labelSelector, matchExpressions: [{ key: 'a', operator: 'Exists' }] }, matchLabelKeys: ['a'] }),
  'bad spread constraints': spread({ maxSkew: 0, topologyKey: '', whenUnsatisfiable: 'x', minDomains: 0, nodeAffinityPolicy: 'x', nodeTaintsPolicy: '', matchLabelKeys: ['a'] }, { topologyKey: 'a b', labelSelector, matchLabelKeys: ['/a', 'a'] }, { topologyKey: 'a b', labelSelector: { ...labelSelector, matchExpressions: [{ key: 'a' }] }, matchLabelKeys: ['a'] }),
  'bad annotations': { annotations: { 'kubernetes.io/config.mirror': '', 'controller.kubernetes.io/pod-deletion-cost': '+1', 'scheduler.alpha.kubernetes.io/tolerations': '[{}]', [POD_SECCOMP]: 'x', [`${SECCOMP}/app`]: 'localhost/../a', [`${APPARMOR}/none`]: 'x' } },
  'tolerations that are no JSON': { annotations: { 'scheduler.alpha.kubernetes.io/tolerations': 'x', 'controller.kubernetes.io/pod-deletion-cost': '-01' } },
  'annotations that contradict fields': { annotations: { [POD_SECCOMP]: 'unconfined', [`${SECCOMP}/c0`]: 'localhost/a', [`${APPARMOR}/c0`]: 'localhost/a', [`${APPARMOR}/c1`]: 'runtime/default', [`${APPARMOR}/c2`]: 'runtime/default' }, securityContext: { seccompProfile: { type: 'RuntimeDefault' }, appArmorProfile: { type: 'Unconfined' } }, ...secured({ seccompProfile: { type: 'Localhost', localhostProfile: 'b' }, appArmorProfile: { type: 'Localhost', localhostProfile: 'b' } }, { appArmorProfile: { type: 'Unconfined' } }, {}) },
  'deprecated annotations': { annotations: { [POD_SECCOMP]: 'unconfined', [`${SECCOMP}/app`]: 'docker/default', [`${APPARMOR}/app`]: 'unconfined', 'scheduler.alpha.kubernetes.io/critical-pod': '', 'security.alpha.kubernetes.io/sysctls': '', 'security.alpha.kubernetes.io/unsafe-sysctls': '' } },
  'deprecated node labels': { nodeSelector: Object.fromEntries(['beta.kubernetes.io/arch', 'beta.kubernetes.io/os', 'beta.kubernetes.io/instance-type', 'failure-domain.beta.kubernetes.io/zone', 'failure-domain.beta.kubernetes.io/region', 'node-role.kubernetes.io/master'].map((key) => [key, 'a'])), tolerations: [{ key: 'node-role.kubernetes.io/master' }], ...spread({ topologyKey: 'beta.kubernetes.io/os' }), affinity: { nodeAffinity: { ...onNodes({ matchExpressions: [{ key: 'beta.kubernetes.io/os', operator: 'Exists' }] }).affinity.nodeAffinity, preferredDuringSchedulingIgnoredDuringExecution: [{ weight: 1, preference: { matchExpressions: [{ key: 'beta.kubernetes.io/os', operator: 'In', values: ['-'] }] } }] }, ...beside({ topologyKey: 'beta.kubernetes.io/os' }).affinity, podAntiAffinity: { preferredDuringSchedulingIgnoredDuringExecution: [{ weight: 1, podAffinityTerm: { topologyKey: 'a' } }] } } },
  'repeats': { terminationGracePeriodSeconds: -1, hostAliases: [{ ip: '1.1.1.1' }, { ip: '1.1.1.1' }], imagePullSecrets: [{ name: 'a' }, { name: 'a' }, {}, { name: ' A' }], ...many({ env: [{ name: 'A' }, { name: 'A', value: '$(A)' }, { name: 'A', value: '$(A)' }, { name: 'B' }, { name: 'C', value: '$(B)' }, { name: 'B' }], ports: [{ containerPort: 1, name: 'a' }, { containerPort: 1 }, { containerPort: 2, hostIP: '1.1.1.1' }, { containerPort: 3, hostPort: 3, hostIP: '1.1.1.1' }] }, { ports: [{ containerPort: 1, name: 'a' }, { containerPort: 3, hostPort: 3 }, { containerPort: 3 }, { containerPort: 3, hostPort: 4 }] }), ...inits({ ports: [{ containerPort: 1, name: 'a' }] }) },
  'fractions': { overhead: { memory: '0.0001' }, resources: { limits: { memory: '10.0001' } }, ...sized({ limits: { memory: '1.5', 'ephemeral-storage': '0.1', cpu: '0.0001' } }) },
  'gated fields': { serviceAccount: 'a', serviceAccountName: 'b', schedulingGroup: { podGroupName: 'a' }, hostnameOverride: 'a', volumes: [{ name: 'a', image: { reference: 'a' } }], ...many({ lifecycle: { stopSignal: 'SIGHUP' }, image: 'A' }, { image: 'a:latest@sha256:' + 'a'.repeat(64), lifecycle: { stopSignal: 'SIGHUP', preStop: exec } }, { image: 'a'.repeat(64) }, { image: 'a@sha256:1' }, { image: 'Host/a' }) },
  'ephemeral containers': { ephemeralContainers: [{ name: 'app', targetContainerName: 'x', ports: [{ containerPort: 1 }], resources: { limits: { cpu: 1 } }, lifecycle: {}, livenessProbe: exec, restartPolicy: 'Always', resizePolicy: [{ resourceName: 'cpu', restartPolicy: 'NotRequired' }], volumeMounts: [{ name: 'dir', mountPath: '/a', subPath: 'a' }, { name: 'dir', mountPath: '/b', subPathExpr: 'a' }] }, {}], volumes },
};

const inTemplate = ({ annotations, ...spec }) => ({ template: { metadata: { annotations }, spec } });

export default {
  ...dryRuns('PodTemplate', 'a PodTemplate with', SPECS, only('template.spec'), inTemplate),
  ...refusesTersely('PodTemplate', {
    'a capability to escalate': secured({ allowPrivilegeEscalation: false, capabilities: { add: ['CAP_SYS_ADMIN'] } }),
  }, inTemplate),
  ...tables({ PodTemplate: {} }),
  ...updates({
    'the generation of a PodTemplate counts changes to its template': {
      kind: 'PodTemplate',
      allowed: [{ metadata: { labels: { a: 'b' } } }, { template: { spec: { hostname: 'a' } } }],
    },
  }),
  async 'deleting a PodTemplate'(t) {
    const { item, create } = await sample(t, 'PodTemplate');
    await create();
    await t.delete(item, only('kind'));
  },
};
