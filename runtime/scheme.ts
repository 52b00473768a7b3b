import { apiVersionOf, type GroupVersion, type GroupVersionKind } from './meta/types.js';
import type { Verb } from './model/model.js';
import { compareVersions } from './model/version-order.js';
import type { Backend } from './registry/rest.js';
import { WebService } from './routing/web-service.js';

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
  readonly subresources?: readonly SubresourceRegistration[];
  /** Changes whenever the resource's part of the OpenAPI document does. */
  readonly digest: string;
  load(): Promise<{ install(ws: WebService, backend: Backend): void }>;
}

export interface GroupVersionRegistration extends GroupVersion {
  readonly resources: readonly ResourceRegistration[];
}

export interface Group {
  readonly name: string;
  /** The preferred version comes first. */
  readonly versions: readonly GroupVersionRegistration[];
}

/** The resources that one server serves. Several registrations may add to one group version. */
export class Scheme {
  readonly groups: readonly Group[];
  readonly #versions = new Map<string, GroupVersionRegistration>();
  readonly #services = new Map<ResourceRegistration, Promise<WebService>>();
  readonly #backend: Backend;

  constructor(registrations: readonly GroupVersionRegistration[], backend: Backend) {
    this.#backend = backend;
    for (const registration of registrations) {
      const earlier = this.find(registration)?.resources ?? [];
      const resources = [...earlier, ...registration.resources].sort((a, b) =>
        a.plural < b.plural ? -1 : 1,
      );
      this.#versions.set(apiVersionOf(registration), { ...registration, resources });
    }
    const all = [...this.#versions.values()];
    this.groups = [...new Set(all.map(({ group }) => group))].map((name) => ({
      name,
      versions: all
        .filter(({ group }) => group === name)
        .sort((a, b) => compareVersions(a.version, b.version)),
    }));
  }

  find(groupVersion: GroupVersion): GroupVersionRegistration | undefined {
    return this.#versions.get(apiVersionOf(groupVersion));
  }

  /** A resource's routes and storage, or nothing if it is not served. */
  service(groupVersion: GroupVersion, plural: string): Promise<WebService> | undefined {
    const resource = this.find(groupVersion)?.resources.find((candidate) => candidate.plural === plural);
    return resource && this.install(resource);
  }

  install(resource: ResourceRegistration): Promise<WebService> {
    let service = this.#services.get(resource);
    if (!service) {
      service = resource.load().then(({ install }) => {
        const ws = new WebService();
        install(ws, this.#backend);
        return ws;
      });
      this.#services.set(resource, service);
    }
    return service;
  }
}
