import { printSortedJson } from '../../runtime/codecs/json.js';
import type { DocumentPath } from '../../runtime/model/problems.js';

/** One way in which a kind, a version or a field can change for the worse. */
export interface Rule<Subject> {
  /** Scripts depend on it, so it never changes. */
  readonly id: string;
  /** Where the subject's source says it. */
  readonly at: DocumentPath;
  breaks(before: Subject, after: Subject): boolean;
  describe(before: Subject, after: Subject): string;
}

const MAX_SHOWN = 200;

const text = (value: unknown): string | undefined =>
  value === undefined ? undefined : printSortedJson(value);

function show(value: unknown): string {
  const whole = text(value) ?? 'nothing';
  return whole.length > MAX_SHOWN ? `${whole.slice(0, MAX_SHOWN)}…` : whole;
}

function without(list: readonly unknown[], others: readonly unknown[]): unknown[] {
  const known = new Set(others.map(text));
  return list.filter((item) => !known.has(text(item)));
}

export function describeChange(before: unknown, after: unknown): string {
  if (before === undefined) return `${show(after)} was added`;
  if (after === undefined) return `${show(before)} was removed`;
  const members =
    Array.isArray(before) && Array.isArray(after)
      ? Object.entries({ lost: without(before, after), gained: without(after, before) })
          .filter(([, items]) => items.length > 0)
          .map(([verb, items]) => `${verb} ${items.map(show).join(', ')}`)
      : [];
  return members.join(' and ') || `changed from ${show(before)} to ${show(after)}`;
}

/** A rule about one value, which is written under the dotted `key` and named by the end of it. */
export function rule<Subject, Value>(
  id: string,
  key: string,
  read: (subject: Subject) => Value,
  breaks: (before: Value, after: Value) => boolean,
): Rule<Subject> {
  const at = key.split('.');
  return {
    id,
    at,
    breaks: (before, after) => breaks(read(before), read(after)),
    describe: (before, after) => `${at.at(-1)} ${describeChange(read(before), read(after))}`,
  };
}

type List = readonly unknown[];

export const differs = (before: unknown, after: unknown): boolean => text(before) !== text(after);
/** As `differs`, but a value may be given where there was none. */
export const replaced = (before: unknown, after: unknown): boolean =>
  before !== undefined && differs(before, after);
/** As `differs`, but the value may be dropped. */
export const imposed = (before: unknown, after: unknown): boolean => replaced(after, before);
export const lostAny = (before: List, after: List): boolean => without(before, after).length > 0;
export const turnedOff = (before: boolean, after: boolean): boolean => before && !after;
export const turnedOn = (before: boolean, after: boolean): boolean => !before && after;
export const raised = (before = 0, after = 0): boolean => after > before;
export const lowered = (before = Infinity, after = Infinity): boolean => after < before;
