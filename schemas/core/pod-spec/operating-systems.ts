// What only Windows has, and what only Linux has.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  PodSpec,
  WindowsSecurityContextOptions,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsSubdomain } from '../../../runtime/meta/names.js';
import { checkText } from '../../common/checks.js';
import { containersOf } from './containers-of.js';
import { errorIf, forbidFields } from './rules.js';

const MAX_DOMAIN_BYTES = 256;
const MAX_USER_BYTES = 104;
const MAX_CREDENTIAL_KIB = 64;
const NET_BIOS = /^[^\\/:*?"<>|.][^\\/:*?"<>|]{0,14}$/u;
const DOMAIN_LABEL = /^[a-z\d]([-a-z\d]{0,61}[a-z\d])?$/i;

const LINUX_ONLY = [
  'appArmorProfile',
  'seLinuxOptions',
  'seccompProfile',
  'runAsUser',
  'runAsGroup',
] as const;
const LINUX_ONLY_IN_POD = [
  ...LINUX_ONLY,
  'fsGroup',
  'fsGroupChangePolicy',
  'sysctls',
  'supplementalGroups',
  'supplementalGroupsPolicy',
  'seLinuxChangePolicy',
] as const;
const LINUX_ONLY_IN_CONTAINER = [
  ...LINUX_ONLY,
  'capabilities',
  'readOnlyRootFilesystem',
  'privileged',
  'allowPrivilegeEscalation',
  'procMount',
] as const;

function domainComplaints(domain: string): string[] {
  const isWellFormed = NET_BIOS.test(domain) || domain.split('.').every((label) => DOMAIN_LABEL.test(label));
  return [
    Buffer.byteLength(domain) >= MAX_DOMAIN_BYTES && `length must be under ${MAX_DOMAIN_BYTES} characters`,
    !isWellFormed && "doesn't match the NetBios nor the DNS format",
  ].flatMap((why) => (why ? [`runAsUserName's Domain ${why}`] : []));
}

function userComplaints(user: string): string[] {
  return [
    !user && 'cannot be empty',
    Buffer.byteLength(user) > MAX_USER_BYTES && `length must not be longer than ${MAX_USER_BYTES} characters`,
    /^[. ]+$/.test(user) && 'cannot contain only periods or spaces',
    /["/\\:;|=,+*?<>@[\]]/.test(user) && 'cannot contain the following characters: "/\\:;|=,+*?<>@[]',
  ].flatMap((why) => (why ? [`runAsUserName's User ${why}`] : []));
}

/** `USER` or `DOMAIN\USER`. */
function accountComplaints(account: string): string[] {
  if (!account) return ['runAsUserName cannot be an empty string'];
  if (/[^ -~\u0080-\uffff]/.test(account)) return ['runAsUserName cannot contain control characters'];
  const [first = '', second, third] = account.split('\\', 3);
  if (third !== undefined) return ['runAsUserName cannot contain more than one backslash'];
  return second === undefined
    ? userComplaints(first)
    : [...domainComplaints(first), ...userComplaints(second)];
}

function credentialComplaints(text: string): string[] {
  if (!text) return ['gmsaCredentialSpec cannot be an empty string'];
  return Buffer.byteLength(text) > MAX_CREDENTIAL_KIB * 1024
    ? [`gmsaCredentialSpec size must be under ${MAX_CREDENTIAL_KIB} KiB`]
    : [];
}

export function validateWindowsOptions(
  options: WindowsSecurityContextOptions | undefined,
  path: string,
): FieldError[] {
  if (!options) return [];
  return [
    ...checkText(`${path}.gmsaCredentialSpecName`, options.gmsaCredentialSpecName, dnsSubdomain),
    ...checkText(`${path}.gmsaCredentialSpec`, options.gmsaCredentialSpec, credentialComplaints),
    ...checkText(`${path}.runAsUserName`, options.runAsUserName, accountComplaints),
  ];
}

/** Either every container is a process of a Windows host, or none is. */
export function validateHostProcesses(spec: PodSpec, path: string, allowPrivileged: boolean): FieldError[] {
  const ofPod = spec.securityContext?.windowsOptions?.hostProcess;
  const choices = containersOf(spec, path).map(([{ securityContext }, at]) => ({
    at,
    chosen: securityContext?.windowsOptions?.hostProcess ?? ofPod,
  }));
  const errors = choices
    .filter(({ chosen }) => chosen !== (ofPod ?? chosen))
    .map(({ at, chosen }) =>
      field.invalid(
        `${at}.securityContext.windowsOptions.hostProcess`,
        chosen,
        `pod hostProcess value must be identical if both are specified, was ${ofPod}`,
      ),
    );
  if (!choices.some(({ chosen }) => chosen)) return errors;
  return errors.concat(
    errorIf(
      choices.some(({ chosen }) => !chosen),
      () =>
        field.invalid(
          path,
          '',
          'If pod contains any hostProcess containers then all containers must be HostProcess containers',
        ),
    ),
    errorIf(!spec.hostNetwork, () =>
      field.invalid(
        `${path}.hostNetwork`,
        false,
        'hostNetwork must be true if pod contains any hostProcess containers',
      ),
    ),
    errorIf(!allowPrivileged, () =>
      field.forbidden(path, 'hostProcess containers are disallowed by cluster policy'),
    ),
  );
}

function validateLinux(spec: PodSpec, path: string): FieldError[] {
  return [[spec, path] as const, ...containersOf(spec, path)].flatMap(([{ securityContext }, at]) =>
    errorIf(securityContext?.windowsOptions, () =>
      field.forbidden(
        `${at}.securityContext.windowsOptions`,
        'windows options cannot be set for a linux pod',
      ),
    ),
  );
}

function validateWindows(spec: PodSpec, path: string): FieldError[] {
  const why = 'cannot be set for a windows pod';
  return [
    ...forbidFields(spec, ['hostUsers', 'hostPID', 'hostIPC', 'shareProcessNamespace'], path, why),
    ...forbidFields(spec.securityContext, LINUX_ONLY_IN_POD, `${path}.securityContext`, why),
    ...containersOf(spec, path).flatMap(([{ securityContext }, at]) =>
      forbidFields(securityContext, LINUX_ONLY_IN_CONTAINER, `${at}.securityContext`, why),
    ),
  ];
}

export function validateOperatingSystem(spec: PodSpec, path: string): FieldError[] {
  if (!spec.os) return [];
  const { name } = spec.os;
  if (name === 'linux') return validateLinux(spec, path);
  if (name === 'windows') return validateWindows(spec, path);
  return [
    name ? field.notSupported(`${path}.os`, name, ['linux', 'windows']) : field.required(`${path}.os.name`),
  ];
}
