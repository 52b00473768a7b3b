import type { CustomResourceDefinition as Crd } from '../../generated/apiextensions.k8s.io/v1/types.js';
import type { GroupResource } from '../../runtime/errors/status-error.js';
import { isTrue } from '../../runtime/model/crd-conventions.js';
import { prefixOf } from '../../runtime/registry/collection.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { StoredRecord } from '../../runtime/storage/storage.js';
import { digest } from '../../runtime/values/digest.js';
import { cached } from '../../runtime/values/lazy.js';
import type { Lag } from '../stored/lag.js';
import { CREDENTIALS } from '../replicas/credential-keys.js';
import { storedObject } from '../stored/objects.js';
import type { Webhooks } from '../webhooks/client.js';
import { CreateGuard } from './create-guard.js';
import { customKind, type CustomKind } from './custom-kind.js';
import { GroupNames, type FixedNames, type NameConflict, type Names } from './names.js';

export const CRD_PREFIX = prefixOf({
  resource: { group: 'apiextensions.k8s.io', plural: 'customresourcedefinitions' },
  namespaced: false,
});

/** One CRD, from its creation to its removal, and what has been decided about it. */
export interface Entry {
  readonly name: string;
  readonly resource: GroupResource;
  readonly guard: CreateGuard;
  record: StoredRecord;
  /** Without its schemas and managed fields. */
  crd: Crd;
  accepted: Names;
  conflict?: NameConflict;
  established: boolean;
  kind?: CustomKind;
  removed?: true;
}

interface Group {
  readonly names: GroupNames;
  /** The CRDs that want a name that is taken, the longest waiting first. */
  readonly waiting: Set<Entry>;
}

function outlineOf(record: StoredRecord): Crd {
  const crd = storedObject<Crd>(record);
  crd.metadata.managedFields = undefined;
  for (const version of crd.spec.versions ?? []) version.schema = undefined;
  return crd;
}

/**
 * Decides which CRDs are served, and under which names. It changes the scheme before any status says so.
 * Each method returns the entries whose status may now be out of date.
 */
export class Catalog {
  readonly #scheme: Scheme;
  readonly #webhooks: Webhooks;
  readonly #lag: Lag;
  /** By storage key. */
  readonly #entries = new Map<string, Entry>();
  readonly #groups = new Map<string, Group>();
  readonly #fixed = new Map<string, FixedNames[]>([[CREDENTIALS.group, [CREDENTIALS]]]);

  /** Takes what the scheme holds now for the kinds that no CRD may shadow. */
  constructor(scheme: Scheme, webhooks: Webhooks, lag: Lag) {
    this.#lag = lag;
    this.#scheme = scheme;
    this.#webhooks = webhooks;
    for (const { name, versions } of scheme.groups) {
      this.#fixed.set(name, [
        ...(this.#fixed.get(name) ?? []),
        ...versions.flatMap(({ resources }) => resources),
      ]);
    }
  }

  entries(): Entry[] {
    return [...this.#entries.values()];
  }

  /**
   * Takes all the CRDs that there are. Names that were accepted before come ahead of new requests, and those
   * come in the order of their writes, as they did for a replica that was watching.
   */
  reset(records: readonly StoredRecord[]): Entry[] {
    const keys = new Set(records.map(({ key }) => key));
    const former = this.entries();
    for (const { record } of former) if (!keys.has(record.key)) this.remove(record.key);
    const entries = records.toSorted((a, b) => a.revision - b.revision).map((record) => this.#enter(record));
    return [...former, ...entries.flatMap((entry) => this.#decide(entry))];
  }

  put(record: StoredRecord): Entry[] {
    return this.#decide(this.#enter(record));
  }

  remove(key: string): Entry[] {
    const entry = this.#entries.get(key);
    if (!entry) return [];
    this.#entries.delete(key);
    entry.removed = true;
    entry.guard.close();
    this.#scheme.put(key, []);
    const { names, waiting } = this.#groupOf(entry);
    waiting.delete(entry);
    names.hold(entry.name, {});
    return [entry, ...[...waiting].flatMap((each) => this.#decide(each))];
  }

  #groupOf({ resource: { group } }: Entry): Group {
    return cached(this.#groups, group, () => ({
      names: new GroupNames(this.#fixed.get(group) ?? []),
      waiting: new Set<Entry>(),
    }));
  }

  #enter(record: StoredRecord): Entry {
    const crd = outlineOf(record);
    const known = this.#entries.get(record.key);
    if (known && known.crd.metadata.uid === crd.metadata.uid) return Object.assign(known, { record, crd });
    this.remove(record.key);
    const resource = { group: crd.spec.group, plural: crd.spec.names.plural };
    const entry: Entry = {
      name: crd.metadata.name ?? '',
      resource,
      guard: new CreateGuard(resource, this.#lag),
      record,
      crd,
      accepted: crd.status?.acceptedNames ?? { plural: '', kind: '' },
      established: isTrue(crd.status?.conditions, 'Established'),
    };
    this.#entries.set(record.key, entry);
    this.#groupOf(entry).names.hold(entry.name, entry.accepted);
    return entry;
  }

  #decide(entry: Entry): Entry[] {
    const { metadata, spec } = entry.crd;
    const { names, waiting } = this.#groupOf(entry);
    const { accepted, conflict } = names.negotiate(entry.name, spec.names, entry.accepted);
    const keepsIdentity = accepted.plural === spec.names.plural && accepted.kind === spec.names.kind;
    const established = !conflict || (entry.established && keepsIdentity);
    if (metadata.deletionTimestamp) entry.guard.close();
    if (conflict) waiting.add(entry);
    else waiting.delete(entry);
    const released = names.hold(entry.name, accepted);
    this.#serve(Object.assign(entry, { accepted, conflict, established }));
    return [entry, ...(released ? [...waiting].flatMap((each) => this.#decide(each)) : [])];
  }

  #serve(entry: Entry): void {
    const { record, crd, accepted, established, guard } = entry;
    const current = digest([crd.metadata.uid, crd.metadata.generation, accepted, established]);
    if (entry.kind?.digest === current) return;
    const backend = guard.around(this.#scheme.backend);
    entry.kind = customKind({ record, crd, accepted, digest: current, backend, webhooks: this.#webhooks });
    this.#scheme.put(record.key, established ? entry.kind.registrations : []);
  }
}
