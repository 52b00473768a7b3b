import type { Listing } from './discovery/listing.js';
import { qualify, type GroupResource } from './errors/status-error.js';
import { apiVersionOf, type GroupVersion, type GroupVersionKind } from './meta/types.js';
import type { Verb } from './model/model.js';
import { compareVersions } from './model/version-order.js';
import type { Backend } from './registry/rest.js';
import { WebService } from './routing/web-service.js';
import { cached } from './values/lazy.js';

export interface SubresourceRegistration {
  readonly name: string;
  /** Present if the subresource speaks another kind than its parent. */
  readonly kind?: GroupVersionKind;
  readonly verbs: readonly Verb[];
}

/** What discovery says of a resource. Its schema and code load when it is first used. */
export interface ResourceRegistration {
  readonly kind: string;
  readonly plural: string;
  readonly singular: string;
  readonly namespaced: boolean;
  readonly shortNames?: readonly string[];
  readonly categories?: readonly string[];
  readonly verbs: readonly Verb[];
  /** The default ClusterRoles that reach it. */
  readonly roles?: readonly string[];
  readonly subresources?: readonly SubresourceRegistration[];
  /** Changes whenever the resource's part of the OpenAPI document does. */
  readonly digest: string;
  load(): Promise<{ install(ws: WebService, backend: Backend): void }>;
}

export interface GroupVersionRegistration extends GroupVersion {
  readonly resources: readonly ResourceRegistration[];
}

interface Group {
  readonly name: string;
  /** The preferred version comes first. */
  readonly versions: readonly GroupVersionRegistration[];
}

/** The source of what a server is started with. */
const FIXED = Symbol('fixed');

const byPlural = (a: ResourceRegistration, b: ResourceRegistration) => (a.plural < b.plural ? -1 : 1);

/**
 * The resources that one server serves: those that it was started with, and those that come and go. Several
 * sources may add to one group version, but none can replace a resource that the server was started with.
 */
export class Scheme {
  readonly backend: Backend;
  /** By `apiVersion`, then by source. */
  readonly #parts = new Map<string, Map<string | symbol, GroupVersionRegistration>>();
  readonly #sources = new Map<string | symbol, readonly GroupVersionRegistration[]>();
  readonly #fixed: ReadonlySet<string>;
  readonly #merged = new Map<string, GroupVersionRegistration>();
  readonly #services = new WeakMap<ResourceRegistration, Promise<WebService>>();
  readonly #listeners = new Set<() => void>();
  readonly #groups = this.derive(() => this.#listGroups());
  #listings = (): readonly Listing[] => [];
  #revision = 0;

  constructor(registrations: readonly GroupVersionRegistration[], backend: Backend) {
    this.backend = backend;
    this.#fixed = new Set(
      registrations.flatMap(({ group, resources }) => resources.map(({ plural }) => qualify(plural, group))),
    );
    this.#add(FIXED, registrations);
  }

  /** In the order in which they came. A version that another server serves has no resources here; see `listings`. */
  get groups(): readonly Group[] {
    return this.#groups();
  }

  /** Priorities for discovery, and the group versions of other servers. Of two for the same, the later counts. */
  get listings(): readonly Listing[] {
    return this.#listings();
  }

  /** Replaces the listings, which are made when they are asked for. Nothing local changes, so no listener is called. */
  announce(listings: () => readonly Listing[]): void {
    this.#listings = this.derive(listings);
    this.#revision++;
  }

  /** Whether the server was started with this resource, in any version. */
  isFixed({ group, plural }: GroupResource): boolean {
    return this.#fixed.has(qualify(plural, group));
  }

  /** Replaces all that `source` serves. Watches of the resources that it no longer lists come to an end. */
  put(source: string, registrations: readonly GroupVersionRegistration[]): void {
    const kept = new Set(registrations.flatMap(({ resources }) => resources));
    for (const former of this.#sources.get(source) ?? []) {
      const key = apiVersionOf(former);
      this.#merged.delete(key);
      if (this.#parts.get(key)?.delete(source) && this.#parts.get(key)?.size === 0) this.#parts.delete(key);
      for (const resource of former.resources) if (!kept.has(resource)) this.#retire(resource);
    }
    this.#sources.delete(source);
    const free = registrations.flatMap((each) => {
      const resources = each.resources.filter(({ plural }) => !this.isFixed({ group: each.group, plural }));
      return resources.length > 0 || each.resources.length === 0 ? { ...each, resources } : [];
    });
    if (free.length > 0) this.#add(source, free);
    this.#revision++;
    for (const listener of this.#listeners) listener();
  }

  /** Calls `listener` after each `put`, until the signal aborts. */
  onChange(listener: () => void, signal: AbortSignal): void {
    this.#listeners.add(listener);
    signal.addEventListener('abort', () => this.#listeners.delete(listener));
  }

  /** Calls `make` when its result is first asked for, and again after the scheme has changed. */
  derive<T>(make: () => T): () => T {
    let made: { revision: number; value: T } | undefined;
    return () => {
      if (made?.revision !== this.#revision) made = { revision: this.#revision, value: make() };
      return made.value;
    };
  }

  /** The same object for as long as the group version stays as it is. */
  find(groupVersion: GroupVersion): GroupVersionRegistration | undefined {
    const key = apiVersionOf(groupVersion);
    const parts = this.#parts.get(key);
    return parts && cached(this.#merged, key, () => merge([...parts.values()]));
  }

  /** A resource's routes and storage, or nothing if it is not served. */
  service(groupVersion: GroupVersion, plural: string): Promise<WebService> | undefined {
    const resource = this.find(groupVersion)?.resources.find((candidate) => candidate.plural === plural);
    return resource && this.install(resource);
  }

  install(resource: ResourceRegistration): Promise<WebService> {
    return cached(this.#services, resource, async () => {
      const ws = new WebService();
      (await resource.load()).install(ws, this.backend);
      return ws;
    });
  }

  #add(source: string | symbol, registrations: readonly GroupVersionRegistration[]): void {
    this.#sources.set(source, registrations);
    for (const registration of registrations) {
      const key = apiVersionOf(registration);
      const parts = cached(this.#parts, key, () => new Map<string | symbol, GroupVersionRegistration>());
      const earlier = parts.get(source);
      parts.set(source, earlier ? merge([earlier, registration]) : registration);
      this.#merged.delete(key);
    }
  }

  #retire(resource: ResourceRegistration): void {
    // One that failed to load has no watch to end.
    this.#services.get(resource)?.then(
      (ws) => ws.retire(),
      () => {},
    );
  }

  #listGroups(): Group[] {
    const groups = new Map<string, GroupVersionRegistration[]>();
    for (const [part] of [...this.#parts.values()].map((parts) => [...parts.values()])) {
      const whole = part && this.find(part);
      if (whole) cached(groups, whole.group, (): GroupVersionRegistration[] => []).push(whole);
    }
    return [...groups].map(([name, versions]) => ({
      name,
      versions: versions.sort((a, b) => compareVersions(a.version, b.version)),
    }));
  }
}

function merge(parts: readonly GroupVersionRegistration[]): GroupVersionRegistration {
  return Object.assign({}, ...parts, {
    resources: parts.flatMap(({ resources }) => resources).sort(byPlural),
  });
}
