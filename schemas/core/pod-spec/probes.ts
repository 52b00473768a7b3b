// Probes and lifecycle hooks, and the handlers that both run.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  Container,
  HTTPGetAction,
  LifecycleHandler,
  Probe,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { checkPortNumber, checkPortNumberOrName } from '../../common/addresses.js';
import { checkNonNegative, checkOneOf, checkText } from '../../common/checks.js';
import { errorIf } from './rules.js';

type Handler = Probe & LifecycleHandler;
type Seconds = number | bigint;

export const PROBES = ['livenessProbe', 'readinessProbe', 'startupProbe'] as const;
const ACTIONS = ['exec', 'httpGet', 'tcpSocket', 'grpc', 'sleep'] as const;
const COUNTS = [
  'initialDelaySeconds',
  'timeoutSeconds',
  'periodSeconds',
  'successThreshold',
  'failureThreshold',
] as const;
const HEADER_FORM =
  "a valid HTTP header must consist of alphanumeric characters or '-' (e.g. 'X-Header-Name', regex used for validation is '[-A-Za-z0-9]+')";

const headerName = (name: string) => (/^[-A-Za-z0-9]+$/.test(name) ? [] : [HEADER_FORM]);

function validateRequest({ port, scheme, httpHeaders = [] }: HTTPGetAction, path: string): FieldError[] {
  return [
    ...checkPortNumberOrName(`${path}.port`, port),
    ...checkOneOf(`${path}.scheme`, scheme, ['HTTP', 'HTTPS']),
    ...httpHeaders.flatMap(({ name }) => checkText(`${path}.httpHeaders`, name, headerName)),
  ];
}

/** Checks the first action that is set. */
function validateAction(
  { exec, httpGet, tcpSocket, grpc, sleep }: Handler,
  path: string,
  grace: Seconds,
): FieldError[] {
  if (exec) return errorIf(!exec.command, () => field.required(`${path}.exec.command`));
  if (httpGet) return validateRequest(httpGet, `${path}.httpGet`);
  if (tcpSocket) return checkPortNumberOrName(`${path}.tcpSocket.port`, tcpSocket.port);
  if (grpc) return checkPortNumber(`${path}.grpc.port`, grpc.port);
  if (!sleep) return [field.required(path, 'must specify a handler type')];
  return errorIf(sleep.seconds < 0 || sleep.seconds > grace, () =>
    field.invalid(
      `${path}.sleep`,
      sleep.seconds,
      `must be non-negative and less than terminationGracePeriodSeconds (${grace})`,
    ),
  );
}

function validateHandler(handler: Handler | undefined, path: string, grace: Seconds): FieldError[] {
  if (!handler) return [];
  const surplus = ACTIONS.filter((name) => handler[name]).slice(1);
  return [
    ...validateAction(handler, path, grace),
    ...surplus.map((name) => field.forbidden(`${path}.${name}`, 'may not specify more than 1 handler type')),
  ];
}

function validateProbe(probe: Probe | undefined, path: string, isReadiness: boolean): FieldError[] {
  if (!probe) return [];
  const { terminationGracePeriodSeconds: grace, successThreshold } = probe;
  const graceAt = `${path}.terminationGracePeriodSeconds`;
  return [
    ...validateHandler(probe, path, 0),
    ...COUNTS.flatMap((name) => checkNonNegative(`${path}.${name}`, probe[name])),
    ...errorIf(grace !== undefined && grace <= 0, () =>
      field.invalid(graceAt, grace, 'must be greater than 0'),
    ),
    ...errorIf(isReadiness && grace !== undefined, () =>
      field.invalid(graceAt, grace, 'must not be set for readinessProbes'),
    ),
    ...errorIf(!isReadiness && successThreshold !== 1, () =>
      field.invalid(`${path}.successThreshold`, successThreshold, 'must be 1'),
    ),
  ];
}

/** `grace` is the Pod's grace period, which a hook may not sleep beyond. */
export function validateHooksAndProbes(container: Container, path: string, grace: Seconds = 0): FieldError[] {
  return [
    ...validateHandler(container.lifecycle?.postStart, `${path}.lifecycle.postStart`, grace),
    ...validateHandler(container.lifecycle?.preStop, `${path}.lifecycle.preStop`, grace),
    ...PROBES.flatMap((name) => validateProbe(container[name], `${path}.${name}`, name === 'readinessProbe')),
  ];
}
