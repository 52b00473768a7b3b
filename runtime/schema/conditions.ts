// `x-kindsmith-conditions`.
import { isObject, type Json } from '../values/json.js';
import { oldItemFinder, oldMember } from './correlate.js';
import { leadingTo, membersAmong } from './marks.js';
import type { Schema } from './schema.js';

export const holdsConditions = (node: Schema): boolean => node['x-kindsmith-conditions'] === true;

/** A patch or an apply carries the old time over, so that counts as left out once the status changes. */
function stamp(condition: Json, old: Json | undefined, now: string): void {
  if (!isObject(condition)) return;
  const before = oldMember(old, 'lastTransitionTime');
  if (condition.status === oldMember(old, 'status')) condition.lastTransitionTime ??= before ?? now;
  else if ((condition.lastTransitionTime ?? before) === before) condition.lastTransitionTime = now;
}

type Stamper = (value: Json | undefined, old: Json | undefined, now: string) => void;

/** Fills in the transition times under a linked schema. Items that have no key go by their position. */
export function compileStamper(root: Schema): Stamper {
  const leading = leadingTo(root, holdsConditions);
  const members = new Map([...leading].map((node) => [node, membersAmong(node, leading)]));

  function visit(node: Schema, ...[value, old, now]: Parameters<Stamper>): void {
    const { properties = [], element } = members.get(node) ?? {};
    if (Array.isArray(value)) {
      const findOld = oldItemFinder(node, old);
      value.forEach((item, index) => {
        const before = findOld ? findOld(item) : Array.isArray(old) ? old[index] : undefined;
        if (holdsConditions(node)) stamp(item, before, now);
        else if (element) visit(element, item, before, now);
      });
    } else if (isObject(value)) {
      const inside = element ? Object.keys(value).map((key) => [key, element] as const) : properties;
      for (const [name, child] of inside) visit(child, oldMember(value, name), oldMember(old, name), now);
    }
  }
  return (value, old, now) => visit(root, value, old, now);
}
