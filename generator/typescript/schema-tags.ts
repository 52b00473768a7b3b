// The tags of fields and types: one or more for each keyword of a schema.
import { posix } from 'node:path';
import type { Schema, ValidationRule } from '../../runtime/schema/schema.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { listAt, type Draft, type Origin } from './draft.js';
import * as read from './tag-values.js';

/** A tag as it is applied: `key` is the keyword under which the table lists it. */
interface Use {
  readonly draft: Draft;
  readonly schema: JsonObject;
  readonly key: string;
  readonly text: string;
  readonly origin: Origin;
  /** The folder of the kind's file, which references start from. */
  readonly folder: string;
}

export type Subject = 'number' | 'string' | 'list' | 'object';

interface SchemaTag {
  apply(use: Use): void;
  /** What the tag may stand on, if not everything. */
  readonly on?: Subject;
  readonly repeats?: true;
}

const put = ({ draft, schema, key, origin }: Use, value: Json, under = key) =>
  draft.set(schema, under, value, origin);

const sets = (reader: (text: string) => Json, on?: Subject): SchemaTag => ({
  on,
  apply: (use) => put(use, reader(use.text)),
});

function add({ draft, schema, key, origin }: Use, items: Json[]): void {
  for (const item of items) if (!listAt(schema, key).includes(item)) draft.append(schema, key, item, origin);
}

const canonical = (form: string, on?: Subject): SchemaTag => ({
  on,
  apply: (use) => add(use, read.flag(use.text) ? [form] : []),
});

/** With a number it is the bound itself, as in later drafts of JSON Schema. */
const exclusive = (bound: string): SchemaTag => ({
  on: 'number',
  apply(use) {
    const hasBound = /^[-\d]/.test(use.text);
    if (hasBound) put(use, read.number(use.text), bound);
    put(use, hasBound || read.flag(use.text));
  },
});

const ofRule = (key: string, reader: (text: string) => Json): SchemaTag => ({
  repeats: true,
  apply(use) {
    const rule = listAt(use.schema, use.key).at(-1);
    if (!isObject(rule) || key in rule)
      throw new read.TagError('belongs to no rule', 'Write it after its @rule, once.');
    use.draft.set(rule, key, reader(use.text), use.origin);
  },
});

const RULE_TAGS = {
  rule: { repeats: true, apply: (use) => add(use, [{ rule: read.text(use.text) }]) },
  message: ofRule('message', read.text),
  // A CEL string on its own keeps its quotes.
  messageExpression: ofRule('messageExpression', (text) => (read.asJson(text) ? text : read.text(text))),
  reason: ofRule('reason', read.text),
  fieldPath: ofRule('fieldPath', read.text),
  optionalOldSelf: ofRule('optionalOldSelf', read.flag),
} satisfies Record<keyof ValidationRule, SchemaTag>;

const SAID_BY_A_TYPE = [
  'type',
  'items',
  'properties',
  'required',
  'additionalProperties',
  'x-kubernetes-preserve-unknown-fields',
];

/** The definition takes the place of the type. */
function refer(use: Use): void {
  const written = read.text(use.text);
  const [address = '', ...fragment] = written.split('#');
  const isRelative = address !== 'kindsmith' && /^[^:/][^:]*$/.test(address);
  const target = posix.join(posix.dirname(use.origin.file), address);
  const rebased = isRelative ? [posix.relative(use.folder, target), ...fragment].join('#') : written;
  for (const key of SAID_BY_A_TYPE) delete use.schema[key];
  put(use, rebased);
}

