// The security contexts of Pods and containers, and the namespaces that they share with the host.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  AppArmorProfile,
  PodSecurityContext,
  PodSpec,
  SeccompProfile,
  SecurityContext,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { checkBetween, checkEach, checkOneOf, checkText } from '../../common/checks.js';
import { descendingPath } from '../volumes/rules.js';
import { containersOf } from './containers-of.js';
import { validateWindowsOptions } from './operating-systems.js';
import { errorIf, forbidFields, isRepeat } from './rules.js';

export const PROFILE_TYPES = ['Localhost', 'RuntimeDefault', 'Unconfined'];
const MAX_ID = 2 ** 31 - 1;
const MAX_PROFILE_BYTES = 4095;
const MAX_SYSCTL_LENGTH = 253;
const SYSCTL_FORM = `must have at most ${MAX_SYSCTL_LENGTH} characters and match regex ^([a-z0-9]([-_a-z0-9]*[a-z0-9])?[\\./])*[a-z0-9]([-_a-z0-9]*[a-z0-9])?$`;
const NETWORK_SYSCTL = /^net[./]/;
const IPC_SYSCTL =
  /^(kernel[./](sem|msg(max|mnb|mni|_next_id)?|shm(all|max|mni|_rmid_forced|_next_id)?)$|fs[./]mqueue[./])/;

const checkId = (path: string, id: number | bigint | undefined) => checkBetween(path, id, 0, MAX_ID);

function validateProfileType(type: string, path: string, name: string): FieldError[] {
  return type
    ? checkOneOf(`${path}.type`, type, PROFILE_TYPES)
    : [field.required(`${path}.type`, `type is required when ${name} is set`)];
}

function validateSeccomp(profile: SeccompProfile | undefined, path: string): FieldError[] {
  if (!profile) return [];
  const { type, localhostProfile: file } = profile;
  const at = `${path}.localhostProfile`;
  if (type === 'Localhost')
    return file === undefined
      ? [field.required(at, 'must be set when seccomp type is Localhost')]
      : checkText(at, file, descendingPath);
  return [
    ...validateProfileType(type, path, 'seccompProfile'),
    ...errorIf(file !== undefined, () =>
      field.invalid(
        at,
        { Type: type, LocalhostProfile: file },
        'can only be set when seccomp type is Localhost',
      ),
    ),
  ];
}

function validateAppArmor(profile: AppArmorProfile | undefined, path: string): FieldError[] {
  if (!profile) return [];
  const { type, localhostProfile: name } = profile;
  const at = `${path}.localhostProfile`;
  if (!PROFILE_TYPES.includes(type)) return validateProfileType(type, path, 'appArmorProfile');
  if (type !== 'Localhost')
    return checkText(at, name, () => ['can only be set when AppArmor type is Localhost']);
  if (!name) return [field.required(at, 'must be set when AppArmor type is Localhost')];
  return [
    ...errorIf(name !== name.trim(), () => field.invalid(at, name, 'must not be padded with whitespace')),
    ...errorIf(Buffer.byteLength(name) > MAX_PROFILE_BYTES, () => field.tooLong(at, MAX_PROFILE_BYTES)),
  ];
}

function validateEscalation(context: SecurityContext, path: string): FieldError[] {
  if (context.allowPrivilegeEscalation !== false) return [];
  const refusal = (what: string) => () =>
    field.invalid(path, context, `cannot set \`allowPrivilegeEscalation\` to false and ${what}`);
  return [
    ...errorIf(context.privileged, refusal('`privileged` to true')),
    ...errorIf(
      context.capabilities?.add?.includes('CAP_SYS_ADMIN'),
      refusal('`capabilities.Add` CAP_SYS_ADMIN'),
    ),
  ];
}

