import { badRequest } from '../errors/status-error.js';
import type { Kind } from '../kind.js';
import { timestamp, type ApiObject } from '../meta/types.js';
import type { Versions } from '../registry/versions.js';
import { deepCopy, deepEqual, type JsonObject } from '../values/json.js';
import { lazy } from '../values/lazy.js';
import { getPath, parsePath, setPath, type Path } from '../values/path.js';
import { faultsOf } from './check.js';
import { appliedFields, compare, type Changes } from './compare.js';
import { conflictError, type Conflict } from './conflicts.js';
import {
  capUpdaters,
  sameManager,
  setEntries,
  startingEntries,
  storedEntries,
  type Entry,
} from './entries.js';
import { difference, inside, intersection, outside, setOf, union, type Fields } from './field-set.js';
import { exceptLastApplied, KUBECTL, refreshLastApplied } from './last-applied.js';
import { merge } from './merge.js';
import type { Located } from './projection.js';
import { fitToShape } from './steps.js';
import { dropGivenUp, viewsOf, type View, type Views } from './views.js';

/** Gets the fields that an untracked object has when it is first applied to. */
const BEFORE_FIRST_APPLY = 'before-first-apply';

interface FieldManagerDefinition {
  readonly kind: Kind;
  readonly versions: Versions;
  readonly subresource: string;
  /** Dotted paths that the endpoint cannot write. No write through it gains or loses them. */
  readonly resetFields?: readonly string[];
  /** The only paths that it can write, if it is limited to some. */
  readonly writtenFields?: readonly string[];
  now(): number;
}

/** Records who owns which fields, for the writes of one endpoint. */
export class FieldManager {
  readonly #definition: FieldManagerDefinition;
  readonly #views: Views;
  readonly #writable: (set: Fields) => Fields;
  /** What a new object is compared with. A built-in kind has some fields even then. */
  readonly #blank: () => ApiObject;

