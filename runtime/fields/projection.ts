// Ownership of one field, seen through a subresource that shows the field at another path.
import type { Path } from '../values/path.js';
import { sameManager, type Entry } from './entries.js';
import { difference, intersection, setOf, union, type Fields } from './field-set.js';

interface FieldAt {
  readonly apiVersion: string;
  readonly path: Path;
}

/** One field, as each version names it. */
export type Located = ReadonlyMap<string, Fields>;

export const locatedAt = ({ apiVersion, path }: FieldAt): Located => new Map([[apiVersion, setOf([path])]]);

/** The owners of the field `from`, as owners of `to` and nothing else. */
export function project(entries: readonly Entry[], from: Located, to: FieldAt): Entry[] {
  const fieldsV1 = setOf([to.path]) ?? {};
  return entries
    .filter((entry) => intersection(entry.fieldsV1, from.get(entry.apiVersion)))
    .map((entry) => ({ ...entry, apiVersion: to.apiVersion, fieldsV1 }));
}

/** Makes `owners`, who come from `project`, the only owners of the field. No entry gets a new time. */
export function reassign(entries: readonly Entry[], field: Located, owners: readonly Entry[]): Entry[] {
  const is = (entry: Entry, owner: Entry) => sameManager({ ...entry, apiVersion: owner.apiVersion }, owner);
  const known = entries.flatMap((entry) => {
    const owns = owners.some((owner) => is(entry, owner));
    const fieldsV1 = (owns ? union : difference)(entry.fieldsV1, field.get(entry.apiVersion));
    return fieldsV1 ? [{ ...entry, fieldsV1 }] : [];
  });
  const added = owners.filter((owner) => !entries.some((entry) => is(entry, owner)));
  return [...known, ...added.map((owner) => ({ ...owner, time: undefined }))];
}
