// Requests, limits and claims, of containers and of the whole Pod.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  PodResourceClaim,
  PodSpec,
  ResourceClaim,
  ResourceRequirements,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, dnsSubdomain } from '../../../runtime/meta/names.js';
import { getOwn } from '../../../runtime/values/json.js';
import {
  canonicalQuantityOf,
  compareQuantities,
  printQuantity,
  quantityToNumber,
} from '../../../runtime/values/quantity.js';
import { checkEach, checkRequired, checkText } from '../../common/checks.js';
import {
  amountOf,
  canOvercommit,
  compareAmounts,
  isHugePages,
  isWholeAmount,
  validateContainerResourceName,
  validateResourceAmount,
  validateResourceName,
  type Amount,
  type ResourceList,
} from '../resource-names.js';
import { errorIf, isRepeat } from './rules.js';
import { aggregateResources } from './totals.js';

/** The most names of claims that an error lists. */
const MAX_LISTED = 64;

const isCpuOrMemory = (name: string) => name === 'cpu' || name === 'memory';

function fillsPages(name: string, amount: Amount): boolean {
  const size = canonicalQuantityOf(name.slice('hugepages-'.length));
  if (size === undefined || !isWholeAmount(size)) return false;
  const bytes = (text: Amount) => Math.ceil(quantityToNumber(amountOf(text)));
  return bytes(size) > 0 && bytes(amount) % bytes(size) === 0;
}

function validatePages(name: string, amount: Amount, path: string): FieldError[] {
  return errorIf(isHugePages(name) && !fillsPages(name, amount), () =>
    field.invalid(path, amount, `${amount} is not positive integer multiple of ${name}`),
  );
}

function validateAgainstLimit(
  name: string,
  request: Amount,
  limits: ResourceList,
  path: string,
): FieldError[] {
  const limit = getOwn(limits, name);
  if (limit === undefined)
    return errorIf(!canOvercommit(name), () =>
      field.required(`${path}.limits`, 'Limit must be set for non overcommitable resources'),
    );
  const order = compareAmounts(request, limit);
  if (order === 0 || (order < 0 && canOvercommit(name))) return [];
  const relation = canOvercommit(name) ? 'less than or equal to' : 'equal to';
  return [field.invalid(`${path}.requests`, request, `must be ${relation} ${name} limit of ${limit}`)];
}

function unknownClaim(name: string, path: string, declared: ReadonlySet<string>): FieldError {
  const error = field.notFound(path, name);
  const names =
    declared.size > MAX_LISTED
      ? ''
      : declared.size > 0
        ? `: ${[...declared].sort().join(', ')}`
        : ' which is empty';
  return {
    ...error,
    message: `${error.message}: must be one of the names in pod.spec.resourceClaims${names}`,
  };
}

/** A claim is used either whole, or request by request. */
function validateClaimUses(
  claims: ResourceClaim[] | undefined,
  path: string,
  declared: ReadonlySet<string>,
): FieldError[] {
  if (!claims) return [];
  const [uses, names] = [new Set<string>(), new Set<string>()];
  return checkEach(path, claims, ({ name, request }, at) => {
    if (!name) return [field.required(at)];
    const use = request ? `${name}/${request}` : name;
    const errors = uses.has(name)
      ? [field.duplicate(at, name)]
      : [
          ...checkText(`${at}.request`, request, dnsLabel),
          ...errorIf((request ? uses : names).has(use), () => field.duplicate(at, use)),
        ];
    uses.add(use);
    names.add(name);
    return declared.has(name) ? errors : [...errors, unknownClaim(name, at, declared)];
  });
}

