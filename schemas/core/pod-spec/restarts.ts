// When a container is restarted: after it exits, and when it is resized.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  Container,
  ContainerRestartRule,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { checkEach, checkOneOf } from '../../common/checks.js';
import { checkRequiredChoice, errorIf, isRepeat } from './rules.js';

const MAX_RULES = 20;
const MAX_EXIT_CODES = 255;

function validateRule({ action, exitCodes }: ContainerRestartRule, path: string): FieldError[] {
  const errors = checkOneOf(`${path}.action`, action ?? '', ['Restart', 'RestartAllContainers']);
  const at = `${path}.exitCodes`;
  if (!exitCodes) return [...errors, field.required(at, 'must be specified')];
  const count = exitCodes.values?.length ?? 0;
  return errors.concat(
    checkOneOf(`${at}.operator`, exitCodes.operator ?? '', ['In', 'NotIn']),
    errorIf(count > MAX_EXIT_CODES, () => field.tooMany(`${at}.values`, count, MAX_EXIT_CODES)),
  );
}

export function validateRestartPolicy(
  { restartPolicy, restartPolicyRules: rules = [] }: Container,
  path: string,
): FieldError[] {
  const [policyAt, rulesAt] = [`${path}.restartPolicy`, `${path}.restartPolicyRules`];
  return [
    ...errorIf(restartPolicy === undefined && rules.length > 0, () =>
      field.required(policyAt, 'must specify restartPolicy when restart rules are used'),
    ),
    ...checkOneOf(policyAt, restartPolicy, ['Always', 'Never', 'OnFailure']),
    ...errorIf(rules.length > MAX_RULES, () => field.tooMany(rulesAt, rules.length, MAX_RULES)),
    ...checkEach(rulesAt, rules, validateRule),
  ];
}

export function validateResizePolicy(
  { resizePolicy }: Container,
  path: string,
  podPolicy: string | undefined,
): FieldError[] {
  const list = `${path}.resizePolicy`;
  const names = new Set<string>();
  return checkEach(list, resizePolicy, ({ resourceName, restartPolicy }, at) => [
    ...errorIf(isRepeat(names, resourceName), () => field.duplicate(at, resourceName)),
    ...checkRequiredChoice(list, resourceName, ['cpu', 'memory']),
    ...checkRequiredChoice(list, restartPolicy, ['NotRequired', 'RestartContainer']),
    ...errorIf(podPolicy === 'Never' && restartPolicy !== 'NotRequired', () =>
      field.invalid(list, restartPolicy, "must be 'NotRequired' when pod `restartPolicy` is 'Never'"),
    ),
  ]);
}

/** An init container that is no sidecar runs once, so a resize cannot restart it. */
export function validateOneOffResize({ resizePolicy }: Container, path: string): FieldError[] {
  return checkEach(`${path}.resizePolicy`, resizePolicy, ({ restartPolicy }, at) =>
    errorIf(restartPolicy === 'RestartContainer', () =>
      field.invalid(
        `${at}.restartPolicy`,
        restartPolicy,
        "must not be set to 'RestartContainer' for non-sidecar initContainers",
      ),
    ),
  );
}
