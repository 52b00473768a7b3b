// The documents by which clients learn what is served.
import { apiVersionOf } from '../meta/types.js';
import type { GroupVersionRegistration, ResourceRegistration } from '../scheme.js';
import type { DiscoveredResource, ListedGroup, ListedVersion } from './listing.js';

export function apiGroup({ name, versions }: ListedGroup) {
  const listed = versions.map((version) => ({
    groupVersion: apiVersionOf(version),
    version: version.version,
  }));
  return { name, versions: listed, preferredVersion: listed[0] };
}

export function apiGroupList(groups: readonly ListedGroup[]) {
  return { kind: 'APIGroupList', apiVersion: 'v1', groups: groups.map(apiGroup) };
}

export function apiVersions(core: readonly ListedGroup[], serverAddress: string) {
  return {
    kind: 'APIVersions',
    versions: core.flatMap(({ versions }) => versions.map(({ version }) => version)),
    serverAddressByClientCIDRs: [{ clientCIDR: '0.0.0.0/0', serverAddress }],
  };
}

function resourceEntries(resource: ResourceRegistration, home: GroupVersionRegistration) {
  const { plural, singular, namespaced, kind, verbs, shortNames, categories, subresources = [] } = resource;
  return [
    { name: plural, singularName: singular, namespaced, kind, verbs, shortNames, categories },
    ...subresources.map((sub) => ({
      name: `${plural}/${sub.name}`,
      singularName: '',
      namespaced,
      ...(sub.kind && apiVersionOf(sub.kind) !== apiVersionOf(home)
        ? sub.kind
        : { kind: sub.kind?.kind ?? kind }),
      verbs: sub.verbs,
    })),
  ];
}

export function apiResourceList(registration: GroupVersionRegistration) {
  return {
    kind: 'APIResourceList',
    apiVersion: registration.group ? 'v1' : undefined,
    groupVersion: apiVersionOf(registration),
    resources: registration.resources.flatMap((resource) => resourceEntries(resource, registration)),
  };
}

function discoveredResources({ group, version, resources }: GroupVersionRegistration): DiscoveredResource[] {
  return resources.map(
    ({ plural, singular, namespaced, kind, verbs, shortNames, categories, subresources }) => ({
      resource: plural,
      responseKind: { group, version, kind },
      scope: namespaced ? 'Namespaced' : 'Cluster',
      singularResource: singular,
      verbs,
      shortNames,
      categories,
      subresources: subresources?.map((sub) => ({
        subresource: sub.name,
        responseKind: sub.kind ?? { group, version, kind },
        verbs: sub.verbs,
      })),
    }),
  );
}

function versionDiscovery({ version, local, remote }: ListedVersion) {
  const resources = local ? discoveredResources(local) : remote?.resources;
  return {
    version,
    resources: resources?.length ? resources : undefined,
    freshness: local || remote?.stale === false ? 'Current' : 'Stale',
  };
}

/** Aggregated discovery: every resource of these groups in one answer. */
export function apiGroupDiscoveryList(groups: readonly ListedGroup[]) {
  return {
    kind: 'APIGroupDiscoveryList',
    apiVersion: 'apidiscovery.k8s.io/v2',
    metadata: {},
    items: groups.map(({ name, versions }) => ({
      metadata: { name: name || undefined },
      versions: versions.map(versionDiscovery),
    })),
  };
}
