// What field management needs of a schema, worked out for each node when a value first reaches it.
import { printJson, printSortedJson } from '../codecs/json.js';
import type { Kind } from '../kind.js';
import { isIntOrString, zeroValueOf } from '../schema/go-types.js';
import { resourceFields } from '../schema/resource-fields.js';
import type { Schema } from '../schema/schema.js';
import { getOwn, isObject, type Json, type JsonObject } from '../values/json.js';
import { cached } from '../values/lazy.js';

/** The metadata that says which object this is, or that the server writes. */
const UNOWNED_METADATA = new Set([
  'name',
  'namespace',
  'uid',
  'resourceVersion',
  'generation',
  'creationTimestamp',
  'selfLink',
  'managedFields',
]);

export interface Field {
  readonly step: string;
  readonly shape: Shape;
  /** Whether the schema names it. Otherwise it is a key of a map. */
  readonly declared: boolean;
  /** What a manager can own: the field and its content, only its content, or neither. */
  readonly ownable: 'all' | 'content' | 'none';
}

interface Key {
  readonly name: string;
  readonly label: string;
  readonly fallback: Json | undefined;
}

function keysOf(node: Schema): Key[] {
  const mergeKey = node['x-kubernetes-patch-merge-key'];
  const isSet = node['x-kubernetes-list-type'] === 'set';
  const names = node['x-kubernetes-list-map-keys'] ?? (mergeKey && !isSet ? [mergeKey] : []);
  return names.toSorted().map((name) => {
    const key = getOwn(node.items?.properties ?? {}, name);
    const zero = key?.['x-kindsmith-zero'] === 'fill' ? zeroValueOf(key) : undefined;
    return { name, label: `${printJson(name)}:`, fallback: key?.default ?? zero };
  });
}

function hasOwnedItems(node: Schema): boolean {
  const type = node['x-kubernetes-list-type'];
  return type ? type !== 'atomic' : (node['x-kubernetes-patch-strategy']?.includes('merge') ?? false);
}

const printKey = (value: Json) => (typeof value === 'object' ? printSortedJson(value) : printJson(value));

const ANYTHING: Schema = {};

export class Shape {
  /** Absent where any value will do. */
  readonly type: Schema['type'] | 'scalar';
  /** Whether the members of an object here have owners of their own. */
  readonly granularObject: boolean;
  /** The same for the items of a list. */
  readonly granularList: boolean;
  /** What tells the items of a map list apart. A set has none. */
  readonly keys: readonly Key[];
  readonly #node: Schema;
  readonly #known: Map<Schema, Shape>;
  readonly #place: 'root' | 'metadata' | undefined;
  #fields: Map<string, Field> | undefined;
  #element: Shape | undefined;

  constructor(node: Schema, known: Map<Schema, Shape>, place?: 'root' | 'metadata') {
    this.type = isIntOrString(node) ? 'scalar' : node.type;
    const mayBeObject = this.type === undefined || this.type === 'object';
    this.granularObject = mayBeObject && (place !== undefined || node['x-kubernetes-map-type'] !== 'atomic');
    this.granularList = this.type === 'array' && hasOwnedItems(node);
    this.keys = this.granularList ? keysOf(node) : [];
    this.#node = node;
    this.#known = known;
    this.#place = place;
  }

  /** The shape of a list's items, or of the members of an object that the schema does not name. */
  get element(): Shape {
    const { items, additionalProperties: values } = this.#node;
    return (this.#element ??= this.#shapeOf(items ?? (typeof values === 'object' ? values : ANYTHING)));
  }

  /** Whether an object may have members that the schema does not name. */
  get open(): boolean {
    const { additionalProperties, 'x-kubernetes-preserve-unknown-fields': preserves } = this.#node;
    return Boolean(additionalProperties || preserves) || (this.#fields ??= this.#declare()).size === 0;
  }

  get required(): readonly string[] {
    return this.#node.required ?? [];
  }

  field(name: string): Field {
    const declared = (this.#fields ??= this.#declare()).get(name);
    return declared ?? { step: `f:${name}`, shape: this.element, declared: false, ownable: 'all' };
  }

  /** The step from a list to one of its items. */
  stepTo(item: Json): string {
    if (this.keys.length === 0) return `v:${printKey(item)}`;
    let text = '';
    for (const { name, label, fallback } of this.keys) {
      const given = isObject(item) ? getOwn(item, name) : undefined;
      const value = given === undefined ? fallback : given;
      if (value !== undefined) text += `${text && ','}${label}${printKey(value)}`;
    }
    return `k:{${text}}`;
  }

  /** The value, if it is an object whose members have owners of their own. */
  membersOf(value: Json | undefined): JsonObject | undefined {
    return this.granularObject && isObject(value) ? value : undefined;
  }

  /** The value, if it is a list whose items have owners of their own. */
  itemsOf(value: Json | undefined): Json[] | undefined {
    return this.granularList && Array.isArray(value) ? value : undefined;
  }

  /** Items by their steps. More than one is a list that repeats a key. */
  index(items: readonly Json[] = []): Map<string, Json[]> {
    const index = new Map<string, Json[]>();
    for (const item of items) cached(index, this.stepTo(item), () => []).push(item);
    return index;
  }

  #shapeOf(node: Schema): Shape {
    return cached(this.#known, node, () => new Shape(node, this.#known));
  }

  #declare(): Map<string, Field> {
    const node = this.#node;
    const isRoot = this.#place === 'root';
    const standard = isRoot || node['x-kubernetes-embedded-resource'] ? resourceFields(node) : {};
    const fields = new Map<string, Field>();
    for (const [name, child] of Object.entries<Schema>({ ...node.properties, ...standard })) {
      const isMetadata = isRoot && name === 'metadata';
      const unowned = isRoot ? Object.hasOwn(standard, name) : this.#place && UNOWNED_METADATA.has(name);
      fields.set(name, {
        step: `f:${name}`,
        shape: isMetadata ? new Shape(child, this.#known, 'metadata') : this.#shapeOf(child),
        declared: true,
        ownable: isMetadata ? 'content' : unowned ? 'none' : 'all',
      });
    }
    return fields;
  }
}

export const shapeOf = (kind: Kind): Shape => new Shape(kind.linked(), new Map(), 'root');
