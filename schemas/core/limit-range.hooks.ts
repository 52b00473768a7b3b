import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { LimitRange } from '../../generated/core/v1/types.js';
import type { LimitRangeItem } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { qualifiedName } from '../../runtime/meta/names.js';
import { getOwn } from '../../runtime/values/json.js';
import { quantityToNumber } from '../../runtime/values/quantity.js';
import { checkEach, checkText } from '../common/checks.js';
import {
  amountOf,
  canOvercommit,
  compareAmounts,
  roundResources,
  validateContainerResourceName,
  validateResourceName,
} from './resource-names.js';

const TYPES = ['Pod', 'Container', 'PersistentVolumeClaim'];
const LISTS = ['max', 'min', 'default', 'defaultRequest', 'maxLimitRequestRatio'] as const;

/** Pairs of amounts that must be in order: the lower, the higher, and the one that is blamed. */
const ORDER = [
  ['min', 'max', 'min'],
  ['min', 'defaultRequest', 'defaultRequest'],
  ['defaultRequest', 'max', 'defaultRequest'],
  ['defaultRequest', 'default', 'defaultRequest'],
  ['min', 'default', 'default'],
  ['default', 'max', 'default'],
] as const;

export function defaults({ spec }: LimitRange): void {
  for (const item of spec?.limits ?? []) {
    for (const list of LISTS) roundResources(item[list]);
    if (item.type !== 'Container') continue;
    if (item.max) item.default = { ...item.max, ...item.default };
    if (item.min || item.default)
      item.defaultRequest = { ...item.min, ...item.default, ...item.defaultRequest };
  }
}

function validateOrder(item: LimitRangeItem, name: string, path: string): FieldError[] {
  return ORDER.flatMap(([lower, higher, blamed]) => {
    const [low, high] = [getOwn(item[lower] ?? {}, name), getOwn(item[higher] ?? {}, name)];
    if (low === undefined || high === undefined || compareAmounts(low, high) <= 0) return [];
    const wordFor = (list: string) =>
      list === 'defaultRequest'
        ? 'default request'
        : list === 'default' && blamed !== list
          ? 'default limit'
          : list;
    const shown = blamed !== 'default' ? item[blamed]?.[name] : lower === 'min' ? low : high;
    return [
      field.invalid(
        `${path}.${blamed}[${name}]`,
        shown,
        `${wordFor(lower)} value ${low} is greater than ${wordFor(higher)} value ${high}`,
      ),
    ];
  });
}

function validateAmounts(item: LimitRangeItem, name: string, path: string): FieldError[] {
  const [max, min, limit, request, ratio] = LISTS.map((list) => getOwn(item[list] ?? {}, name));
  const errors = validateOrder(item, name, path);
  if (ratio !== undefined) {
    const at = `${path}.maxLimitRequestRatio[${name}]`;
    const numberOf = (amount: typeof ratio) => quantityToNumber(amountOf(amount));
    const widest = min === undefined || max === undefined ? Infinity : numberOf(max) / numberOf(min);
    if (numberOf(ratio) < 1) errors.push(field.invalid(at, ratio, `ratio ${ratio} is less than 1`));
    if (numberOf(ratio) > widest)
      errors.push(field.invalid(at, ratio, `ratio ${ratio} is greater than max/min = ${widest.toFixed(6)}`));
  }
  if (
    !canOvercommit(name) &&
    limit !== undefined &&
    request !== undefined &&
    compareAmounts(limit, request) !== 0
  ) {
    const why = `default value ${limit} must equal to defaultRequest value ${request} in ${name}`;
    errors.push(field.invalid(`${path}.defaultRequest[${name}]`, request, why));
  }
  return errors;
}

function validateType({ type, min, max }: LimitRangeItem, path: string): FieldError[] {
  const errors = checkText(`${path}.type`, type, qualifiedName);
  if (errors.length === 0 && !type.includes('/') && !TYPES.includes(type))
    errors.push(field.invalid(`${path}.type`, type, 'must be a standard limit type or fully qualified'));
  if (type === 'PersistentVolumeClaim' && !min?.storage && !max?.storage)
    errors.push(
      field.required(
        `${path}.limits`,
        'either minimum or maximum storage value is required, but neither was provided',
      ),
    );
  return errors;
}

function validateItem(item: LimitRangeItem, path: string): FieldError[] {
  const { type } = item;
  const validateName =
    type === 'Pod' || type === 'Container' ? validateContainerResourceName : validateResourceName;
  const barred = LISTS.filter((list) => type === 'Pod' && list.startsWith('default') && item[list]);
  const allowed = { ...item };
  for (const list of barred) delete allowed[list];
  const namesIn = (list: (typeof LISTS)[number]) => Object.keys(allowed[list] ?? {});
  return [
    ...validateType(item, path),
    ...barred.map((list) => field.forbidden(`${path}.${list}`, "may not be specified when `type` is 'Pod'")),
    ...LISTS.flatMap((list) =>
      namesIn(list).flatMap((name) => validateName(name, `${path}.${list}[${name}]`)),
    ),
    ...[...new Set(LISTS.flatMap(namesIn))].flatMap((name) => validateAmounts(allowed, name, path)),
  ];
}

export function validate({ spec }: LimitRange): FieldError[] {
  const seen = new Set<string>();
  return checkEach('spec.limits', spec?.limits, (item, at) => {
    const repeated = seen.has(item.type) ? [field.duplicate(`${at}.type`, item.type)] : [];
    seen.add(item.type);
    return [...repeated, ...validateItem(item, at)];
  });
}

export function cells({ metadata }: LimitRange): Cells {
  return { 'Created At': metadata.creationTimestamp };
}
