import { parseDuration, SECOND } from '../values/duration.js';
import { deepEqual, isObject, type Json, type JsonObject } from '../values/json.js';
import { getPath } from '../values/path.js';
import { VERBS } from './model.js';
import type { Place } from './problems.js';
import { readSchema } from './schema-keys.js';
import {
  anything,
  flag,
  ignored,
  integer,
  listOf,
  oneOf,
  record,
  text,
  type Read,
  type Shape,
} from './shapes.js';

export const PART_VERBS = ['get', 'patch', 'update'] as const;

const column = record({
  name: text,
  type: text,
  format: text,
  description: text,
  priority: integer,
  jsonPath: text,
  'x-kindsmith-computed': flag,
});

const action = record({
  name: text,
  verb: oneOf(['create', 'get']),
  description: text,
  apiVersion: text,
  kind: text,
  request: readSchema,
  response: readSchema,
});

const stream = record({
  name: text,
  type: oneOf(['bytes', 'terminal', 'port-forward', 'proxy']),
  description: text,
  kind: text,
  options: readSchema,
});

const version = record({
  name: text,
  served: flag,
  storage: flag,
  deprecated: flag,
  deprecationWarning: text,
  schema: record({ openAPIV3Schema: readSchema }),
  subresources: record({
    status: record({}),
    scale: record({ specReplicasPath: text, statusReplicasPath: text, labelSelectorPath: text }),
  }),
  additionalPrinterColumns: listOf(column),
  selectableFields: listOf(record({ jsonPath: text, 'x-kindsmith-computed': flag })),
  'x-kindsmith-actions': listOf(action),
  'x-kindsmith-streams': listOf(stream),
  'x-kindsmith-parts': listOf(
    record({ name: text, fields: listOf(text), shared: flag, verbs: listOf(oneOf(PART_VERBS)) }),
  ),
});

const conversion = record({
  strategy: oneOf(['None', 'Webhook']),
  webhook: record({
    conversionReviewVersions: listOf(text),
    clientConfig: record({
      url: text,
      caBundle: text,
      service: record({ name: text, namespace: text, path: text, port: integer }),
    }),
  }),
});

/** What kube-apiserver calls the parts of a version when all versions agree on them. */
const SHARED_NAMES: Readonly<Record<string, string>> = {
  schema: 'spec.validation',
  subresources: 'spec.subresources',
  additionalPrinterColumns: 'spec.additionalPrinterColumns',
  selectableFields: 'spec.selectableFields',
};

function versions(value: Json, place: Place) {
  const all = Array.isArray(value) ? value : [];
  const shared = Object.entries(SHARED_NAMES).filter(([key]) => {
    const first = getPath(all[0], [key]);
    return first !== undefined && all.every((other) => deepEqual(getPath(other, [key]), first));
  });
  const names = new Map(shared);
  const placed = (item: Json, itemPlace: Place) => {
    const versionPlace = itemPlace.withNames(names);
    return { ...version(item, versionPlace), place: versionPlace };
  };
  return listOf(placed)(value, place);
}

const seconds: Shape<number> = (value, place) => {
  const duration = typeof value === 'string' ? parseDuration(value) : undefined;
  if (duration && duration > 0n && duration % SECOND === 0n) return Number(duration / SECOND);
  const advice = 'Write one such as 90s, 15m or 24h.';
  place.invalid(value, 'must be a positive duration in whole seconds', advice);
  return undefined;
};

const spec = record({
  group: text,
  scope: oneOf(['Cluster', 'Namespaced']),
  names: record({
    kind: text,
    listKind: text,
    plural: text,
    singular: text,
    shortNames: listOf(text),
    categories: listOf(text),
  }),
  versions,
  conversion,
  preserveUnknownFields: flag,

  'x-kindsmith-dialect': oneOf(['custom', 'builtin']),
  'x-kindsmith-name-format': oneOf(['dns-subdomain', 'dns-label', 'dns-1035-label', 'path-segment']),
  'x-kindsmith-verbs': listOf(oneOf(VERBS)),
  'x-kindsmith-virtual': flag,
  'x-kindsmith-stored-in': text,
  'x-kindsmith-generation': (value, place) => (Array.isArray(value) ? listOf(text) : flag)(value, place),
  'x-kindsmith-strategic-merge': flag,
  'x-kindsmith-ttl': seconds,
  'x-kindsmith-roles': listOf(oneOf(['view', 'edit', 'admin'])),
  'x-kindsmith-policies': record({
    unconditionalUpdate: flag,
    createOnUpdate: flag,
    returnDeleted: flag,
    orphanByDefault: flag,
    noDependents: flag,
  }),
});

const crd = record({
  apiVersion: ignored,
  kind: ignored,
  metadata: anything,
  spec,
  status: ignored,
  // For whoever resolves references.
  definitions: ignored,
  $defs: ignored,
  'x-kindsmith-package': ignored,
});

export type CrdSpec = Read<typeof spec>;
export type CrdVersion = NonNullable<CrdSpec['versions']>[number];
export type CrdConversion = Read<typeof conversion>;
export type CrdAction = Read<typeof action>;
export type CrdColumn = Read<typeof column>;

/** A copy of what matters in a CRD, holding only known keys with values of the right type. */
export function readCrd(document: JsonObject, place: Place): { name: Json | undefined; spec: CrdSpec } {
  const { metadata, spec = {} } = crd(document, place);
  return { name: isObject(metadata) ? metadata.name : undefined, spec };
}
