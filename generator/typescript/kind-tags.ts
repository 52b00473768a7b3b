// The tags of a kind's interface: one or more for each key of a CRD.
import type { CrdSpec, CrdVersion } from '../../runtime/model/crd-keys.js';
import type { Json, JsonObject } from '../../runtime/values/json.js';
import { columnType } from './column-types.js';
import type { Draft, Origin } from './draft.js';
import * as read from './tag-values.js';

interface Use {
  readonly draft: Draft;
  /** The CRD's `spec`, or one of its versions. */
  readonly holder: JsonObject;
  readonly key: string;
  readonly text: string;
  readonly origin: Origin;
  /** The schema of the version. */
  readonly schema: JsonObject;
  /** The schema of a type that the kind's file declares or imports. */
  schemaNamed(name: string): JsonObject;
}

interface KindTag {
  apply(use: Use): void;
  readonly repeats?: true;
}

type Reader = (text: string, use: Use) => Json;

/** With `inner`, the value goes under that key of the object at the table's key. */
const sets = (reader: Reader, inner?: string): KindTag => ({
  apply(use) {
    const { draft, holder, key, text, origin } = use;
    draft.set(inner ? draft.open(holder, key) : holder, inner ?? key, reader(text, use), origin);
  },
});

const adds = (reader: Reader, inner?: string): KindTag => ({
  repeats: true,
  apply(use) {
    const { draft, holder, key, text, origin } = use;
    for (const item of [reader(text, use)].flat())
      draft.append(inner ? draft.open(holder, key) : holder, inner ?? key, item, origin);
  },
});

function column(text: string, { schema }: Use): Json {
  const { path, type, priority, ...rest } = read.fields(
    text,
    ['name', 'path'],
    ['type', 'format', 'priority', 'description'],
    '@column Price .spec.cents priority=1',
  );
  if (path === undefined)
    throw new read.TagError('needs a heading and a path', 'Add a path such as .spec.cents, or "computed".');
  const computed = path === 'computed';
  return {
    ...rest,
    type: type ?? (computed ? 'string' : columnType(schema, path)),
    ...(priority !== undefined && { priority: read.count(priority) }),
    ...(computed ? { 'x-kindsmith-computed': true } : { jsonPath: path }),
  };
}

function action(text: string, use: Use): Json {
  const { request, response, ...rest } = read.fields(
    text,
    ['name'],
    ['verb', 'request', 'response', 'description', 'apiVersion', 'kind'],
    '@action restart request=Restart response=Restarted',
  );
  return {
    ...rest,
    ...(request && { request: use.schemaNamed(request) }),
    ...(response && { response: use.schemaNamed(response) }),
  };
}

function stream(text: string, use: Use): Json {
  const { options, ...rest } = read.fields(
    text,
    ['name', 'type'],
    ['options', 'description', 'kind'],
    '@stream shell terminal options=Shell',
  );
  return { ...rest, ...(options && { options: use.schemaNamed(options) }) };
}

function part(text: string): Json {
  const example = '@part approval spec.approved,spec.approver verbs=get,update';
  const { fields, verbs, shared, ...rest } = read.fields(
    text,
    ['name', 'fields'],
    ['verbs', 'shared'],
    example,
  );
  return {
    ...rest,
    ...(fields && { fields: read.names(fields).map((field) => field.replace(/^\./, '')) }),
    ...(verbs && { verbs: read.names(verbs) }),
    ...(shared && { shared: read.flag(shared) }),
  };
}

const scale = (text: string) =>
  read.fields(
    text,
    ['specReplicasPath', 'statusReplicasPath', 'labelSelectorPath'],
    [],
    '@scale .spec.replicas .status.replicas .status.selector',
  );

const statusSubresource: KindTag = {
  apply({ draft, holder, key, text, origin }) {
    if (read.flag(text)) draft.open(draft.open(holder, key), 'status', origin);
    else delete draft.open(holder, key).status;
  },
};

const deprecated: KindTag = {
  apply({ draft, holder, key, text, origin }) {
    draft.set(holder, key, true, origin);
    if (text) draft.set(holder, 'deprecationWarning', read.text(text), origin);
  },
};

/** A key that the file's place or the interface says, or that no kind may set. */
const NO_TAG = {};

const OF_THE_KIND = {
  group: { group: sets(read.text) },
  scope: { scope: sets(read.text) },
  names: {
    kind: sets(read.text, 'kind'),
    listKind: sets(read.text, 'listKind'),
    plural: sets(read.text, 'plural'),
    singular: sets(read.text, 'singular'),
    shortName: adds(read.names, 'shortNames'),
    category: adds(read.names, 'categories'),
  },
  versions: NO_TAG,
  conversion: { conversion: sets(read.value) },
  preserveUnknownFields: NO_TAG,
  'x-kindsmith-dialect': { dialect: sets(read.text) },
  'x-kindsmith-name-format': { nameFormat: sets(read.text) },
  'x-kindsmith-verbs': { verbs: adds(read.names) },
  'x-kindsmith-virtual': { virtual: sets(read.flag) },
  'x-kindsmith-stored-in': { storedIn: sets(read.text) },
  'x-kindsmith-generation': {
    generation: sets((text) => (/^(true|false|)$/.test(text.trim()) ? read.flag(text) : read.names(text))),
  },
  'x-kindsmith-strategic-merge': { strategicMerge: sets(read.flag) },
  'x-kindsmith-ttl': { ttl: sets(read.text) },
  'x-kindsmith-roles': { roles: adds(read.names) },
  'x-kindsmith-policies': {
    unconditionalUpdate: sets(read.flag, 'unconditionalUpdate'),
    createOnUpdate: sets(read.flag, 'createOnUpdate'),
    returnDeleted: sets(read.flag, 'returnDeleted'),
    orphanByDefault: sets(read.flag, 'orphanByDefault'),
    noDependents: sets(read.flag, 'noDependents'),
  },
} satisfies Record<keyof CrdSpec, Record<string, KindTag>>;

const OF_A_VERSION = {
  name: NO_TAG,
  schema: NO_TAG,
  served: { served: sets(read.flag) },
  storage: { storage: sets(read.flag) },
  deprecated: { deprecated },
  subresources: { statusSubresource, scale: sets(scale, 'scale') },
  additionalPrinterColumns: { column: adds(column) },
  selectableFields: {
    selectable: adds((text) => read.names(text).map((jsonPath) => ({ jsonPath }))),
    computedField: adds((text) =>
      read.names(text).map((jsonPath) => ({ jsonPath, 'x-kindsmith-computed': true })),
    ),
  },
  'x-kindsmith-actions': { action: adds(action) },
  'x-kindsmith-streams': { stream: adds(stream) },
  'x-kindsmith-parts': { part: adds(part) },
} satisfies Record<Exclude<keyof CrdVersion, 'place' | 'deprecationWarning'>, Record<string, KindTag>>;

const entries = (table: Record<string, Record<string, KindTag>>, of: 'kind' | 'version') =>
  Object.entries(table).flatMap(([key, tags]) =>
    Object.entries(tags).map(([name, tag]) => [name, { ...tag, key, of }] as const),
  );

export const KIND_TAGS = new Map([...entries(OF_THE_KIND, 'kind'), ...entries(OF_A_VERSION, 'version')]);
