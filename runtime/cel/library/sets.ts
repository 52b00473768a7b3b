import { indexIn } from '../compare.js';
import type { Library } from '../environment.js';
import type { Meter } from '../meter.js';
import type { List } from '../values.js';

/** For each item of `part`, whether `whole` has it. */
function found(whole: List, part: List, meter: Meter): boolean[] {
  meter.scan(part.size);
  return part.toArray().map((item) => indexIn(whole, item, meter) >= 0);
}

const contains = (whole: List, part: List, meter: Meter) => !found(whole, part, meter).includes(false);

export const sets: Library = {
  'sets.contains(list(A), list(A)): bool': contains,
  'sets.equivalent(list(A), list(A)): bool': (a: List, b: List, meter: Meter) =>
    contains(a, b, meter) && contains(b, a, meter),
  'sets.intersects(list(A), list(A)): bool': (a: List, b: List, meter: Meter) =>
    found(a, b, meter).includes(true),
};
