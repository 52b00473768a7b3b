// The annotations that mean something on a Pod. Most are older spellings of fields.
import { field, StatusError, type FieldError } from 'kindsmith/hooks';
import type { PodSpec, SeccompProfile } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { jsonTypeOf, parseJson } from '../../../runtime/codecs/json.js';
import { isObject, type Json } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import { checkText } from '../../common/checks.js';
import { validateTolerations } from '../tolerations.js';
import { descendingPath } from '../volumes/rules.js';
import { containersOf } from './containers-of.js';
import { errorIf } from './rules.js';
import { PROFILE_TYPES } from './security.js';

type Annotations = Record<string, string>;

export const MIRROR = 'kubernetes.io/config.mirror';
const TOLERATIONS = 'scheduler.alpha.kubernetes.io/tolerations';
const DELETION_COST = 'controller.kubernetes.io/pod-deletion-cost';
const POD_SECCOMP = 'seccomp.security.alpha.kubernetes.io/pod';
const SECCOMP = 'container.seccomp.security.alpha.kubernetes.io/';
const APP_ARMOR = 'container.apparmor.security.beta.kubernetes.io/';
const LOCAL = 'localhost/';

/** The type of profile that each value stands for. */
const APP_ARMOR_TYPES = new Map([
  ['unconfined', 'Unconfined'],
  ['runtime/default', 'RuntimeDefault'],
]);
const SECCOMP_TYPES = new Map([...APP_ARMOR_TYPES, ['docker/default', 'RuntimeDefault']]);

const DEFUNCT = Object.entries({
  'scheduler.alpha.kubernetes.io/critical-pod':
    'non-functional in v1.16+; use the "priorityClassName" field instead',
  'security.alpha.kubernetes.io/sysctls': 'non-functional in v1.11+; use the "sysctls" field instead',
  'security.alpha.kubernetes.io/unsafe-sysctls': 'non-functional in v1.11+; use the "sysctls" field instead',
});

function readToleration(item: Json) {
  if (item !== null && !isObject(item))
    throw new SyntaxError(`json: cannot unmarshal ${jsonTypeOf(item)} into Go value of type core.Toleration`);
  const text = (name: string) => {
    const value = item?.[name.toLowerCase()] ?? '';
    if (typeof value === 'string') return value;
    throw new SyntaxError(
      `json: cannot unmarshal ${jsonTypeOf(value)} into Go struct field Toleration.${name} of type string`,
    );
  };
  const seconds = item?.tolerationSeconds;
  return {
    key: text('Key'),
    operator: text('Operator'),
    value: text('Value'),
    effect: text('Effect'),
    tolerationSeconds: typeof seconds === 'number' ? seconds : undefined,
  };
}

function validateTolerationsText(text: string | undefined, path: string): FieldError[] {
  if (!text) return [];
  try {
    const list = parseJson(text) ?? [];
    if (Array.isArray(list)) return validateTolerations(list.map(readToleration), `${path}.${TOLERATIONS}`);
    return [
      field.invalid(
        path,
        TOLERATIONS,
        `json: cannot unmarshal ${jsonTypeOf(list)} into Go value of type []core.Toleration`,
      ),
    ];
  } catch (error) {
    return [
      field.invalid(
        path,
        TOLERATIONS,
        (error instanceof SyntaxError ? error : StatusError.from(error)).message,
      ),
    ];
  }
}

function deletionCost(text: string): string[] {
  return /^(0|-\d+|[1-9]\d*)$/.test(text) && Number(text) === (Number(text) | 0)
    ? []
    : ['must be a 32bit integer'];
}

function validateSeccompValue(value: string, path: string): FieldError[] {
  if (value.startsWith(LOCAL)) return checkText(path, value.slice(LOCAL.length), descendingPath);
  return errorIf(!SECCOMP_TYPES.has(value), () =>
    field.invalid(path, value, 'must be a valid seccomp profile'),
  );
}

function appArmorValue(value: string): string[] {
  return !value || APP_ARMOR_TYPES.has(value) || value.startsWith(LOCAL)
    ? []
    : [`invalid AppArmor profile name: ${quote(value)}`];
}

