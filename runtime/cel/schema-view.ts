// How CEL sees JSON that has a schema. Nothing is converted until an expression reads it.
import { isBase64 } from '../schema/base64.js';
import { listMapKeysOf } from '../schema/correlate.js';
import type { Schema } from '../schema/schema.js';
import { parseLooseDuration } from '../values/duration.js';
import { getOwn, isNumeric, isObject, type Json, type JsonObject } from '../values/json.js';
import { cached, lazy } from '../values/lazy.js';
import { fail } from './errors.js';
import { parseTimestamp } from './library/time.js';
import { isReserved } from './parse.js';
import {
  BOOL,
  BYTES,
  DOUBLE,
  DURATION,
  DYN,
  INT,
  listOf,
  mapOf,
  objectType,
  STRING,
  TIMESTAMP,
  type Type,
} from './types.js';
import { Duration, List, Mapping, type Value } from './values.js';

export interface View {
  readonly type: Type;
  /** It fails on a value of another type, which an object stored under an older schema may hold. */
  readonly read: (json: Json) => Value;
}

interface Field {
  readonly property: string;
  /** Absent if CEL has no type for the field. It then counts only in equality. */
  readonly view: View | undefined;
}

class JsonMap extends Mapping {
  #keys: string[] | undefined;

  constructor(
    private readonly json: JsonObject,
    private readonly read: View['read'],
  ) {
    super();
  }

  get(key: Value) {
    const member = typeof key === 'string' ? getOwn(this.json, key) : undefined;
    return member === undefined ? undefined : this.read(member);
  }

  keys() {
    return (this.#keys ??= Object.keys(this.json).filter((key) => this.json[key] !== undefined));
  }
}

/** A field that is null counts as absent. */
class JsonStruct extends Mapping {
  constructor(
    private readonly json: JsonObject,
    private readonly fields: ReadonlyMap<Value, Field>,
    private readonly keepsUnknown: boolean,
  ) {
    super();
  }

  override has(key: Value) {
    const field = this.fields.get(key);
    return field !== undefined && getOwn(this.json, field.property) != null;
  }

  get(key: Value) {
    const field = this.fields.get(key);
    const property = field?.property ?? (this.keepsUnknown && typeof key === 'string' ? key : undefined);
    const member = property === undefined ? undefined : getOwn(this.json, property);
    return member == null ? undefined : (field?.view?.read ?? readJson)(member);
  }

