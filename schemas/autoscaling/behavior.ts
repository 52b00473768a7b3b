// How fast an autoscaler may scale in each direction.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  HorizontalPodAutoscalerBehavior as Behavior,
  HPAScalingRules,
} from '../../generated/definitions/io.k8s.api.autoscaling.v2/types.js';
import { parseQuantity } from '../../runtime/values/quantity.js';
import { checkEach, checkOneOf } from '../common/checks.js';

const MAX_WINDOW_SECONDS = 3600;
const MAX_PERIOD_SECONDS = 1800;

const policy = (type: string, value: number) => ({ type, value, periodSeconds: 15 });

/** The window for scaling down is left to the controller's own setting. */
export function defaultBehavior(behavior: Behavior): void {
  const up = (behavior.scaleUp ??= {});
  up.stabilizationWindowSeconds ??= 0;
  up.selectPolicy ??= 'Max';
  up.policies ??= [policy('Pods', 4), policy('Percent', 100)];
  const down = (behavior.scaleDown ??= {});
  down.selectPolicy ??= 'Max';
  down.policies ??= [policy('Percent', 100)];
}

function checkRange(path: string, value: number, least: 0 | 1, most = Infinity): FieldError[] {
  if (value < least)
    return [field.invalid(path, value, `must be greater than ${least ? '' : 'or equal to '}zero`)];
  return value > most ? [field.invalid(path, value, `must be less than or equal to ${most}`)] : [];
}

function validateRules(rules: HPAScalingRules, path: string): FieldError[] {
  const { stabilizationWindowSeconds: window = 0, selectPolicy, policies, tolerance = 0 } = rules;
  const errors = [
    ...checkRange(`${path}.stabilizationWindowSeconds`, window, 0, MAX_WINDOW_SECONDS),
    ...checkOneOf(`${path}.selectPolicy`, selectPolicy, ['Disabled', 'Max', 'Min']),
    ...checkEach(`${path}.policies`, policies, ({ type, value, periodSeconds }, at) => [
      ...checkOneOf(`${at}.type`, type, ['Percent', 'Pods']),
      ...checkRange(`${at}.value`, value, 1),
      ...checkRange(`${at}.periodSeconds`, periodSeconds, 1, MAX_PERIOD_SECONDS),
    ]),
  ];
  if (!policies?.length) errors.push(field.required(`${path}.policies`, 'must specify at least one Policy'));
  if (parseQuantity(String(tolerance)).digits < 0n)
    errors.push(field.invalid(`${path}.tolerance`, tolerance, 'must be greater than or equal to 0'));
  return errors;
}

export function validateBehavior(behavior: Behavior = {}): FieldError[] {
  return Object.entries(behavior).flatMap(([way, rules]) => validateRules(rules, `spec.behavior.${way}`));
}