  constructor(definition: FieldManagerDefinition) {
    const { kind, versions, resetFields = [], writtenFields } = definition;
    const roots = setOf((writtenFields ?? resetFields).map(parsePath));
    this.#definition = definition;
    this.#views = viewsOf(kind, versions);
    this.#writable = (set) => (writtenFields ? inside(set, roots) : outside(set, roots));
    this.#blank = lazy(() => {
      const blank = { apiVersion: kind.apiVersion, kind: kind.kind, metadata: {} };
      kind.prune(blank);
      return blank;
    });
  }

  /** Gives `manager` the fields that a create, update or patch changes. An untracked object stays so. */
  async track(object: ApiObject, old: ApiObject | undefined, manager: string): Promise<void> {
    const entries = this.#definition.subresource ? storedEntries(old) : startingEntries(object, old);
    const untracked = old && entries.length === 0;
    setEntries(object, untracked ? [] : await this.#update(this.#current(entries), old, object, manager));
  }

  /** Merges what a manager applies into an object. The result is new, and still to be decoded. */
  async apply(old: ApiObject | undefined, applied: JsonObject, manager: string, force: boolean) {
    const { shape } = this.#views.own();
    this.#check(applied);
    const live = old ?? this.#blank();
    const entries =
      old && !old.metadata.managedFields
        ? await this.#update([], undefined, old, BEFORE_FIRST_APPLY)
        : this.#current(storedEntries(old));
    const fields = this.#writable(appliedFields(shape, applied));
    const mine = this.#entry(manager, 'Apply', fields);
    const last = entries.find((entry) => sameManager(entry, mine));
    const others = entries.filter((entry) => entry !== last);
    const claimed = fields ? [mine] : [];

    let merged = merge(shape, live, applied);
    if (last && (last.apiVersion !== mine.apiVersion || !deepEqual(last.fieldsV1, fields))) {
      merged = await dropGivenUp(this.#views, merged, last, [...others, ...claimed]);
    }
    const { left, conflicts } = await this.#takeFrom(others, live, merged);
    if (!force && conflicts.length > 0) {
      const standing = manager === KUBECTL ? exceptLastApplied(shape, live, conflicts) : conflicts;
      if (standing.length > 0) throw conflictError(standing);
    }
    if (deepEqual(live, merged)) mine.time = last?.time;

    const result = deepCopy({ ...merged, metadata: { ...merged.metadata, managedFields: undefined } });
    setEntries(result, [...left, ...claimed]);
    if (manager === KUBECTL) refreshLastApplied(result, applied);
    return result;
  }

  /** Finds a numeric field in the version of each of an object's managers, by seeing what moves with it there. */
  async locateNumber(object: ApiObject, path: Path): Promise<Located> {
    const holding = (view: View, value: number) => {
      const probe = deepCopy(object);
      setPath(probe, path, value);
      return view.show(probe);
    };
    const located = new Map<string, Fields>();
    for (const apiVersion of new Set(storedEntries(object).map((entry) => entry.apiVersion))) {
      const view = this.#views.of(apiVersion);
      if (view === this.#views.own()) located.set(apiVersion, setOf([path]));
      else if (view)
        located.set(apiVersion, compare(view.shape, await holding(view, 1), await holding(view, 2)).changed);
    }
    return located;
  }

  #check(applied: JsonObject): void {
    const faults = faultsOf(this.#views.own().shape, applied);
    if (!faults) return;
    const { group, version, kind } = this.#definition.kind;
    const address = ['namespace', 'name'].map((name) => getPath(applied, ['metadata', name]));
    const where = address.map((part) => (typeof part === 'string' ? part : '')).join('/');
    throw badRequest(
      `failed to create typed patch object (${where}; ${group}/${version}, Kind=${kind}): ${faults}`,
    );
  }

  async #update(entries: Entry[], old: ApiObject | undefined, object: ApiObject, manager: string) {
    const before = old ?? this.#blank();
    const changes = this.#compare(this.#views.own(), before, object);
    const { left } = await this.#takeFrom(entries, before, object, changes);
    if (!changes.changed) return capUpdaters(left);
    const mine = this.#entry(manager, 'Update', changes.changed);
    const last = left.find((entry) => sameManager(entry, mine));
    mine.fieldsV1 = union(last?.fieldsV1, mine.fieldsV1) ?? mine.fieldsV1;
    return capUpdaters([...left.filter((entry) => entry !== last), mine]);
  }

  /** What is left to some managers after a write, and which of their fields it gave other values. */
  async #takeFrom(entries: Entry[], before: ApiObject, after: ApiObject, known?: Changes) {
    const own = this.#views.own();
    const byView = new Map<View, Changes | undefined>().set(own, known);
    const showBefore = async (view: View) => (before === this.#blank() ? before : view.show(before));
    const left: Entry[] = [];
    const conflicts: Conflict[] = [];
    for (const owner of entries) {
      const view = this.#views.of(owner.apiVersion) ?? own;
      const changes = byView.get(view) ?? this.#compare(view, await showBefore(view), await view.show(after));
      byView.set(view, changes);
      const fields = intersection(owner.fieldsV1, changes.changed);
      if (fields) conflicts.push({ owner, fields });
      const fieldsV1 = difference(difference(owner.fieldsV1, fields), changes.removed);
      if (fieldsV1) left.push(fieldsV1 === owner.fieldsV1 ? owner : { ...owner, fieldsV1 });
    }
    return { left, conflicts };
  }

  #compare({ shape }: View, before: ApiObject, after: ApiObject): Changes {
    const { changed, removed } = compare(shape, before, after);
    return { changed: this.#writable(changed), removed: this.#writable(removed) };
  }

  /** The entries whose versions still exist, as today's schemas read them. */
  #current(entries: Entry[]): Entry[] {
    const current: Entry[] = [];
    for (const entry of entries) {
      const view = this.#views.of(entry.apiVersion);
      const fieldsV1 = view && fitToShape(view.shape, entry.fieldsV1);
      if (fieldsV1) current.push(fieldsV1 === entry.fieldsV1 ? entry : { ...entry, fieldsV1 });
    }
    return current;
  }

  #entry(manager: string, operation: 'Apply' | 'Update', fieldsV1: Fields = {}): Entry {
    const { kind, subresource, now } = this.#definition;
    return {
      manager: manager || 'unknown',
      operation,
      apiVersion: kind.apiVersion,
      time: timestamp(now()),
      fieldsType: 'FieldsV1',
      fieldsV1,
      subresource: subresource || undefined,
    };
  }
}
