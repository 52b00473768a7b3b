// Quantities of storage. One that is absent counts as zero.
import { field, type FieldError } from 'kindsmith/hooks';
import { quantityToNumber } from '../../../runtime/values/quantity.js';
import { amountOf, compareAmounts, isWholeAmount, type Amount } from '../resource-names.js';

type Size = Amount | undefined;

export const compareSizes = (a: Size, b: Size): number => compareAmounts(a ?? 0, b ?? 0);
export const signOf = (size: Size): number => compareSizes(size, 0);

export function checkPositive(path: string, size: Size): FieldError[] {
  return signOf(size) > 0 ? [] : [field.invalid(path, size, 'must be greater than zero')];
}

export function checkNotNegative(path: string, size: Amount): FieldError[] {
  return signOf(size) < 0
    ? [field.invalid(path, Math.floor(quantityToNumber(amountOf(size))), 'must be a valid resource quantity')]
    : [];
}

export function fractionWarnings(path: string, size: Size): string[] {
  return isWholeAmount(size ?? 0)
    ? []
    : [`${path}: fractional byte value "${size}" is invalid, must be an integer`];
}
