// The spec of a ResourceClaim, which its templates have too.
import { field, type FieldError, type RequestContext } from 'kindsmith/hooks';
import type {
  DeviceClaim,
  DeviceConstraint,
  DeviceRequest,
  DeviceToleration,
  ExactDeviceRequest,
  ResourceClaimSpec,
} from '../../generated/definitions/io.k8s.api.resource.v1/types.js';
import { dnsLabel, dnsSubdomain, labelValue, qualifiedName } from '../../runtime/meta/names.js';
import { checkEach, checkList, checkOneOf, checkRequired, checkText } from '../common/checks.js';
import { checkAdminAccess } from './admin-access.js';
import { validateConfiguration, validateSelectors } from './devices.js';
import { checkDistinct, checkSet } from './lists.js';
import { checkFullAttributeName, TAINT_EFFECTS } from './names.js';

/** Of requests, of constraints, and of configurations. */
const MAX_ITEMS = 32;
const MAX_ALTERNATIVES = 8;
const ONE_FORM = 'exactly one of `exactly` or `firstAvailable` is required';

const nameOf = ({ name }: { name: string }) => name;

export function defaultClaimSpec({ devices }: ResourceClaimSpec): void {
  for (const { exactly, firstAvailable = [] } of devices?.requests ?? []) {
    for (const wish of exactly ? [exactly, ...firstAvailable] : firstAvailable) {
      wish.allocationMode ??= 'ExactCount';
      if (wish.allocationMode === 'ExactCount') wish.count ??= 1;
    }
  }
}

function validateToleration({ key, operator, value, effect }: DeviceToleration, path: string): FieldError[] {
  return [
    ...checkText(`${path}.key`, key, qualifiedName),
    ...checkOneOf(`${path}.operator`, operator, ['Equal', 'Exists']),
    ...checkText(
      `${path}.value`,
      value,
      operator === 'Exists' ? () => ['must be empty for operator `Exists`'] : labelValue,
    ),
    ...checkOneOf(`${path}.effect`, effect, TAINT_EFFECTS),
  ];
}

function validateCount({ allocationMode, count }: ExactDeviceRequest, path: string): FieldError[] {
  const refuse = (why: string) => [field.invalid(`${path}.count`, count, why)];
  if (allocationMode === 'All')
    return count ? refuse("must not be specified when allocationMode is 'All'") : [];
  if (allocationMode === 'ExactCount') return count && count > 0 ? [] : refuse('must be greater than zero');
  return checkOneOf(`${path}.allocationMode`, allocationMode, ['All', 'ExactCount']);
}

async function validateWish(wish: ExactDeviceRequest, path: string): Promise<FieldError[]> {
  return [
    ...checkRequired(`${path}.deviceClassName`, wish.deviceClassName, dnsSubdomain),
    ...(await validateSelectors(wish.selectors, `${path}.selectors`)),
    ...validateCount(wish, path),
    ...checkEach(`${path}.tolerations`, wish.tolerations, validateToleration),
  ];
}

/** A list of requests, or of the alternatives of one. */
async function validateNamed<T extends { name: string }>(
  path: string,
  items: readonly T[],
  most: number,
  check: (item: T, path: string) => Promise<FieldError[]>,
): Promise<FieldError[]> {
  const errors =
    items.length > most
      ? [[field.tooMany(path, items.length, most)]]
      : await Promise.all(
          items.map(async (item, index) => [
            ...checkText(`${path}[${index}].name`, item.name, dnsLabel),
            ...(await check(item, `${path}[${index}]`)),
          ]),
        );
  return [...errors.flat(), ...checkDistinct(path, items, nameOf)];
}

async function validateRequest(
  { exactly, firstAvailable }: DeviceRequest,
  path: string,
): Promise<FieldError[]> {
  if (exactly && firstAvailable)
    return [field.invalid(path, null, `${ONE_FORM}, but multiple fields are set`)];
  if (exactly) return validateWish(exactly, `${path}.exactly`);
  if (!firstAvailable) return [field.required(path, ONE_FORM)];
  return validateNamed(`${path}.firstAvailable`, firstAvailable, MAX_ALTERNATIVES, validateWish);
}

/** Checks of references to a claim's requests, each `REQUEST` or `REQUEST/ALTERNATIVE`. */
export function requestChecks({ requests }: DeviceClaim = {}) {
  const known = new Set(
    requests?.flatMap(({ name, firstAvailable = [] }) => [
      name,
      ...firstAvailable.map((each) => `${name}/${each.name}`),
    ]),
  );
  const why =
    "must be the name of a request in the claim or the name of a request and a subrequest separated by '/'";
  function one(path: string, name: string): FieldError[] {
    const parts = name.split('/');
    if (parts.length > 2) return [field.invalid(path, name, why)];
    return [
      ...parts.flatMap((part) => checkText(path, part, dnsLabel)),
      ...(known.has(name) ? [] : [field.invalid(path, name, why)]),
    ];
  }
  const all = (path: string, names: readonly string[] | undefined) =>
    checkSet(path, names, MAX_ITEMS, String, (name, at) => one(at, name));
  return { one, all };
}

function validateConstraint(
  { matchAttribute, distinctAttribute }: DeviceConstraint,
  path: string,
): FieldError[] {
  if (matchAttribute !== undefined) return checkFullAttributeName(`${path}.matchAttribute`, matchAttribute);
  if (distinctAttribute !== undefined)
    return checkFullAttributeName(`${path}.distinctAttribute`, distinctAttribute);
  return [
    field.required(
      path,
      'exactly one of "matchAttribute" or "distinctAttribute" is required, but multiple fields are set',
    ),
  ];
}

export async function validateClaimSpec(
  { devices = {} }: ResourceClaimSpec,
  path: string,
  context: RequestContext,
): Promise<FieldError[]> {
  const requests = devices.requests ?? [];
  const references = requestChecks(devices);
  return [
    // Kubernetes gives this path for a template too.
    ...(await checkAdminAccess(
      'spec.devices.requests',
      requests.map(({ exactly }) => exactly?.adminAccess),
      context,
    )),
    ...(await validateNamed(`${path}.devices.requests`, requests, MAX_ITEMS, validateRequest)),
    ...checkList(`${path}.devices.constraints`, devices.constraints, MAX_ITEMS, (constraint, at) => [
      ...references.all(`${at}.requests`, constraint.requests),
      ...validateConstraint(constraint, at),
    ]),
    ...checkList(`${path}.devices.config`, devices.config, MAX_ITEMS, (config, at) => [
      ...references.all(`${at}.requests`, config.requests),
      ...validateConfiguration(config, at),
    ]),
  ];
}
