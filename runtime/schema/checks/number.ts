import { isNumeric } from '../../values/json.js';
import type { Check, Compiler, Inspection } from '../inspection.js';
import { fitsInteger, isInteger } from '../integers.js';
import type { Schema } from '../schema.js';
import type { Comparison } from '../wordings.js';
import { effectiveFormat } from './type.js';

type Numeric = number | bigint;
type Test = (value: Numeric, limit: Numeric, inspection: Inspection) => void;

const COMPARISONS: Readonly<Record<Comparison, (value: Numeric, limit: Numeric) => boolean>> = {
  'greater than': (value, limit) => value > limit,
  'greater than or equal to': (value, limit) => value >= limit,
  'less than': (value, limit) => value < limit,
  'less than or equal to': (value, limit) => value <= limit,
};

function fitsType(value: Numeric, type: Schema['type'], format: string | undefined): boolean {
  if (type === 'integer') return fitsInteger(value, format);
  return format !== 'float' || Number.isFinite(Math.fround(Number(value)));
}

/** Floats get a tolerance, so that 0.3 is a multiple of 0.1. */
function isMultiple(value: Numeric, factor: Numeric): boolean {
  if (isInteger(value) && isInteger(factor)) return BigInt(value) % BigInt(factor) === 0n;
  const quotient = Number(value) / Number(factor);
  const nearest = Math.round(quotient);
  return Number.isSafeInteger(nearest) && Math.abs(quotient - nearest) <= Math.abs(quotient) * 1e-9;
}

const testFactor: Test = (value, factor, inspection) => {
  if (factor <= 0) inspection.report((at, say) => say.badFactor(at, factor));
  else if (!isMultiple(value, factor)) inspection.report((at, say) => say.multipleOf(at, value, factor));
};

function testBound(node: Schema, direction: 'greater' | 'less', isExclusive = false): Test {
  const comparison: Comparison = `${direction} than${isExclusive ? '' : ' or equal to'}`;
  const holds = COMPARISONS[comparison];
  return (value, limit, inspection) => {
    if (!holds(value, limit)) inspection.report((at, say) => say.bound(at, value, comparison, limit, node));
  };
}

export function checkNumber(node: Schema, { dialect }: Compiler): Check | undefined {
  const { type } = node;
  const format = effectiveFormat(node);
  const reportRange = (subject: string, inspection: Inspection) =>
    inspection.report((at, say) => say.range(at, subject, type ?? '', format));

  function withLimit(subject: string, limit: Numeric | undefined, test: Test) {
    if (limit === undefined) return [];
    // For a custom kind, Kubernetes refuses every value if a limit lies outside the type. Otherwise it drops
    // the limit's fraction to compare an integer with it: 0 passes `minimum: 0.5`.
    const isMisfit = dialect === 'custom' && !fitsType(limit, type, format);
    const forIntegers =
      dialect === 'custom' && !isMisfit && typeof limit === 'number' ? Math.trunc(limit) : limit;
    return (value: Numeric, inspection: Inspection) => {
      if (isMisfit) reportRange(subject, inspection);
      test(value, isInteger(value) ? forIntegers : limit, inspection);
    };
  }

  const limits = [
    withLimit('MultipleOf value', node.multipleOf, testFactor),
    withLimit('Minimum boundary value', node.minimum, testBound(node, 'greater', node.exclusiveMinimum)),
    withLimit('Maximum boundary value', node.maximum, testBound(node, 'less', node.exclusiveMaximum)),
  ].flat();
  if (limits.length === 0 && type !== 'integer' && format !== 'float') return undefined;
  return (value, inspection) => {
    if (!isNumeric(value)) return;
    if (!fitsType(value, type, format)) reportRange('Checked value', inspection);
    for (const checkLimit of limits) checkLimit(value, inspection);
  };
}
