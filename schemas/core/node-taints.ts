// What keeps pods off a node: its taints, and the annotations that came before them.
import { field, StatusError, type FieldError } from 'kindsmith/hooks';
import { parseJson } from '../../runtime/codecs/json.js';
import { labelValue, qualifiedName } from '../../runtime/meta/names.js';
import { isObject, type Json } from '../../runtime/values/json.js';
import { getPath } from '../../runtime/values/path.js';
import { checkEach, checkOneOf, checkText } from '../common/checks.js';

type Taint = { key: string; value?: string; effect: string; timeAdded?: string };

const EFFECTS = ['NoSchedule', 'PreferNoSchedule', 'NoExecute'];
const TAINTS = 'scheduler.alpha.kubernetes.io/taints';
const AVOID_PODS = 'scheduler.alpha.kubernetes.io/preferAvoidPods';

export function validateTaints(taints: readonly Taint[] | undefined, path: string): FieldError[] {
  const seen = new Set<string>();
  return checkEach(path, taints, ({ key, value = '', effect, timeAdded = null }, at) => {
    const errors = [
      ...checkText(`${at}.key`, key, qualifiedName),
      ...checkText(`${at}.value`, value, labelValue),
      ...(effect ? checkOneOf(`${at}.effect`, effect, EFFECTS) : [field.required(`${at}.effect`)]),
    ];
    const identity = `${effect} ${key}`;
    if (seen.has(identity)) {
      const shown = { Key: key, Value: value, Effect: effect, TimeAdded: timeAdded };
      errors.push(field.duplicate(at, shown, 'taints must be unique by key and effect pair'));
    }
    seen.add(identity);
    return errors;
  });
}

function validateListedTaints(list: Json, path: string): FieldError[] {
  if (list !== null && !Array.isArray(list))
    return [field.invalid('metadata.annotations', TAINTS, 'must be a JSON list')];
  const taints = list?.map((item) => {
    const text = (name: string) => String(getPath(item, [name]) ?? '');
    return { key: text('key'), value: text('value'), effect: text('effect') };
  });
  return validateTaints(taints, path);
}

function validateAvoidedPods(value: Json, path: string): FieldError[] {
  const entries = getPath(value, ['preferAvoidPods']);
  return checkEach(path, Array.isArray(entries) ? entries : [], (entry, at) => {
    const owner = getPath(entry, ['podSignature', 'podController']);
    if (!isObject(owner)) return [field.required(`${at}.PodSignature`)];
    return owner.controller === true
      ? []
      : [field.invalid(`${at}.PodSignature.PodController.Controller`, false, 'must point to a controller')];
  });
}

/** Each holds JSON. The second item is where Kubernetes reports text that is none. */
const ANNOTATIONS = [
  [TAINTS, 'metadata.annotations', validateListedTaints],
  [AVOID_PODS, 'metadata.annotations.AvoidPods', validateAvoidedPods],
] as const;

export function validateSchedulerAnnotations(annotations: Record<string, string> = {}): FieldError[] {
  return ANNOTATIONS.flatMap(([key, malformedAt, check]) => {
    const text = annotations[key];
    try {
      return text ? check(parseJson(text), `metadata.annotations.${key}`) : [];
    } catch (error) {
      return [field.invalid(malformedAt, key, StatusError.from(error).message)];
    }
  });
}
