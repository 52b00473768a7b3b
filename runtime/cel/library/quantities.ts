import {
  addQuantities,
  compareQuantities,
  parseQuantity,
  printQuantity,
  quantityOf,
  quantityToInt64,
  quantityToNumber,
  subtractQuantities,
  type Quantity,
} from '../../values/quantity.js';
import type { Library } from '../environment.js';
import { fail, failOnSyntaxError, succeeds } from '../errors.js';
import { Atom } from '../values.js';
import { scanning } from './conversions.js';

const TYPE = 'kubernetes.Quantity';

class Amount extends Atom {
  constructor(readonly value: Quantity) {
    super();
  }
  get typeName() {
    return TYPE;
  }
  get identity() {
    return printQuantity({ ...this.value, notation: 'exponent' });
  }
}

const parse = (text: string) => new Amount(failOnSyntaxError(() => parseQuantity(text)));

function arithmetic(name: string, apply: (a: Quantity, b: Quantity) => Quantity): Library {
  return {
    [`(${TYPE}).${name}(${TYPE}): ${TYPE}`]: (a: Amount, b: Amount) => new Amount(apply(a.value, b.value)),
    [`(${TYPE}).${name}(int): ${TYPE}`]: (a: Amount, b: bigint) => new Amount(apply(a.value, quantityOf(b))),
  };
}

export const quantities: Library = {
  [`quantity(string): ${TYPE}`]: scanning(parse),
  'isQuantity(string): bool': scanning((text: string) => succeeds(() => parse(text))),
  [`sign(${TYPE}): int`]: ({ value }: Amount) => BigInt(compareQuantities(value, quantityOf(0n))),
  [`(${TYPE}).compareTo(${TYPE}): int`]: (a: Amount, b: Amount) =>
    BigInt(compareQuantities(a.value, b.value)),
  [`(${TYPE}).isLessThan(${TYPE}): bool`]: (a: Amount, b: Amount) => compareQuantities(a.value, b.value) < 0,
  [`(${TYPE}).isGreaterThan(${TYPE}): bool`]: (a: Amount, b: Amount) =>
    compareQuantities(a.value, b.value) > 0,
  [`(${TYPE}).isInteger(): bool`]: ({ value }: Amount) => quantityToInt64(value) !== undefined,
  [`(${TYPE}).asInteger(): int`]: ({ value }: Amount) =>
    quantityToInt64(value) ?? fail('cannot convert value to integer'),
  [`(${TYPE}).asApproximateFloat(): double`]: ({ value }: Amount) => quantityToNumber(value),
  ...arithmetic('add', addQuantities),
  ...arithmetic('sub', subtractQuantities),
};
