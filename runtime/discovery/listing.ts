import { apiVersionOf, type GroupVersion, type GroupVersionKind } from '../meta/types.js';
import { compareVersions } from '../model/version-order.js';
import type { DocumentV2 } from '../openapi/v2.js';
import type { GroupVersionRegistration, Scheme } from '../scheme.js';
import { cached } from '../values/lazy.js';

/** A resource in aggregated discovery. */
export interface DiscoveredResource {
  readonly resource: string;
  readonly responseKind?: GroupVersionKind;
  readonly scope: 'Namespaced' | 'Cluster';
  readonly singularResource: string;
  readonly verbs: readonly string[];
  readonly shortNames?: readonly string[];
  readonly categories?: readonly string[];
  readonly subresources?: readonly {
    readonly subresource: string;
    readonly responseKind: GroupVersionKind;
    readonly verbs: readonly string[];
  }[];
}

/** What another server last said of a group version. */
export interface RemoteDescription {
  readonly resources: readonly DiscoveredResource[];
  /** It did not answer when it was last asked. */
  readonly stale: boolean;
  readonly openApiV3?: { readonly hash: string; readonly body: Buffer };
  readonly openApiV2?: { readonly hash: string } & Pick<DocumentV2, 'paths' | 'definitions'>;
}

/** A group version's place in discovery. Higher priorities come first. */
export interface Listing extends GroupVersion {
  readonly groupPriority: number;
  readonly versionPriority: number;
  /** Present if another server serves it. */
  readonly remote?: RemoteDescription;
}

export interface ListedVersion extends Listing {
  /** Present if this server serves it. */
  readonly local?: GroupVersionRegistration;
}

export interface ListedGroup {
  readonly name: string;
  /** The preferred version comes first. */
  readonly versions: readonly ListedVersion[];
}

/** What is served here and what has been announced. Groups without a listing come last, as they came. */
export function listedGroups(scheme: Scheme): ListedGroup[] {
  const all = new Map<string, ListedVersion>();
  for (const local of scheme.groups.flatMap(({ versions }) => versions)) {
    const { group, version } = local;
    all.set(apiVersionOf(local), { group, version, groupPriority: 0, versionPriority: 0, local });
  }
  for (const listing of scheme.listings)
    all.set(apiVersionOf(listing), { ...listing, local: listing.remote ? undefined : scheme.find(listing) });

  const byPriority = (a: Listing, b: Listing) =>
    b.groupPriority - a.groupPriority ||
    (a.groupPriority && Number(a.group > b.group) - Number(a.group < b.group));
  const groups = new Map<string, ListedVersion[]>();
  for (const each of [...all.values()].sort(byPriority))
    cached(groups, each.group, (): ListedVersion[] => []).push(each);
  return [...groups].map(([name, versions]) => ({
    name,
    versions: versions.sort(
      (a, b) => b.versionPriority - a.versionPriority || compareVersions(a.version, b.version),
    ),
  }));
}
