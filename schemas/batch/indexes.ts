// Sets of completion indexes, written as `1,3-5,7`.
import { field, type FieldError } from 'kindsmith/hooks';
import { quote } from '../../runtime/values/quote.js';

type Interval = readonly [first: number, last: number];

/** The intervals in increasing order, or what is wrong with the text. */
export function parseIndexes(text: string, completions: number): Interval[] | string {
  const intervals: Interval[] = [];
  let previous = -1;
  for (const fragment of text ? text.split(',') : []) {
    const ends = fragment.split('-');
    if (ends.length > 2)
      return `the fragment ${quote(fragment)} violates the requirement that an index interval can have at most two parts separated by '-'`;
    for (const end of ends) {
      if (!/^\+?\d+$/.test(end)) return `cannot convert string to integer for index: ${quote(end)}`;
      const index = Number(end);
      if (index >= completions) return `too large index: ${quote(end)}`;
      if (index <= previous) return `non-increasing order, previous: ${previous}, current: ${index}`;
      previous = index;
    }
    intervals.push([Number(ends[0]), previous]);
  }
  return intervals;
}

export function validateIndexes(path: string, text: string, completions: number): FieldError[] {
  const parsed = parseIndexes(text, completions);
  const name = path.slice(path.lastIndexOf('.') + 1);
  return typeof parsed === 'string' ? [field.invalid(path, text, `error parsing ${name}: ${parsed}`)] : [];
}

export function countIndexes(intervals: readonly Interval[]): number {
  return intervals.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}

/** The lowest index that is in both sets. */
export function firstShared(some: readonly Interval[], others: readonly Interval[]): number | undefined {
  let reached = -1;
  for (const [first, last] of [...some, ...others].sort(([a], [b]) => a - b)) {
    if (first <= reached) return first;
    reached = last;
  }
  return undefined;
}
