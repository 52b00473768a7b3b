import * as field from '../../errors/field.js';
import { canonicalQuantityOf } from '../../values/quantity.js';
import { formsOf } from '../canonical.js';
import { stringFormat } from '../formats.js';
import type { Check, Compiler } from '../inspection.js';
import { compilePattern } from '../pattern.js';
import type { Schema } from '../schema.js';
import { effectiveFormat } from './type.js';

/** Counts code points, but stops at `limit`. */
function countUpTo(text: string, limit: number): number {
  let count = 0;
  for (let index = 0; index < text.length && count < limit; count++) {
    index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  }
  return count;
}

/** Reports only the first fault, so a pattern never runs on a text that is too long. */
export function checkString({ minLength = 0, maxLength = Infinity, pattern }: Schema): Check | undefined {
  if (minLength === 0 && maxLength === Infinity && !pattern) return undefined;
  const matches = pattern ? compilePattern(pattern) : () => true;
  return (value, inspection) => {
    if (typeof value !== 'string') return;
    if (value.length > maxLength && countUpTo(value, maxLength + 1) > maxLength) {
      inspection.report((at) => field.tooLong(at.field, maxLength));
    } else if (countUpTo(value, minLength) < minLength) {
      inspection.report((at, say) => say.tooShort(at, value, minLength));
    } else if (!matches(value)) {
      inspection.report((at, say) => say.pattern(at, value, pattern ?? ''));
    }
  };
}

export function checkQuantity(node: Schema): Check | undefined {
  if (!formsOf(node).includes('quantity')) return undefined;
  return (value, inspection) => {
    if (typeof value !== 'string' || canonicalQuantityOf(value) !== undefined) return;
    inspection.report((at) => field.invalid(at.field, value, 'must be a quantity, such as 500m or 2Gi'));
  };
}

export function checkFormat(node: Schema, { dialect }: Compiler): Check | undefined {
  const format = effectiveFormat(node);
  // Decoding has checked these two, by rules of its own.
  if (!format || (dialect === 'builtin' && (format === 'byte' || format === 'date-time'))) return undefined;
  const fits = stringFormat(format);
  if (!fits) return undefined;
  return (value, inspection) => {
    if (typeof value !== 'string') return;
    inspection.relevance++;
    if (!fits(value)) inspection.report((at, say) => say.format(at, value, format));
  };
}
