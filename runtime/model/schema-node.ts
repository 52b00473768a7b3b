import { metaDefinitions } from '../meta/definitions.js';
import { isUnion } from '../protobuf/forms.js';
import type { Schema } from '../schema/schema.js';
import { getOwn } from '../values/json.js';
import type { Place } from './problems.js';

/** A schema as it is written, and where. */
export interface Written {
  readonly schema: Schema;
  readonly place: Place;
}

/** A schema seen through its `$ref`, which still knows where each of its keywords was written. */
export class SchemaNode {
  /** The keywords in force. */
  readonly schema: Schema;
  /** The node itself, then the definition that it refers to, and so on. */
  readonly #layers: Written[];

  /** The definitions hold no loop of references. */
  constructor(
    readonly written: Written,
    private readonly definitions: ReadonlyMap<string, Written>,
  ) {
    this.schema = written.schema;
    this.#layers = [written];
    for (let layer = this.#target(written); layer; layer = this.#target(layer)) {
      this.schema = { ...layer.schema, ...this.schema };
      this.#layers.push(layer);
    }
  }

  /** Where a keyword is written. One that is missing belongs beside the keyword that calls for it. */
  at(keyword: keyof Schema, cause: keyof Schema = 'type'): Place {
    const layerWith = (key: keyof Schema) => this.#layers.find(({ schema }) => key in schema);
    const layer = layerWith(keyword) ?? layerWith(cause) ?? this.#layers.at(-1) ?? this.written;
    return layer.place.at(keyword);
  }

  refersTo(name: string | undefined): boolean {
    return this.#layers.some(({ schema }) => schema.$ref === name);
  }

  child(keyword: 'items' | 'additionalProperties' | 'not'): SchemaNode | undefined {
    const schema = this.schema[keyword];
    return typeof schema === 'object' ? this.#node(schema, this.at(keyword)) : undefined;
  }

  property(name: string): SchemaNode | undefined {
    const schema = getOwn(this.schema.properties ?? {}, name);
    return schema && this.#node(schema, this.at('properties').entry(name));
  }

  properties(): [name: string, node: SchemaNode][] {
    const place = this.at('properties');
    const entries = Object.entries(this.schema.properties ?? {});
    return entries.map(([name, schema]) => [name, this.#node(schema, place.entry(name))]);
  }

  /** The schemas of properties and of items. */
  declaredMembers(): SchemaNode[] {
    const items = this.child('items');
    return [...this.properties().map(([, node]) => node), ...(items ? [items] : [])];
  }

  /** The schemas of all values inside this one. */
  members(): SchemaNode[] {
    const others = this.child('additionalProperties');
    return [...this.declaredMembers(), ...(others ? [others] : []), ...this.alternatives()];
  }

  /** The schemas in an `anyOf` with protobuf numbers. Unlike branches, each describes a whole value. */
  alternatives(): SchemaNode[] {
    return isUnion(this.schema) ? this.#listed('anyOf') : [];
  }

  /** The schemas in `allOf`, `anyOf`, `oneOf` and `not`, which constrain this same value. */
  branches(): SchemaNode[] {
    const constraining = isUnion(this.schema) ? [] : this.#listed('anyOf');
    const listed = [...this.#listed('allOf'), ...constraining, ...this.#listed('oneOf')];
    const negated = this.child('not');
    return negated ? [...listed, negated] : listed;
  }

  #listed(keyword: 'allOf' | 'anyOf' | 'oneOf'): SchemaNode[] {
    return this.schema[keyword]?.map((schema, index) => this.#node(schema, this.at(keyword).at(index))) ?? [];
  }

  #node(schema: Schema, place: Place): SchemaNode {
    return new SchemaNode({ schema, place }, this.definitions);
  }

  /** The runtime's own definitions are in no file, so what is said of them is said where they are used. */
  #target({ schema: { $ref }, place }: Written): Written | undefined {
    if ($ref === undefined) return undefined;
    const meta = getOwn(metaDefinitions, $ref);
    return meta ? { schema: meta, place } : this.definitions.get($ref);
  }
}

/** The nodes that `next` leads to from some starting points, those included. Each comes once. */
export function reachable(starts: SchemaNode[], next: (node: SchemaNode) => SchemaNode[]): SchemaNode[] {
  const found = new Map(starts.map((node) => [node.written.schema, node]));
  for (const node of found.values()) {
    for (const other of next(node))
      if (!found.has(other.written.schema)) found.set(other.written.schema, other);
  }
  return [...found.values()];
}
