// Kubernetes' quantities, such as `100m` and `1.5Gi`, with exact arithmetic.
import { isNumeric, type Json } from './json.js';

/** `digits` × 10^`exponent`. The notation is kept so that a quantity prints in the style that it was written in. */
export interface Quantity {
  readonly digits: bigint;
  readonly exponent: number;
  readonly notation: 'binary' | 'decimal' | 'exponent';
}

const DECIMAL_SUFFIXES = ['n', 'u', 'm', '', 'k', 'M', 'G', 'T', 'P', 'E'];
const BINARY_SUFFIXES = ['', 'Ki', 'Mi', 'Gi', 'Ti', 'Pi', 'Ei'];
const NANO = -9;
const MAX_INT64 = 2n ** 63n - 1n;
/** The most digits, and the largest exponent. Arithmetic takes time that grows with both. */
const LIMIT = 1000;

const SYNTAX = /^([+-]?)(\d*)(?:\.(\d*))?([eEinumkKMGTP]*[-+]?\d*)$/;
const MALFORMED =
  "quantities must match the regular expression '^([+-]?[0-9.]+)([eEinumkKMGTP]*[-+]?[0-9]*)$'";

const tenTo = (power: number) => 10n ** BigInt(power);
const digitsAt = ({ digits, exponent }: Quantity, lower: number) => digits * tenTo(exponent - lower);

function unitOf(suffix: string): Quantity | undefined {
  const [decimal, binary] = [DECIMAL_SUFFIXES.indexOf(suffix), BINARY_SUFFIXES.indexOf(suffix)];
  if (decimal >= 0) return { digits: 1n, exponent: NANO + 3 * decimal, notation: 'decimal' };
  if (binary >= 0) return { digits: 1024n ** BigInt(binary), exponent: 0, notation: 'binary' };
  return /^[eE][-+]?\d+$/.test(suffix)
    ? { digits: 1n, exponent: Number(suffix.slice(1)), notation: 'exponent' }
    : undefined;
}

/** Rounds away from zero to nine decimals, and caps binary quantities at 2^63 - 1. Bad text is a SyntaxError. */
export function parseQuantity(text: string): Quantity {
  if (text.length > LIMIT) throw new SyntaxError(`a quantity may not be longer than ${LIMIT} characters`);
  const [matched, sign, whole = '', fraction = '', suffix = ''] = SYNTAX.exec(text) ?? [];
  if (!matched) throw new SyntaxError(MALFORMED);
  const unit = unitOf(suffix);
  if (!unit) throw new SyntaxError("unable to parse quantity's suffix");
  if (Math.abs(unit.exponent) > LIMIT) throw new SyntaxError(`a quantity's exponent may not exceed ${LIMIT}`);

  let digits = BigInt(whole + fraction) * unit.digits;
  let exponent = unit.exponent - fraction.length;
  if (exponent < NANO) {
    const divisor = tenTo(NANO - exponent);
    [digits, exponent] = [(digits + divisor - 1n) / divisor, NANO];
  }
  if (unit.notation === 'binary' && digits > MAX_INT64 * tenTo(-exponent))
    [digits, exponent] = [MAX_INT64, 0];
  return { digits: sign === '-' ? -digits : digits, exponent, notation: unit.notation };
}

export function quantityOf(integer: bigint): Quantity {
  return { digits: integer, exponent: 0, notation: 'decimal' };
}

export function addQuantities(a: Quantity, b: Quantity): Quantity {
  if (a.digits === 0n) return b;
  if (b.digits === 0n) return a;
  const exponent = Math.min(a.exponent, b.exponent);
  return { digits: digitsAt(a, exponent) + digitsAt(b, exponent), exponent, notation: a.notation };
}

export function subtractQuantities(a: Quantity, b: Quantity): Quantity {
  return addQuantities(a, { ...b, digits: -b.digits });
}

/** -1, 0 or 1. */
export function compareQuantities(a: Quantity, b: Quantity): number {
  return Math.sign(Number(subtractQuantities(a, b).digits));
}

export function quantityToNumber({ digits, exponent }: Quantity): number {
  return Number(`${digits}e${exponent}`);
}

/** As in Kubernetes, a quantity that is written with decimals, such as `1.0` or `1000m`, is no integer. */
export function quantityToInt64(quantity: Quantity): bigint | undefined {
  if (quantity.exponent < 0) return undefined;
  const integer = digitsAt(quantity, 0);
  return BigInt.asIntN(64, integer) === integer ? integer : undefined;
}

function printBinary({ digits, exponent }: Quantity): string | undefined {
  const divisor = tenTo(Math.max(-exponent, 0));
  let whole = (digits * tenTo(Math.max(exponent, 0))) / divisor;
  if (digits % divisor !== 0n || (whole > -1024n && whole < 1024n)) return undefined;
  let power = 0;
  for (; whole % 1024n === 0n && power < BINARY_SUFFIXES.length - 1; power++) whole /= 1024n;
  return `${whole}${BINARY_SUFFIXES[power]}`;
}

/** The canonical form: no fraction, and the largest suffix that loses nothing. */
export function printQuantity(quantity: Quantity): string {
  if (quantity.digits === 0n) return '0';
  const binary = quantity.notation === 'binary' && printBinary(quantity);
  if (binary) return binary;
  let { digits, exponent } = quantity;
  for (; digits % 10n === 0n; exponent++) digits /= 10n;
  for (; exponent % 3 !== 0; exponent--) digits *= 10n;
  const suffix =
    quantity.notation === 'exponent' && exponent !== 0 ? undefined : DECIMAL_SUFFIXES[(exponent - NANO) / 3];
  return `${digits}${suffix ?? `e${exponent}`}`;
}

/** The canonical text of a number, or of a quantity that has digits. Nothing for any other value. */
export function canonicalQuantityOf(value: Json): string | undefined {
  if (!isNumeric(value) && !(typeof value === 'string' && /^[+-]?\.?\d/.test(value))) return undefined;
  try {
    return printQuantity(parseQuantity(String(value)));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Kubernetes keeps the spelling of a short quantity whose digits and scale look canonical: `+1`, `1.500`. */
function isEchoed(text: string): boolean {
  const [, , whole = '', fraction = '', suffix = ''] = SYNTAX.exec(text) ?? [];
  const digits = whole.replace(/^0+/, '');
  if (!digits) return false;
  const power = BINARY_SUFFIXES.indexOf(suffix);
  if (power > 0) return !fraction && digits.length <= 14 - 3 * power && Number(digits) % 8 !== 0;
  const scale = (unitOf(suffix)?.exponent ?? 0) - fraction.length;
  const all = digits + fraction;
  return all.length <= 18 && scale >= NANO && scale % 3 === 0 && !all.endsWith('000');
}

/** What Kubernetes makes of a quantity in one of its own kinds. Any other value is a SyntaxError. */
export function decodeQuantity(value: Json): string {
  if (typeof value !== 'string' && !isNumeric(value)) throw new SyntaxError(MALFORMED);
  // It trims the text of the JSON, in which a tab or a line break is an escape.
  if (/[\t-\r]/.test(String(value))) throw new SyntaxError(MALFORMED);
  const text = String(value).trim();
  const quantity = parseQuantity(text);
  return isEchoed(text) ? text : printQuantity(quantity);
}