export function validatePodAnnotations(
  annotations: Annotations | undefined,
  spec: PodSpec | undefined,
  path: string,
): FieldError[] {
  if (!annotations) return [];
  const names = new Set(spec && containersOf(spec).map(([{ name }]) => name));
  return [
    ...checkText(`${path}[${MIRROR}]`, annotations[MIRROR], () =>
      spec?.nodeName ? [] : ['must set spec.nodeName if mirror pod annotation is set'],
    ),
    ...validateTolerationsText(annotations[TOLERATIONS], path),
    ...checkText(`${path}[${DELETION_COST}]`, annotations[DELETION_COST], deletionCost),
    ...Object.entries(annotations).flatMap(([key, value]) => {
      if (key === POD_SECCOMP || key.startsWith(SECCOMP))
        return validateSeccompValue(value, `${path}.${key}`);
      if (!key.startsWith(APP_ARMOR)) return [];
      const [at, name] = [`${path}[${key}]`, key.slice(APP_ARMOR.length)];
      return [
        ...errorIf(!names.has(name), () => field.invalid(at, name, 'container not found')),
        ...checkText(at, value, appArmorValue),
      ];
    }),
  ];
}

function validateAgreement(
  kind: 'seccomp' | 'apparmor',
  value: string | undefined,
  profile: SeccompProfile | undefined,
  path: string,
): FieldError[] {
  if (value === undefined || !profile || !PROFILE_TYPES.includes(profile.type)) return [];
  const types = kind === 'seccomp' ? SECCOMP_TYPES : APP_ARMOR_TYPES;
  const type = value.startsWith(LOCAL) ? 'Localhost' : types.get(value);
  if (type !== profile.type)
    return [field.forbidden(`${path}.type`, `${kind} type in annotation and field must match`)];
  return errorIf(type === 'Localhost' && value.slice(LOCAL.length) !== profile.localhostProfile, () =>
    field.forbidden(`${path}.localhostProfile`, `${kind} profile in annotation and field must match`),
  );
}

/** A profile that is given both as an annotation and as a field is the same in both. */
export function validateProfilesAgree(
  annotations: Annotations | undefined,
  spec: PodSpec,
  path: string,
): FieldError[] {
  if (!annotations) return [];
  const { seccompProfile, appArmorProfile } = spec.securityContext ?? {};
  return [
    ...validateAgreement(
      'seccomp',
      annotations[POD_SECCOMP],
      seccompProfile,
      `${path}.securityContext.seccompProfile`,
    ),
    ...containersOf(spec, path).flatMap(([{ name, securityContext: own }, at]) => [
      ...validateAgreement(
        'seccomp',
        annotations[SECCOMP + name],
        own?.seccompProfile,
        `${at}.securityContext.seccompProfile`,
      ),
      ...validateAgreement(
        'apparmor',
        annotations[APP_ARMOR + name],
        own?.appArmorProfile ?? appArmorProfile,
        `${at}.securityContext.appArmorProfile`,
      ),
    ]),
  ];
}

export function annotationWarnings(
  annotations: Annotations | undefined,
  spec: PodSpec,
  path: string,
): string[] {
  if (!annotations) return [];
  const about = (key: string, advice: string) =>
    annotations[key] === undefined ? [] : [`${path}[${key}]: ${advice}`];
  const seccomp = 'non-functional in v1.27+; use the "seccompProfile" field instead';
  const appArmor = 'deprecated since v1.30; use the "appArmorProfile" field instead';
  const { seccompProfile, appArmorProfile } = spec.securityContext ?? {};
  return [
    ...DEFUNCT.flatMap(([key, advice]) => about(key, advice)),
    ...(seccompProfile ? [] : about(POD_SECCOMP, seccomp)),
    ...containersOf(spec).flatMap(([{ name, securityContext: own }]) => [
      ...(own?.seccompProfile ? [] : about(SECCOMP + name, seccomp)),
      ...((own?.appArmorProfile ?? appArmorProfile) ? [] : about(APP_ARMOR + name, appArmor)),
    ]),
  ];
}