export function validateContainerSecurity(
  context: SecurityContext | undefined,
  path: string,
  { hostUsers = true }: PodSpec,
  allowPrivileged: boolean,
): FieldError[] {
  if (!context) return [];
  return [
    ...errorIf(context.privileged && !allowPrivileged, () =>
      field.forbidden(`${path}.privileged`, 'disallowed by cluster policy'),
    ),
    ...checkId(`${path}.runAsUser`, context.runAsUser),
    ...checkId(`${path}.runAsGroup`, context.runAsGroup),
    ...checkOneOf(`${path}.procMount`, context.procMount, ['Default', 'Unmasked']),
    ...errorIf(hostUsers && context.procMount === 'Unmasked', () =>
      field.invalid(`${path}.procMount`, 'Unmasked', '`hostUsers` must be false to use `Unmasked`'),
    ),
    ...validateSeccomp(context.seccompProfile, `${path}.seccompProfile`),
    ...validateEscalation(context, path),
    ...validateWindowsOptions(context.windowsOptions, `${path}.windowsOptions`),
    ...validateAppArmor(context.appArmorProfile, `${path}.appArmorProfile`),
  ];
}

function isSysctlName(name: string): boolean {
  return (
    name.length <= MAX_SYSCTL_LENGTH &&
    name.split(/[./]/).every((part) => /^[a-z\d]([-_a-z\d]*[a-z\d])?$/.test(part))
  );
}

function validateSysctls(
  { sysctls }: PodSecurityContext,
  path: string,
  { hostNetwork, hostIPC }: PodSpec,
): FieldError[] {
  const names = new Set<string>();
  return checkEach(path, sysctls, ({ name }, place) => {
    const at = `${place}.name`;
    if (!name) return [field.required(at)];
    const shared = (flag: string) => () =>
      field.invalid(at, name, `may not be specified when '${flag}' is true`);
    return [
      ...(isSysctlName(name)
        ? errorIf(isRepeat(names, name), () => field.duplicate(at, name))
        : [field.invalid(at, name, SYSCTL_FORM)]),
      ...errorIf(hostNetwork && NETWORK_SYSCTL.test(name), shared('hostNetwork')),
      ...errorIf(hostIPC && IPC_SYSCTL.test(name), shared('hostIPC')),
    ];
  });
}

export function validatePodSecurity(spec: PodSpec, path: string): FieldError[] {
  const { securityContext: context = {} } = spec;
  return [
    ...checkId(`${path}.fsGroup`, context.fsGroup),
    ...checkId(`${path}.runAsUser`, context.runAsUser),
    ...checkId(`${path}.runAsGroup`, context.runAsGroup),
    ...checkEach(`${path}.supplementalGroups`, context.supplementalGroups, (id, at) => checkId(at, id)),
    ...errorIf(spec.shareProcessNamespace && spec.hostPID, () =>
      field.invalid(
        `${path}.shareProcessNamespace`,
        true,
        'ShareProcessNamespace and HostPID cannot both be enabled',
      ),
    ),
    ...validateSysctls(context, `${path}.sysctls`, spec),
    ...checkOneOf(`${path}.fsGroupChangePolicy`, context.fsGroupChangePolicy, ['Always', 'OnRootMismatch']),
    ...validateSeccomp(context.seccompProfile, `${path}.seccompProfile`),
    ...validateWindowsOptions(context.windowsOptions, `${path}.windowsOptions`),
    ...validateAppArmor(context.appArmorProfile, `${path}.appArmorProfile`),
    ...checkOneOf(`${path}.supplementalGroupsPolicy`, context.supplementalGroupsPolicy, ['Merge', 'Strict']),
    ...checkOneOf(`${path}.seLinuxChangePolicy`, context.seLinuxChangePolicy, ['Recursive']),
  ];
}

/** A Pod with users of its own shares no other namespace with the host, and has no devices. */
export function validateUserNamespace(spec: PodSpec, path: string): FieldError[] {
  if (spec.hostUsers !== false) return [];
  const why = 'when `hostUsers` is false';
  // Kubernetes spells two of these paths with a capital.
  const shared = { hostNetwork: spec.hostNetwork, HostPID: spec.hostPID, HostIPC: spec.hostIPC };
  return [
    ...forbidFields(shared, ['hostNetwork', 'HostPID', 'HostIPC'], path, why),
    ...containersOf(spec, path).flatMap(([container, at]) =>
      forbidFields(container, ['volumeDevices'], at, why),
    ),
  ];
}
