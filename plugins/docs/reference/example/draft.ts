// Makes a value for a schema from a set of choices, and tells which other choices there were.
import type { Schema } from '../../../../runtime/schema/schema.js';
import { deepCopy, isObject, setOwn, type Json, type JsonObject } from '../../../../runtime/values/json.js';
import { cached } from '../../../../runtime/values/lazy.js';
import { scalarsFor } from './scalars.js';

/** The option taken at each fork, by its key. Where none is given it is the first. */
export type Choices = ReadonlyMap<string, number>;

export interface Fork {
  readonly key: string;
  /** As a field error would spell it. */
  readonly path: string;
  readonly options: number;
  /** Present if the choice is whether to have this optional field. */
  readonly adds?: Schema;
}

export interface Draft {
  readonly value: JsonObject;
  readonly forks: readonly Fork[];
  /** How many values it holds. */
  readonly size: number;
}

/** Past this many values, or this depth, a draft is cut short, and so fails its check. */
const MAX_SIZE = 2000;
const MAX_DEPTH = 32;
const IDENTITY = ['apiVersion', 'kind', 'metadata'];

class Drafter {
  readonly forks: Fork[] = [];
  size = 0;

  constructor(
    private readonly choices: Choices,
    private readonly scalars: (schema: Schema, name: string) => Json[],
  ) {}

  #choose(path: string, what: string, options: number, adds?: Schema): number {
    const key = `${what} ${path}`;
    if (options > 1) this.forks.push({ key, path, options, adds });
    return this.choices.get(key) ?? 0;
  }

  /** `turn` counts the siblings in a list, which start from different values so that they differ. */
  #value(schema: Schema, path: string, name: string, turn: number): Json {
    if (++this.size > MAX_SIZE || path.split(/[.[]/).length > MAX_DEPTH) return null;
    const given = [schema.example, schema.default].filter((value) => value !== undefined);
    if (schema.type !== 'array' && schema.type !== 'object' && !schema.properties) {
      const values = [...new Set([...given, ...this.scalars(schema, name)])];
      return deepCopy(values[(this.#choose(path, 'value', values.length) + turn) % values.length] ?? null);
    }
    const telling = given.filter((value) => !isObject(value) || Object.keys(value).length > 0);
    const ready = telling[this.#choose(path, 'given', telling.length + 1)];
    if (ready !== undefined) return deepCopy(ready);
    if (schema.type !== 'array') return this.object(schema, path, turn);
    const { minItems = 0, maxItems = MAX_SIZE, items = {} } = schema;
    const usual = Math.max(minItems, 1);
    const lengths = [usual, usual + 1, usual + 2, 0].filter((n) => n >= minItems && n <= maxItems);
    const length = Math.min(lengths[this.#choose(path, 'length', lengths.length)] ?? 0, MAX_SIZE - this.size);
    return Array.from({ length }, (_, index) => this.#value(items, `${path}[${index}]`, name, turn + index));
  }

  object(schema: Schema, path: string, turn: number): JsonObject {
    const { properties = {}, required = [], additionalProperties, minProperties = 0 } = schema;
    const isEmbedded = schema['x-kubernetes-embedded-resource'];
    const object: JsonObject = isEmbedded ? { apiVersion: 'v1', kind: 'ConfigMap' } : {};
    const pathOf = (name: string) => (path ? `${path}.${name}` : name);
    for (const [name, child] of Object.entries(properties)) {
      if ((isEmbedded || !path) && IDENTITY.includes(name)) continue;
      const isWanted = required.includes(name) || (!path && name === 'spec');
      if (isWanted || this.#choose(pathOf(name), 'has', 2, child))
        setOwn(object, name, this.#value(child, pathOf(name), name, turn));
    }
    const isMap = typeof additionalProperties === 'object';
    if (!isMap && !schema['x-kubernetes-preserve-unknown-fields']) return object;
    const length = Math.min(Math.max(minProperties, Number(isMap)), MAX_SIZE);
    const keys = Array.from({ length }, (_, index) => `key${index || ''}`);
    const others = required.filter((name) => !Object.hasOwn(object, name) && !IDENTITY.includes(name));
    for (const key of [...others, ...keys.slice(others.length)])
      setOwn(object, key, this.#value(isMap ? additionalProperties : {}, pathOf(key), key, turn));
    return object;
  }
}

/** Drafts objects of a linked schema, without their `apiVersion`, `kind` and `metadata`. */
export function drafterOf(root: Schema): (choices: Choices) => Draft {
  const known = new Map<Schema, Json[]>();
  const scalars = (schema: Schema, name: string) => cached(known, schema, () => scalarsFor(schema, name));
  return (choices) => {
    const drafter = new Drafter(choices, scalars);
    const value = drafter.object(root, '', 0);
    return { value, forks: drafter.forks, size: drafter.size };
  };
}