export function validateResources(
  { limits = {}, requests = {}, claims }: ResourceRequirements = {},
  path: string,
  declaredClaims: ReadonlySet<string>,
  validateName = validateContainerResourceName,
): FieldError[] {
  const errors: FieldError[] = [];
  for (const [name, amount] of Object.entries(limits)) {
    const at = `${path}.limits[${name}]`;
    errors.push(
      ...validateName(name, at),
      ...validateResourceAmount(name, amount, at),
      ...validatePages(name, amount, at),
    );
  }
  for (const [name, amount] of Object.entries(requests)) {
    const at = `${path}.requests[${name}]`;
    errors.push(
      ...validateName(name, at),
      ...validateResourceAmount(name, amount, at),
      ...validateAgainstLimit(name, amount, limits, path),
      ...validatePages(name, amount, at),
    );
  }
  const names = [...Object.keys(limits), ...Object.keys(requests)];
  if (names.some(isHugePages) && !names.some(isCpuOrMemory))
    errors.push(field.forbidden(path, 'HugePages require cpu or memory'));
  return errors.concat(validateClaimUses(claims, `${path}.claims`, declaredClaims));
}

function validatePodResourceName(name: string, path: string): FieldError[] {
  const errors = validateResourceName(name, path);
  if (errors.length > 0 || isCpuOrMemory(name) || isHugePages(name)) return errors;
  return [field.notSupported(path, name, ['cpu', 'hugepages-', 'memory'])];
}

function validateCoverage(spec: PodSpec, bound: 'limits' | 'requests', path: string): FieldError[] {
  return [...aggregateResources(spec, bound)].flatMap(([name, needed]) => {
    const amount = getOwn(spec.resources?.[bound] ?? {}, name);
    if (amount === undefined || (bound === 'limits' && canOvercommit(name))) return [];
    return errorIf(compareQuantities(amountOf(amount), needed) < 0, () =>
      field.invalid(
        `${path}.${bound}[${name}]`,
        amount,
        `must be greater than or equal to aggregate container ${bound} of ${printQuantity(needed)}`,
      ),
    );
  });
}

export function validatePodResources(
  spec: PodSpec,
  path: string,
  declaredClaims: ReadonlySet<string>,
): FieldError[] {
  const { resources } = spec;
  if (!resources) return [];
  if (spec.os?.name === 'windows') return [field.forbidden(path, 'may not be set for a windows pod')];
  return [
    ...errorIf(resources.claims, () =>
      field.forbidden(`${path}.claims`, 'claims may not be set for Resources at pod-level'),
    ),
    ...validateResources(resources, path, declaredClaims, validatePodResourceName),
    ...validateCoverage(spec, 'requests', path),
    ...validateCoverage(spec, 'limits', path),
    ...checkEach(`${path}.containers`, spec.containers, (container, at) =>
      Object.entries(container.resources?.limits ?? {}).flatMap(([name, amount]) => {
        const most = getOwn(resources.limits ?? {}, name) ?? amount;
        return errorIf(compareAmounts(amount, most) > 0, () =>
          field.invalid(
            `${at}[${name}].limits`,
            amount,
            `must be less than or equal to pod limits of ${most}`,
          ),
        );
      }),
    ),
  ];
}

export function validatePodClaims(claims: PodResourceClaim[] | undefined, path: string): FieldError[] {
  const names = new Set<string>();
  return checkEach(
    path,
    claims,
    ({ name, resourceClaimName: claim, resourceClaimTemplateName: template }, at) => {
      const shown = {
        Name: name,
        ResourceClaimName: claim ?? null,
        ResourceClaimTemplateName: template ?? null,
      };
      return [
        ...(name && isRepeat(names, name)
          ? [field.duplicate(`${at}.name`, name)]
          : checkRequired(`${at}.name`, name, dnsLabel)),
        ...errorIf(claim !== undefined && template !== undefined, () =>
          field.invalid(
            at,
            shown,
            'at most one of `resourceClaimName` or `resourceClaimTemplateName` may be specified',
          ),
        ),
        ...errorIf((claim ?? template) === undefined, () =>
          field.invalid(at, shown, 'must specify one of: `resourceClaimName`, `resourceClaimTemplateName`'),
        ),
        ...checkText(`${at}.resourceClaimName`, claim, dnsSubdomain),
        ...checkText(`${at}.resourceClaimTemplateName`, template, dnsSubdomain),
      ];
    },
  );
}
