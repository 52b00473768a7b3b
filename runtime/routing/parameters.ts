import type { Schema } from '../schema/schema.js';

export interface Parameter {
  readonly name: string;
  readonly in: 'path' | 'query';
  readonly type: 'string' | 'integer' | 'number' | 'boolean';
  readonly description: string;
}

const path = (name: string, description: string): Parameter => ({
  name,
  in: 'path',
  type: 'string',
  description,
});
const query = (name: string, type: Parameter['type'], description: string): Parameter => ({
  name,
  in: 'query',
  type,
  description,
});

const pretty = query('pretty', 'string', 'With "true", the answer is indented.');
const dryRun = query('dryRun', 'string', 'With "All", every step runs but nothing is stored.');
const resourceVersion = query(
  'resourceVersion',
  'string',
  'A read is at least this new, and a watch starts after it.',
);

const selection = [
  query('labelSelector', 'string', 'Only objects whose labels match, such as "tier in (web,db),!canary".'),
  query('fieldSelector', 'string', 'Only objects whose selectable fields match, such as "metadata.name=a".'),
  query('limit', 'integer', 'The most objects in one page. All pages come from the snapshot of the first.'),
  query('continue', 'string', 'The token of the page before, from its metadata.'),
  resourceVersion,
  query('resourceVersionMatch', 'string', 'How resourceVersion is meant: "Exact" or "NotOlderThan".'),
  query('timeoutSeconds', 'integer', 'Ends a watch after this long.'),
];

const write = [
  pretty,
  dryRun,
  query('fieldManager', 'string', 'Who is making the change, in at most 128 bytes.'),
  query(
    'fieldValidation',
    'string',
    'What an unknown or repeated field leads to: "Ignore", "Warn" (the default) or "Strict".',
  ),
];

const deletion = [
  pretty,
  dryRun,
  query('gracePeriodSeconds', 'integer', 'How long the object has to finish, for kinds that allow any time.'),
  query('propagationPolicy', 'string', 'What becomes of dependents: "Background", "Foreground" or "Orphan".'),
  query('orphanDependents', 'boolean', 'The older way to say propagationPolicy=Orphan.'),
];

/** The parameters of routes: three in the path, and a set in the query for each verb. */
export const params = {
  namespace: path('namespace', 'The namespace of the objects.'),
  name: path('name', 'The name of the object.'),
  path: path('path', 'The path to ask the target for.'),
  pretty,
  get: [pretty, resourceVersion],
  list: [
    pretty,
    ...selection,
    query('watch', 'boolean', 'Streams changes instead of listing.'),
    query(
      'allowWatchBookmarks',
      'boolean',
      'Lets a watch send BOOKMARK events, which carry only a resource version.',
    ),
    query('sendInitialEvents', 'boolean', 'Starts a watch with the present state, ended by a bookmark.'),
  ],
  write,
  patch: [...write, query('force', 'boolean', 'Lets an apply take fields that other managers own.')],
  delete: deletion,
  deleteCollection: [...deletion, ...selection],
} as const;

/** The query that spells a stream's options. As in Kubernetes, a list shows the type of its items. */
export function optionParams({ schema }: { readonly schema: Schema }): Parameter[] {
  return Object.entries(schema.properties ?? {})
    .filter(([name]) => !['apiVersion', 'kind', 'metadata'].includes(name))
    .map(([name, option]) => {
      const { type } = option.items ?? option;
      const isText = type !== 'integer' && type !== 'number' && type !== 'boolean';
      return query(name, isText ? 'string' : type, option.description ?? '');
    });
}
