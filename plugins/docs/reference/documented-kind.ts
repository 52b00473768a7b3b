import type { KindDefinition } from '../../../runtime/kind.js';
import { rootPathOf } from '../../../runtime/meta/types.js';
import type { RouteDescription } from '../../../runtime/routing/route.js';
import type { ColumnDefinition } from '../../../runtime/tables/printer.js';

/** What the site says of one served version of a kind. A model gives it, and so does a running server. */
export interface DocumentedKind {
  readonly definition: KindDefinition;
  readonly plural: string;
  readonly singular: string;
  readonly shortNames?: readonly string[];
  readonly categories?: readonly string[];
  readonly namespaced: boolean;
  readonly deprecationWarning?: string;
  /** In seconds. */
  readonly ttl?: number;
  readonly columns: readonly ColumnDefinition[];
  readonly routes: readonly RouteDescription[];
}

export interface Site {
  readonly kinds: readonly DocumentedKind[];
  /** kindsmith's own. */
  readonly version: string;
  /** Whether a server shows the site, so that requests can be tried. */
  readonly live: boolean;
}

/** Paths are relative to the top of the site. */
export const pagePathOf = ({ definition, plural }: DocumentedKind): string =>
  `${rootPathOf(definition)}/${plural}.html`;

export const documentPathOf = ({ definition }: DocumentedKind): string =>
  `openapi/v3/${rootPathOf(definition)}.json`;

export const V2_PATH = 'openapi/v2.json';

export const groupNameOf = ({ definition }: DocumentedKind): string => definition.group || 'core';

export type Kinds = readonly [DocumentedKind, ...DocumentedKind[]];

/** Keeps the order, both of the groups and within each. */
export function groupBy(kinds: readonly DocumentedKind[], keyOf: (kind: DocumentedKind) => string): Kinds[] {
  const groups = new Map<string, Kinds>();
  for (const kind of kinds) groups.set(keyOf(kind), [...(groups.get(keyOf(kind)) ?? []), kind]);
  return [...groups.values()];
}
