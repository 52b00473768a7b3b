// The limits of a rolling update, each a number of Pods or a percentage of them.
import { field, type FieldError } from 'kindsmith/hooks';
import { checkNonNegative } from '../common/checks.js';

type Limit = number | string;
type RollingUpdate = { maxUnavailable?: Limit; maxSurge?: Limit };

const PERCENT = /^\d+%$/;
const PERCENT_FORM =
  "a valid percent string must be a numeric string followed by an ending '%' (e.g. '1%',  or '93%', regex used for validation is '[0-9]+%')";

/** The number in a limit, or zero if it has none. */
export function amountOf(limit: Limit = 0): number {
  return typeof limit === 'number' ? limit : Number(/^\d+(?=%?$)/.exec(limit)?.[0] ?? 0);
}

export function validateLimit(path: string, limit: Limit = 0, mostPercent = Infinity): FieldError[] {
  if (typeof limit === 'number') return checkNonNegative(path, limit);
  if (!PERCENT.test(limit)) return [field.invalid(path, limit, PERCENT_FORM)];
  return amountOf(limit) > mostPercent
    ? [field.invalid(path, limit, `must not be greater than ${mostPercent}%`)]
    : [];
}

/** Kubernetes shows a limit that a rolling update leaves out as zero, where no default applies. */
export function fillLimits(update: RollingUpdate, maxUnavailable: Limit = 0, maxSurge: Limit = 0): void {
  update.maxUnavailable ??= maxUnavailable;
  update.maxSurge ??= maxSurge;
}
