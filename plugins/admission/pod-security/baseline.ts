// The checks of the baseline level, which keeps a pod from the known ways to its host.
import type { Container } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { quote } from '../../../runtime/values/quote.js';
import {
  addedCapabilities,
  containersWhere,
  distinct,
  forbiddenValues,
  hasOwnUsers,
  named,
  plural,
  quoted,
  say,
  uses,
  violation,
  whoSets,
  type Check,
} from './check.js';

const CONFINED = ['RuntimeDefault', 'Localhost'];

const CAPABILITIES = [
  'AUDIT_WRITE',
  'CHOWN',
  'DAC_OVERRIDE',
  'FOWNER',
  'FSETID',
  'KILL',
  'MKNOD',
  'NET_BIND_SERVICE',
  'SETFCAP',
  'SETGID',
  'SETPCAP',
  'SETUID',
  'SYS_CHROOT',
];

/** Each with the minor version from which it is allowed. */
const SAFE_SYSCTLS = new Map([
  ['kernel.shm_rmid_forced', 0],
  ['net.ipv4.ip_local_port_range', 0],
  ['net.ipv4.ip_unprivileged_port_start', 0],
  ['net.ipv4.ping_group_range', 0],
  ['net.ipv4.tcp_syncookies', 0],
  ['net.ipv4.ip_local_reserved_ports', 27],
  ['net.ipv4.tcp_fin_timeout', 29],
  ['net.ipv4.tcp_keepalive_intvl', 29],
  ['net.ipv4.tcp_keepalive_probes', 29],
  ['net.ipv4.tcp_keepalive_time', 29],
  ['net.ipv4.tcp_rmem', 32],
  ['net.ipv4.tcp_wmem', 32],
]);

const unconfined = (annotations: [string, string][], allowed: readonly string[]) =>
  distinct(
    annotations
      .filter(([, value]) => !allowed.includes(value) && !value.startsWith('localhost/'))
      .map(([key, value]) => `${key}=${quote(value)}`),
  );

export const appArmor: Check = (subject) => {
  const { who, values } = forbiddenValues(subject, (context) => context.appArmorProfile?.type, CONFINED);
  const annotations = unconfined(
    Object.entries(subject.annotations).filter(([key]) =>
      key.startsWith('container.apparmor.security.beta.kubernetes.io/'),
    ),
    ['', 'runtime/default'],
  );
  const setters = [who, annotations.length > 0 && plural('annotation', annotations)].filter(Boolean);
  const all = [...values, ...annotations];
  return violation(
    plural('forbidden AppArmor profile', all),
    say(setters.join(' and '), `must not set AppArmor profile type to ${quoted(all)}`),
  );
};

export const capabilities: Check = (subject) =>
  violation('non-default capabilities', addedCapabilities(subject, CAPABILITIES));

export const hostNamespaces: Check = ({ spec }) => {
  const shared = (['hostNetwork', 'hostPID', 'hostIPC'] as const).filter((key) => spec[key]);
  return violation('host namespaces', shared.map((key) => `${key}=true`).join(', '));
};

export const hostPaths: Check = ({ spec: { volumes = [] } }) =>
  violation(
    'hostPath volumes',
    named(
      'volume',
      volumes.filter(({ hostPath }) => hostPath),
    ),
  );

export const hostPorts: Check = ({ containers }) => {
  const portsOf = ({ ports = [] }: Container) =>
    ports.flatMap(({ hostPort }) => (hostPort ? String(hostPort) : []));
  const users = containers.filter((container) => portsOf(container).length > 0);
  const ports = distinct(users.flatMap(portsOf));
  return violation(
    'hostPort',
    say(named('container', users), `${uses(users)} ${plural('hostPort', ports)} ${ports.join(', ')}`),
  );
};

const hostsOf = ({ livenessProbe, readinessProbe, startupProbe, lifecycle }: Container) =>
  [livenessProbe, readinessProbe, startupProbe, lifecycle?.postStart, lifecycle?.preStop]
    .flatMap((handler) => [handler?.httpGet?.host, handler?.tcpSocket?.host])
    .flatMap((host) => host || []);

export const probeHosts: Check = ({ containers }) => {
  const reason = 'probe or lifecycle host';
  const users = containers
    .filter((each) => hostsOf(each).length > 0)
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const hosts = distinct(users.flatMap(hostsOf));
  return violation(
    reason,
    say(named('container', users), `${uses(users)} ${plural(reason, hosts)} ${quoted(hosts)}`),
  );
};

export const privileged: Check = (subject) =>
  violation(
    'privileged',
    say(
      containersWhere(subject, (context) => context.privileged),
      'must not set securityContext.privileged=true',
    ),
  );

export const maskedProc: Check = (subject) => {
  const who = containersWhere(subject, ({ procMount = 'Default' }) => procMount !== 'Default');
  return violation('procMount', say(who, 'must not set securityContext.procMount to "Unmasked"'));
};

export const maskedHostProc: Check = (subject) => (hasOwnUsers(subject) ? undefined : maskedProc(subject));

export const seLinux: Check = (subject) => {
  const allowed = ['', 'container_t', 'container_init_t', 'container_kvm_t'];
  if (subject.minor >= 31) allowed.push('container_engine_t');
  const { values } = forbiddenValues(subject, (context) => context.seLinuxOptions?.type, allowed);
  const faults = (['user', 'role'] as const)
    .filter((key) => whoSets(subject, (context) => context.seLinuxOptions?.[key]))
    .map((key) => `${key} may not be set`);
  if (values.length > 0) faults.unshift(`${plural('type', values)} ${quoted(values)}`);
  const who = whoSets(
    subject,
    ({ seLinuxOptions: { type = '', user, role } = {} }) => user || role || !allowed.includes(type),
  );
  return violation(
    'seLinuxOptions',
    say(who, `set forbidden securityContext.seLinuxOptions: ${faults.join('; ')}`),
  );
};

export const seccompAnnotations: Check = ({ annotations, containers }) => {
  const keys = new Set(
    containers.map(({ name }) => `container.seccomp.security.alpha.kubernetes.io/${name}`),
  );
  keys.add('seccomp.security.alpha.kubernetes.io/pod');
  const wrong = unconfined(
    Object.entries(annotations).filter(([key]) => keys.has(key)),
    ['runtime/default', 'docker/default'],
  );
  return violation(
    'seccompProfile',
    wrong.length > 0 ? `forbidden ${plural('annotation', wrong)} ${wrong.join(', ')}` : '',
  );
};

export const seccomp: Check = (subject) => {
  const { who, values } = forbiddenValues(subject, (context) => context.seccompProfile?.type, CONFINED);
  return violation(
    'seccompProfile',
    say(who, `must not set securityContext.seccompProfile.type to ${quoted(values)}`),
  );
};

export const sysctls: Check = ({ spec, minor }) => {
  const names = (spec.securityContext?.sysctls ?? []).map(({ name }) => name);
  const isSafe = (name: string) => (SAFE_SYSCTLS.get(name) ?? NaN) <= minor;
  return violation('forbidden sysctls', names.filter((name) => !isSafe(name)).join(', '));
};

export const hostProcess: Check = (subject) => {
  const who = whoSets(subject, (context) => context.windowsOptions?.hostProcess);
  return violation('hostProcess', say(who, 'must not set securityContext.windowsOptions.hostProcess=true'));
};
