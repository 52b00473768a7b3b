import type { PersistentVolumeClaim, Pod } from '../../../generated/core/v1/types.js';
import type { LimitRangeItem } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import {
  compareQuantities,
  printQuantity,
  quantityToNumber,
  type Quantity,
} from '../../../runtime/values/quantity.js';
import { amountsOf, NOTHING, type Amounts } from '../../quota/amounts.js';
import { podTotal } from '../../quota/pod-totals.js';

type Side = 'request' | 'limit';
type Asked = Record<Side, Quantity | undefined>;

/** Gives the end of a sentence that has stated the bound, or nothing if the bound is kept. */
type Check = (bound: Quantity, asked: Asked) => string | undefined;

/** The first of the sides must be stated. `beyond` is the sign of a comparison that breaks the bound. */
function within(beyond: 1 | -1, ...sides: [Side, ...Side[]]): Check {
  return (bound, asked) => {
    if (!asked[sides[0]]) return `.  No ${sides[0]} is specified`;
    for (const side of sides) {
      const amount = asked[side];
      if (amount && compareQuantities(amount, bound) === beyond)
        return `, but ${side} is ${printQuantity(amount)}`;
    }
    return undefined;
  };
}

const withinRatio: Check = (ratio, { request, limit }) => {
  if (!request?.digits) return ', but no request is specified or request is 0';
  if (!limit?.digits) return ', but no limit is specified or limit is 0';
  const most = {
    ...request,
    digits: request.digits * ratio.digits,
    exponent: request.exponent + ratio.exponent,
  };
  if (compareQuantities(limit, most) <= 0) return undefined;
  return `, but provided ratio is ${(quantityToNumber(limit) / quantityToNumber(request)).toFixed(6)}`;
};

interface Rule {
  readonly list: 'min' | 'max' | 'maxLimitRequestRatio';
  readonly check: Check;
  subject(resource: string): string;
}

const MIN: Rule = {
  list: 'min',
  check: within(-1, 'request', 'limit'),
  subject: (name) => `minimum ${name} usage`,
};
const MAX: Rule = {
  list: 'max',
  check: within(1, 'limit', 'request'),
  subject: (name) => `maximum ${name} usage`,
};
const RATIO: Rule = {
  list: 'maxLimitRequestRatio',
  check: withinRatio,
  subject: (name) => `${name} max limit to request ratio`,
};
const OF_COMPUTE = [MIN, MAX, RATIO];
const OF_CLAIMS = [MIN, { ...MAX, check: within(1, 'request') }];

function violations(
  rules: readonly Rule[],
  item: LimitRangeItem,
  requests: Amounts,
  limits: Amounts,
): string[] {
  return rules.flatMap(({ list, check, subject }) =>
    [...amountsOf(item[list])].flatMap(([name, bound]) => {
      const fault = check(bound, { request: requests.get(name), limit: limits.get(name) });
      return fault ? `${subject(name)} per ${item.type} is ${printQuantity(bound)}${fault}` : [];
    }),
  );
}

export function podViolations({ spec }: Pod, item: LimitRangeItem): string[] {
  if (!spec) return [];
  if (item.type === 'Pod')
    return violations(OF_COMPUTE, item, podTotal(spec, 'requests'), podTotal(spec, 'limits'));
  if (item.type !== 'Container') return [];
  return [...(spec.containers ?? []), ...(spec.initContainers ?? [])].flatMap(({ resources }) =>
    violations(OF_COMPUTE, item, amountsOf(resources?.requests), amountsOf(resources?.limits)),
  );
}

export function claimViolations({ spec }: PersistentVolumeClaim, item: LimitRangeItem): string[] {
  if (item.type !== 'PersistentVolumeClaim') return [];
  return violations(OF_CLAIMS, item, amountsOf(spec?.resources?.requests), NOTHING);
}
