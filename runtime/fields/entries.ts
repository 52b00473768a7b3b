// The list in `metadata.managedFields`.
import { StatusError } from '../errors/status-error.js';
import type { ApiObject, ManagedFieldsEntry } from '../meta/types.js';
import { deepEqual } from '../values/json.js';
import { union, type FieldSet } from './field-set.js';
import { parseFields } from './steps.js';

const MAX_UPDATERS = 10;
const ANCIENT = 'ancient-changes';

/** An entry that is well formed and owns something. */
export type Entry = ManagedFieldsEntry & { apiVersion: string; fieldsV1: FieldSet };

/** An applier is one manager in all versions, and an updater is one in each. */
export function sameManager(a: ManagedFieldsEntry, b: ManagedFieldsEntry): boolean {
  return (
    a.manager === b.manager &&
    a.operation === b.operation &&
    a.subresource === b.subresource &&
    (a.operation === 'Apply' || a.apiVersion === b.apiVersion)
  );
}

const identityOf = ({ manager, operation, subresource, apiVersion }: ManagedFieldsEntry) =>
  JSON.stringify([manager, operation, subresource, operation === 'Update' && apiVersion]);

// Every write leaves well-formed entries.
export const storedEntries = (object: ApiObject | undefined) =>
  (object?.metadata.managedFields ?? []) as Entry[];

/** The entries that a client sent, or nothing if any is malformed. */
function parseEntries(sent: readonly ManagedFieldsEntry[]): Entry[] | undefined {
  const entries = new Map<string, Entry>();
  for (const entry of sent) {
    const { operation, apiVersion, fieldsType } = entry;
    if ((operation !== 'Apply' && operation !== 'Update') || !apiVersion || fieldsType !== 'FieldsV1') return;
    try {
      const fieldsV1 = parseFields(entry.fieldsV1);
      if (fieldsV1) entries.set(identityOf(entry), { ...entry, apiVersion, fieldsV1 });
    } catch (error) {
      if (error instanceof StatusError) return undefined;
      throw error;
    }
  }
  return [...entries.values()];
}

/** The entries that a write starts from: the client's if it sent sound ones, and none if it sent `[{}]`. */
export function startingEntries(object: ApiObject, old: ApiObject | undefined): Entry[] {
  const sent = object.metadata.managedFields;
  const stored = storedEntries(old);
  if (!sent?.length || deepEqual(sent, stored)) return stored;
  return deepEqual(sent, [{}]) ? [] : (parseEntries(sent) ?? stored);
}

const order = (a = '', b = '') => (a < b ? -1 : a > b ? 1 : 0);

function byAge(a: Entry, b: Entry): number {
  return (
    order(a.operation, b.operation) ||
    order(a.time, b.time) ||
    order(a.manager, b.manager) ||
    order(a.apiVersion, b.apiVersion) ||
    order(a.subresource, b.subresource)
  );
}

/** Folds the oldest updaters of each version into one entry, until few enough are left. */
export function capUpdaters(entries: Entry[]): Entry[] {
  if (entries.length <= MAX_UPDATERS) return entries;
  const updaters = entries.filter(({ operation }) => operation === 'Update').sort(byAge);
  const left = new Set(entries);
  const isAncient = ({ manager, subresource }: Entry) => manager === ANCIENT && !subresource;
  const oldest = new Map(updaters.filter(isAncient).map((entry) => [entry.apiVersion, entry]));
  let excess = updaters.length - MAX_UPDATERS;
  for (const entry of updaters) {
    if (excess <= 0) break;
    if (isAncient(entry)) continue;
    const earlier = oldest.get(entry.apiVersion);
    let folded = entry;
    if (earlier) {
      const fieldsV1 = union(earlier.fieldsV1, entry.fieldsV1) ?? entry.fieldsV1;
      folded = { ...entry, manager: ANCIENT, subresource: undefined, fieldsV1 };
      left.delete(earlier);
      left.delete(entry);
      left.add(folded);
      excess--;
    }
    oldest.set(entry.apiVersion, folded);
  }
  return [...left];
}

export function setEntries({ metadata }: ApiObject, entries: readonly Entry[]): void {
  metadata.managedFields = entries.length > 0 ? entries.toSorted(byAge) : undefined;
}

/** Gives an object its old entries back if their times are all that would change. */
export function undoIdleTimes(object: ApiObject, old: ApiObject): void {
  const [entries, before] = [storedEntries(object), storedEntries(old)];
  if (entries.length !== before.length || entries.every(({ time }, at) => time === before[at]?.time)) return;
  const metadata = { ...object.metadata, managedFields: old.metadata.managedFields };
  if (!deepEqual({ ...object, metadata }, old)) return;
  const untimed = (list: Entry[]) => list.map((entry) => ({ ...entry, time: undefined })).sort(byAge);
  if (deepEqual(untimed(entries), untimed(before))) object.metadata = metadata;
}