/** On a string, bare text is that text, even if it looks like a number or a boolean. */
function setDefault(use: Use): void {
  const isBare = use.schema.type === 'string' && /^(?!null$)[^"'\n][^\n]*$/.test(use.text);
  put(use, isBare ? use.text : read.value(use.text));
}

/** JSDoc has an `@example` of its own, which holds code or prose. Only JSON is taken. */
function setExample(use: Use): void {
  const example = read.asJson(use.text);
  if (example !== undefined) put(use, example);
}

function setFieldNumbers(use: Use): void {
  const numbers = read.names(use.text).map(read.count);
  put(use, numbers.length > 1 ? numbers : read.count(use.text));
}

function addMapKeys(use: Use): void {
  add(use, read.names(use.text));
  if (!use.schema['x-kubernetes-list-type']) put(use, 'map', 'x-kubernetes-list-type');
}

const externalDocs = (text: string) =>
  read.fields(text, ['url', 'description'], [], '@externalDocs https://example.com "The manual"');

/** A keyword that only the type says. `@items.TAG` and `@values.TAG` reach inside. */
const FROM_THE_TYPE = {};

const BY_KEYWORD = {
  $ref: { ref: { apply: refer } },
  type: { type: sets(read.text) },
  format: { format: sets(read.text) },
  title: { title: sets(read.text) },
  description: { description: sets(read.text) },
  example: { example: { apply: setExample, repeats: true } },
  externalDocs: { externalDocs: sets(externalDocs) },
  default: { default: { apply: setDefault } },
  nullable: { nullable: sets(read.flag) },
  enum: { enum: sets(read.value) },

  minimum: { minimum: sets(read.number, 'number') },
  maximum: { maximum: sets(read.number, 'number') },
  exclusiveMinimum: { exclusiveMinimum: exclusive('minimum') },
  exclusiveMaximum: { exclusiveMaximum: exclusive('maximum') },
  multipleOf: { multipleOf: sets(read.number, 'number') },

  minLength: { minLength: sets(read.count, 'string') },
  maxLength: { maxLength: sets(read.count, 'string') },
  pattern: { pattern: sets(read.pattern, 'string') },

  items: FROM_THE_TYPE,
  minItems: { minItems: sets(read.count, 'list') },
  maxItems: { maxItems: sets(read.count, 'list') },
  uniqueItems: { uniqueItems: sets(read.flag, 'list') },

  properties: FROM_THE_TYPE,
  additionalProperties: { additionalProperties: sets(read.flag, 'object') },
  required: { required: { on: 'object', repeats: true, apply: (use) => add(use, read.names(use.text)) } },
  minProperties: { minProperties: sets(read.count, 'object') },
  maxProperties: { maxProperties: sets(read.count, 'object') },

  allOf: { allOf: { repeats: true, apply: (use) => add(use, [read.value(use.text)].flat()) } },
  anyOf: { anyOf: sets(read.value) },
  oneOf: { oneOf: sets(read.value) },
  not: { not: sets(read.value) },

  'x-kubernetes-preserve-unknown-fields': { preserveUnknownFields: sets(read.flag) },
  'x-kubernetes-embedded-resource': { embeddedResource: sets(read.flag, 'object') },
  'x-kubernetes-int-or-string': {
    intOrString: {
      apply(use) {
        put(use, read.flag(use.text));
        if (use.schema[use.key]) delete use.schema.type;
      },
    },
  },
  'x-kubernetes-list-type': { listType: sets(read.text, 'list') },
  'x-kubernetes-list-map-keys': { listMapKey: { on: 'list', repeats: true, apply: addMapKeys } },
  'x-kubernetes-map-type': { mapType: sets(read.text, 'object') },
  'x-kubernetes-validations': RULE_TAGS,
  'x-kubernetes-patch-strategy': { patchStrategy: sets(read.text) },
  'x-kubernetes-patch-merge-key': { patchMergeKey: sets(read.text, 'list') },

  'x-kindsmith-zero': { zero: sets(read.text) },
  'x-kindsmith-protobuf': { protobuf: { apply: setFieldNumbers } },
  'x-kindsmith-unchecked': { unchecked: sets(read.flag) },
  'x-kindsmith-stored-as': { storedAs: sets(read.text) },
  'x-kindsmith-immutable': { immutable: sets(read.flag) },
  'x-kindsmith-canonical': {
    sorted: canonical('sorted', 'list'),
    unique: canonical('unique', 'list'),
    trimmed: canonical('trimmed', 'string'),
    lowerCase: canonical('lower-case', 'string'),
    quantity: canonical('quantity', 'string'),
  },
  'x-kindsmith-conditions': { conditions: sets(read.flag, 'list') },
} satisfies Record<keyof Schema, Record<string, SchemaTag>>;

export const SCHEMA_TAGS: ReadonlyMap<string, SchemaTag & { key: string }> = new Map(
  Object.entries<Record<string, SchemaTag>>(BY_KEYWORD).flatMap(([key, tags]) =>
    Object.entries(tags).map(([name, tag]) => [name, { ...tag, key }]),
  ),
);
