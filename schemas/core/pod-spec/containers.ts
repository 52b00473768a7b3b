// The three lists of containers, and what each asks beyond the rules that all share.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  Container,
  EphemeralContainer,
  PodSpec,
  Volume,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel } from '../../../runtime/meta/names.js';
import { checkEach, checkOneOf, checkRequired } from '../../common/checks.js';
import { validateEnvironment } from './env.js';
import { validateDevices, validateMounts } from './mounts.js';
import { validateHostPorts, validatePorts } from './ports.js';
import { PROBES, validateHooksAndProbes } from './probes.js';
import { validateResources } from './resources.js';
import { validateOneOffResize, validateResizePolicy, validateRestartPolicy } from './restarts.js';
import { errorIf, forbidFields, isRepeat } from './rules.js';
import { validateContainerSecurity } from './security.js';

/** What a container's checks need to know of its Pod. */
interface Surroundings {
  readonly spec: PodSpec;
  readonly volumes: ReadonlyMap<string, Volume>;
  readonly claims: ReadonlySet<string>;
  readonly allowPrivileged: boolean;
}

const NOT_EPHEMERAL = 'cannot be set for an Ephemeral Container';
const NOT_INIT = 'may not be set for init containers without restartPolicy=Always';

function validateCommon(
  container: Container,
  path: string,
  { spec, volumes, claims, allowPrivileged }: Surroundings,
): FieldError[] {
  return [
    ...checkRequired(`${path}.name`, container.name, dnsLabel),
    ...checkRequired(`${path}.image`, container.image),
    ...checkOneOf(`${path}.terminationMessagePolicy`, container.terminationMessagePolicy, [
      'File',
      'FallbackToLogsOnError',
    ]),
    ...validatePorts(container, path),
    ...validateEnvironment(container, path),
    ...validateMounts(container, path, volumes),
    ...validateDevices(container, path, volumes),
    ...checkOneOf(`${path}.imagePullPolicy`, container.imagePullPolicy, ['Always', 'IfNotPresent', 'Never']),
    ...validateResources(container.resources, `${path}.resources`, claims),
    ...validateResizePolicy(container, path, spec.restartPolicy),
    ...validateContainerSecurity(container.securityContext, `${path}.securityContext`, spec, allowPrivileged),
  ];
}

function validateInit(
  container: Container,
  path: string,
  { terminationGracePeriodSeconds }: PodSpec,
): FieldError[] {
  if (container.restartPolicy === 'Always')
    return validateHooksAndProbes(container, path, terminationGracePeriodSeconds);
  return [
    ...forbidFields(container, ['lifecycle', ...PROBES], path, NOT_INIT),
    ...validateOneOffResize(container, path),
  ];
}

function validateEphemeral(
  container: EphemeralContainer,
  path: string,
  targets: ReadonlySet<string>,
): FieldError[] {
  const { targetContainerName: target, resources = {} } = container;
  return [
    ...errorIf(target && !targets.has(target), () => field.notFound(`${path}.targetContainerName`, target)),
    ...forbidFields(container, ['ports'], path, NOT_EPHEMERAL),
    ...errorIf(Object.keys(resources).length > 0, () => field.forbidden(`${path}.resources`, NOT_EPHEMERAL)),
    ...forbidFields(
      container,
      ['resizePolicy', 'restartPolicy', 'restartPolicyRules', ...PROBES, 'lifecycle'],
      path,
      NOT_EPHEMERAL,
    ),
    ...checkEach(`${path}.volumeMounts`, container.volumeMounts, (mount, at) =>
      forbidFields(mount, ['subPath', 'subPathExpr'], at, NOT_EPHEMERAL),
    ),
  ];
}

export function validateContainers(path: string, surroundings: Surroundings): FieldError[] {
  const { spec } = surroundings;
  const [names, hostPorts] = [new Set<string>(), new Set<string>()];
  const claimName = ({ name }: Container, at: string) =>
    errorIf(isRepeat(names, name), () => field.duplicate(`${at}.name`, name));
  const errors = [
    ...errorIf(!spec.containers?.length, () => field.required(`${path}.containers`)),
    ...checkEach(`${path}.containers`, spec.containers, (container, at) => [
      ...validateCommon(container, at, surroundings),
      ...claimName(container, at),
      ...validateHooksAndProbes(container, at, spec.terminationGracePeriodSeconds),
      ...validateRestartPolicy(container, at),
    ]),
    ...checkEach(`${path}.containers`, spec.containers, (container, at) =>
      validateHostPorts(container, at, hostPorts),
    ),
    ...checkEach(`${path}.initContainers`, spec.initContainers, (container, at) => [
      ...validateCommon(container, at, surroundings),
      ...validateRestartPolicy(container, at),
      ...(container.name ? claimName(container, at) : []),
      ...validateHostPorts(container, at),
      ...validateInit(container, at, spec),
    ]),
  ];
  if (!spec.ephemeralContainers) return errors;
  const targets = new Set(names);
  return errors.concat(
    checkEach(`${path}.ephemeralContainers`, spec.ephemeralContainers, (container, at) => [
      ...validateCommon(container, at, surroundings),
      ...claimName(container, at),
      ...validateEphemeral(container, at, targets),
    ]),
  );
}
