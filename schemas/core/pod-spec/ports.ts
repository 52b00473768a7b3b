import { field, type FieldError } from 'kindsmith/hooks';
import type {
  Container,
  ContainerPort,
  PodSpec,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { checkPortName, checkPortNumber } from '../../common/addresses.js';
import { checkEach, checkOneOf } from '../../common/checks.js';
import { containersOf } from './containers-of.js';
import { errorIf, isRepeat } from './rules.js';

/** Each port is compared with this many earlier ones of its number at most, so that the work stays linear. */
const MAX_COMPARED = 16;

export function validatePorts({ ports }: Container, path: string): FieldError[] {
  const names = new Set<string>();
  return checkEach(`${path}.ports`, ports, ({ name, containerPort, hostPort, protocol }, at) => {
    const errors = checkPortName(`${at}.name`, name);
    if (name && errors.length === 0 && isRepeat(names, name))
      errors.push(field.duplicate(`${at}.name`, name));
    return errors.concat(
      containerPort
        ? checkPortNumber(`${at}.containerPort`, containerPort)
        : field.required(`${at}.containerPort`),
      checkPortNumber(`${at}.hostPort`, hostPort),
      checkOneOf(`${at}.protocol`, protocol, ['SCTP', 'TCP', 'UDP']),
    );
  });
}

/** `taken` holds the host ports of the containers that run at the same time, and gains these. */
export function validateHostPorts(
  { ports }: Container,
  path: string,
  taken = new Set<string>(),
): FieldError[] {
  return checkEach(`${path}.ports`, ports, ({ protocol, hostIP = '', hostPort }, at) => {
    const address = `${protocol}/${hostIP}/${hostPort}`;
    return errorIf(hostPort && isRepeat(taken, address), () => field.duplicate(`${at}.hostPort`, address));
  });
}

/** A template may leave the host port out, as its Pods get it by default. */
export function validateHostNetworkPorts(
  { hostNetwork, containers }: PodSpec,
  path: string,
  isPod: boolean,
): FieldError[] {
  if (!hostNetwork) return [];
  return checkEach(`${path}.containers`, containers, ({ ports }, at) =>
    checkEach(`${at}.ports`, ports, ({ hostPort = 0, containerPort }, place) =>
      errorIf(hostPort !== containerPort && (isPod || hostPort), () =>
        field.invalid(`${place}.hostPort`, hostPort, 'must match `containerPort` when `hostNetwork` is true'),
      ),
    ),
  );
}

function clashOf(a: ContainerPort, b: ContainerPort): string | undefined {
  if (a.hostPort === b.hostPort && a.hostIP === b.hostIP) return 'duplicate';
  if (!a.hostPort || !b.hostPort) return 'overlapping';
  return a.hostPort === b.hostPort && !(a.hostIP && b.hostIP) ? 'dangerously ambiguous' : undefined;
}

export function portWarnings(spec: PodSpec, path: string): string[] {
  const byNumber = new Map<string, [ContainerPort, string][]>();
  const byName = new Map<string, string>();
  const [ofNumbers, ofNames]: [string[], string[]] = [[], []];
  for (const [{ ports = [] }, containerPath] of containersOf(spec, path)) {
    for (const [index, port] of ports.entries()) {
      const { name = '', containerPort, protocol, hostIP, hostPort } = port;
      const [at, key] = [`${containerPath}.ports[${index}]`, `${containerPort}/${protocol}`];
      if (hostIP && !hostPort)
        ofNumbers.push(
          `${at}: hostIP set without hostPort: {Name:${name} HostPort:0 ContainerPort:${containerPort} Protocol:${protocol} HostIP:${hostIP}}`,
        );
      const earlier = byNumber.get(key) ?? [];
      for (const [other, otherAt] of earlier) {
        const clash = clashOf(port, other);
        if (clash) ofNumbers.push(`${at}: ${clash} port definition with ${otherAt}`);
      }
      if (earlier.length < MAX_COMPARED) byNumber.set(key, [...earlier, [port, at]]);
      const first = byName.get(name);
      if (first)
        ofNames.push(
          `${at}: duplicate port name "${name}" with ${first}, services and probes that select ports by name will use ${first}`,
        );
      else if (name) byName.set(name, at);
    }
  }
  return [...ofNumbers, ...ofNames];
}
