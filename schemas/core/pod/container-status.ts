// What a kubelet may report about each container.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  Container,
  ContainerStatus,
  PodSpec,
  PodStatus,
  ResourceStatus,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { checkBetween, checkEach, checkOneOf } from '../../common/checks.js';
import { lastingContainersOf } from './resources.js';

export const STATUS_LISTS = [
  'containerStatuses',
  'initContainerStatuses',
  'ephemeralContainerStatuses',
] as const;

const MAX_ID = 2 ** 31 - 1;
const MAX_MESSAGE_BYTES = 1024;

function restartsAfter(exitCode: number, container: Container | undefined, spec: PodSpec): boolean {
  const ruled = container?.restartPolicyRules?.some(
    ({ exitCodes }) =>
      exitCodes && (exitCodes.values ?? []).includes(exitCode) === (exitCodes.operator === 'In'),
  );
  const policy = container?.restartPolicy ?? spec.restartPolicy;
  return ruled || policy === 'Always' || (policy === 'OnFailure' && exitCode !== 0);
}

const restartsAsWhole = (spec: PodSpec) =>
  lastingContainersOf(spec).some(({ restartPolicyRules }) =>
    restartPolicyRules?.some(({ action }) => action === 'RestartAllContainers'),
  );

function validateUser({ user }: ContainerStatus, at: string, { os }: PodSpec): FieldError[] {
  if (!user?.linux) return [];
  const path = `${at}.user.linux`;
  if (os?.name === 'windows') return [field.forbidden(path, 'cannot be set for a windows pod')];
  const { uid, gid, supplementalGroups } = user.linux;
  const checkId = (id: number | bigint, place: string) => checkBetween(place, id, 0, MAX_ID);
  return [
    ...checkId(uid, `${path}.uid`),
    ...checkId(gid, `${path}.gid`),
    ...checkEach(`${path}.supplementalGroups`, supplementalGroups, checkId),
  ];
}

function validateAllocatedName(name: string, path: string, { resources = {} }: Container): FieldError[] {
  const claims = resources.claims?.map(
    (claim) => `claim:${claim.name}${claim.request ? `/${claim.request}` : ''}`,
  );
  if (Object.hasOwn(resources.requests ?? {}, name) || claims?.includes(name)) return [];
  const what = name.startsWith('claim:')
    ? "claims in a format 'claim:<claimName>/<request>' or 'claim:<claimName>' if request is empty"
    : 'requests';
  return [field.invalid(path, name, `must match one of the container's resource ${what}`)];
}

function validateAllocated(
  { name, resources }: ResourceStatus,
  path: string,
  container?: Container,
): FieldError[] {
  const seen = new Set<string>();
  return [
    ...(container ? validateAllocatedName(name, `${path}.name`, container) : []),
    ...checkEach(`${path}.resources`, resources, ({ resourceID, health = '', message = '' }, at) => {
      const errors = checkOneOf(`${at}.health`, health, ['Healthy', 'Unhealthy', 'Unknown']);
      if (Buffer.byteLength(message) > MAX_MESSAGE_BYTES)
        errors.push(field.tooLong(`${at}.message`, MAX_MESSAGE_BYTES));
      if (seen.has(resourceID)) errors.push(field.duplicate(`${at}.resourceID`, resourceID));
      seen.add(resourceID);
      return errors;
    }),
  ];
}

export function validateContainerStatuses(status: PodStatus, old: PodStatus, spec: PodSpec): FieldError[] {
  const containers = new Map(lastingContainersOf(spec).map((container) => [container.name, container]));
  const allMayRestart = restartsAsWhole(spec);
  return STATUS_LISTS.flatMap((list) => {
    const ephemeral = list === 'ephemeralContainerStatuses';
    const ended = new Map(old[list]?.map(({ name, state }) => [name, state?.terminated]));
    return checkEach(`status.${list}`, status[list], (reported, at) => {
      const { name, state, allocatedResourcesStatus: allocated } = reported;
      const [container, end] = [containers.get(name), ended.get(name)];
      const errors = validateUser(reported, at, spec);
      if (
        end &&
        !state?.terminated &&
        (ephemeral || !(allMayRestart || restartsAfter(end.exitCode, container, spec)))
      )
        errors.push(field.forbidden(`${at}.state`, 'may not be transitioned to non-terminated state'));
      const path = `${at}.allocatedResourcesStatus`;
      if (ephemeral && allocated)
        return [...errors, field.forbidden(path, 'must not be specified in container status')];
      return [
        ...errors,
        ...checkEach(path, allocated, (each, place) => validateAllocated(each, place, container)),
      ];
    });
  });
}
