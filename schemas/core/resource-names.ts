// The names of resources, such as `cpu` and `example.com/gpu`, and their amounts.
import { field, type FieldError } from 'kindsmith/hooks';
import { qualifiedName } from '../../runtime/meta/names.js';
import { setOwn } from '../../runtime/values/json.js';
import {
  compareQuantities,
  parseQuantity,
  printQuantity,
  type Quantity,
} from '../../runtime/values/quantity.js';
import { checkText } from '../common/checks.js';

export type Amount = string | number | bigint;
export type ResourceList = Record<string, Amount>;

const MILLI = -3;
const OF_CONTAINERS = ['cpu', 'memory', 'ephemeral-storage'];
const COUNTED = new Set([
  'pods',
  'resourcequotas',
  'services',
  'replicationcontrollers',
  'secrets',
  'configmaps',
  'persistentvolumeclaims',
  'services.nodeports',
  'services.loadbalancers',
]);
const STANDARD = new Set([
  ...OF_CONTAINERS.flatMap((name) => [name, `requests.${name}`, `limits.${name}`]),
  ...COUNTED,
  'storage',
  'requests.storage',
]);

export const isHugePages = (name: string): boolean => name.startsWith('hugepages-');
export const isNative = (name: string): boolean => !name.includes('/') || name.includes('kubernetes.io/');

/** A quota on such a resource prefixes its name, which must stay valid. */
export function isExtendedResource(name: string): boolean {
  return !isNative(name) && !name.startsWith('requests.') && qualifiedName(`requests.${name}`).length === 0;
}

export function isStandardResource(name: string): boolean {
  return STANDARD.has(name) || isHugePages(name) || name.startsWith('requests.hugepages-');
}

/** Whether a request may be less than its limit. */
export const canOvercommit = (name: string): boolean => isNative(name) && !isHugePages(name);

export const amountOf = (amount: Amount): Quantity => parseQuantity(String(amount));

export function compareAmounts(a: Amount, b: Amount): number {
  return a === b ? 0 : compareQuantities(amountOf(a), amountOf(b));
}

export function isWholeAmount(amount: Amount): boolean {
  const { digits, exponent } = amountOf(amount);
  return exponent >= 0 || digits % 10n ** BigInt(-exponent) === 0n;
}

/** Rounds each amount away from zero, to thousandths. */
export function roundResources(list: ResourceList | null | undefined): void {
  if (!list) return;
  for (const [name, amount] of Object.entries(list)) {
    if (!/[.nu]|e-/i.test(String(amount))) continue;
    const { digits, exponent, notation } = amountOf(amount);
    if (exponent >= MILLI) continue;
    const divisor = 10n ** BigInt(MILLI - exponent);
    const rounded = (digits + (digits < 0n ? 1n - divisor : divisor - 1n)) / divisor;
    setOwn<Amount>(list, name, printQuantity({ digits: rounded, exponent: MILLI, notation }));
  }
}

export function validateResourceName(name: string, path: string): FieldError[] {
  if (STANDARD.has(name)) return [];
  const errors = checkText(path, name, qualifiedName);
  if (errors.length > 0 || name.includes('/') || isStandardResource(name)) return errors;
  return [field.invalid(path, name, 'must be a standard resource type or fully qualified')];
}

export function validateContainerResourceName(name: string, path: string): FieldError[] {
  const errors = validateResourceName(name, path);
  if (!name.includes('/') && !OF_CONTAINERS.includes(name) && !isHugePages(name))
    errors.push(field.invalid(path, name, 'must be a standard resource for containers'));
  if (!isNative(name) && !isExtendedResource(name))
    errors.push(field.invalid(path, name, "doesn't follow extended resource name standard"));
  return errors;
}

/** No amount is negative, and things that are counted come whole. */
export function validateResourceAmount(name: string, amount: Amount, path: string): FieldError[] {
  const errors: FieldError[] = [];
  if (String(amount).startsWith('-'))
    errors.push(field.invalid(path, amount, 'must be greater than or equal to 0'));
  if ((COUNTED.has(name) || isExtendedResource(name)) && !isWholeAmount(amount))
    errors.push(field.invalid(path, amount, 'must be an integer'));
  return errors;
}