  keys() {
    return Object.keys(this.json).flatMap((property) => {
      if (this.json[property] == null) return [];
      const name = escapeName(property);
      return this.fields.has(name) ? name : this.keepsUnknown ? property : [];
    });
  }
}

/** JSON without a schema. A whole number is an int. */
export function readJson(json: Json): Value {
  if (Array.isArray(json)) return new List(json.length, (index) => readJson(json[index] ?? null));
  if (isObject(json)) return new JsonMap(json, readJson);
  return typeof json === 'number' && Number.isSafeInteger(json) ? BigInt(json) : json;
}

const ESCAPES: Readonly<Record<string, string>> = {
  __: 'underscores',
  '.': 'dot',
  '-': 'dash',
  '/': 'slash',
};

export function escapeName(property: string): string {
  return isReserved(property)
    ? `__${property}__`
    : property.replace(/__|[-./]/g, (mark) => `__${ESCAPES[mark]}__`);
}

/** `convert` gives nothing for a value that it cannot read. */
function viewOf(type: Type, expected: string, convert: (json: Json) => Value | undefined): View {
  return {
    type,
    read: (json) => (json === null ? null : (convert(json) ?? fail(`invalid data, expected ${expected}`))),
  };
}

const fromText = (type: Type, expected: string, convert: (text: string) => Value | undefined) =>
  viewOf(type, expected, (json) => (typeof json === 'string' ? convert(json) : undefined));

function readInteger(json: Json): bigint | undefined {
  return typeof json === 'bigint' || (typeof json === 'number' && Number.isInteger(json))
    ? BigInt(json)
    : undefined;
}

const INT_OR_STRING = viewOf(DYN, 'int or string', (json) =>
  typeof json === 'string' ? json : readInteger(json),
);

const SCALARS: Readonly<Record<string, View>> = {
  boolean: viewOf(BOOL, 'bool', (json) => (typeof json === 'boolean' ? json : undefined)),
  integer: viewOf(INT, 'int', readInteger),
  number: viewOf(DOUBLE, 'float', (json) => (isNumeric(json) ? Number(json) : undefined)),
  string: viewOf(STRING, 'string', (json) => (typeof json === 'string' ? json : undefined)),
};

const STRING_FORMATS: Readonly<Record<string, View>> = {
  byte: fromText(BYTES, 'base64', (text) => (isBase64(text) ? Buffer.from(text, 'base64') : undefined)),
  date: fromText(TIMESTAMP, 'date', (text) => parseTimestamp(`${text}T00:00:00Z`)),
  'date-time': fromText(TIMESTAMP, 'date-time', (text) => parseTimestamp(text.toUpperCase())),
  duration: fromText(DURATION, 'duration', (text) => {
    const nanoseconds = parseLooseDuration(text);
    return nanoseconds === undefined ? undefined : new Duration(nanoseconds);
  }),
};

const TEXT: Schema = { type: 'string' };
/** All that a rule sees of a resource's type and metadata. */
const RESOURCE_FIELDS: Readonly<Record<string, Schema>> = {
  apiVersion: TEXT,
  kind: TEXT,
  metadata: { type: 'object', properties: { name: TEXT, generateName: TEXT } },
};

function keyReader(list: Schema): List['keyOf'] {
  if (list['x-kubernetes-list-type'] === 'set') return (item) => item;
  const names = listMapKeysOf(list)?.map(escapeName);
  return (
    names &&
    ((item) => (item instanceof Mapping ? List.of(names.map((name) => item.get(name) ?? null)) : item))
  );
}

/** The view of a linked node, if CEL has a type for it. Object types are named by their path from `rootName`. */
export function viewSchema(root: Schema, rootName: string, isResource = false): View | undefined {
  const structs = new Map<Schema, View>();
  const collections = new Set<Schema>();

  function viewStruct(node: Schema, name: string): View {
    const hasMetadata = node['x-kubernetes-embedded-resource'] || (isResource && node === root);
    const fields = lazy(() => {
      const entries = Object.entries({ ...node.properties, ...(hasMetadata && RESOURCE_FIELDS) });
      return new Map<Value, Field>(
        entries.flatMap(([property, child]) => {
          const escaped = escapeName(property);
          const field = { property, view: view(child, `${name}.${escaped}`) };
          return (isReserved(property) ? [escaped, property] : [escaped]).map((key) => [key, field] as const);
        }),
      );
    });
    const keepsUnknown = node['x-kubernetes-preserve-unknown-fields'] === true;
    return viewOf(
      objectType(name, (field) => fields().get(field)?.view?.type),
      'a map',
      (json) => (isObject(json) ? new JsonStruct(json, fields(), keepsUnknown) : undefined),
    );
  }

  function viewCollection(node: Schema, member: Schema, name: string): View | undefined {
    // A list or a map that holds itself has no finite type.
    if (collections.has(node)) return { type: DYN, read: readJson };
    collections.add(node);
    const inner = view(member, `${name}.${node.items ? '@idx' : '@elem'}`);
    collections.delete(node);
    if (!inner) return undefined;
    const { type, read } = inner;
    if (!node.items)
      return viewOf(mapOf(STRING, type), 'a map', (json) =>
        isObject(json) ? new JsonMap(json, read) : undefined,
      );
    const keyOf = keyReader(node);
    return viewOf(listOf(type), 'an array', (json) =>
      Array.isArray(json) ? new List(json.length, (index) => read(json[index] ?? null), keyOf) : undefined,
    );
  }

  function view(node: Schema, name: string): View | undefined {
    const { type = '', format = '', items, additionalProperties } = node;
    if (node['x-kubernetes-int-or-string']) return INT_OR_STRING;
    if (type === 'array') return items && viewCollection(node, items, name);
    if (type !== 'object')
      return (type === 'string' && getOwn(STRING_FORMATS, format)) || getOwn(SCALARS, type);
    if (typeof additionalProperties === 'object') return viewCollection(node, additionalProperties, name);
    return cached(structs, node, () => viewStruct(node, name));
  }

  return view(root, rootName);
}
