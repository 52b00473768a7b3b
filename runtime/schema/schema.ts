import type { Json } from '../values/json.js';

/**
 * Kubernetes answers in two ways. `custom` is how it treats a CRD's objects. `builtin` is how it treats
 * its own kinds: a wrong type is a 400, zero values are left out, and list items carry no `kind`.
 */
export type Dialect = 'custom' | 'builtin';

/** What the `builtin` dialect does with a field that is absent, or holds `""`, `0`, `false`, `[]` or `{}`. */
export type ZeroPolicy =
  /** A zero value is dropped. The default, except for objects with properties. */
  | 'omit'
  /** Zero and absent differ, and both stay as they are. The default for objects with properties. */
  | 'keep'
  /** As `keep`, but an absent field is written as `null`. */
  | 'nil'
  /** An absent field is written as its zero value, which is `null` for a list, a map or a time. */
  | 'fill';

/** What `x-kindsmith-canonical` may ask of a value: the first two of a list, the others of a string. */
export const CANONICAL_FORMS = ['sorted', 'unique', 'trimmed', 'lower-case', 'quantity'] as const;
export type CanonicalForm = (typeof CANONICAL_FORMS)[number];

export interface ValidationRule {
  readonly rule: string;
  readonly message?: string;
  readonly messageExpression?: string;
  readonly reason?: string;
  readonly fieldPath?: string;
  readonly optionalOldSelf?: boolean;
}

/** A node of a structural OpenAPI v3 schema, as a CRD spells it, with kindsmith's own keys. */
export interface Schema {
  /**
   * The name of a definition. The node's other keys override the definition's. After `link`, the node
   * holds the definition's keys too, and this only says where they came from.
   */
  readonly $ref?: string;
  readonly type?: 'object' | 'array' | 'string' | 'integer' | 'number' | 'boolean';
  readonly format?: string;
  readonly title?: string;
  readonly description?: string;
  readonly example?: Json;
  readonly externalDocs?: { readonly description?: string; readonly url?: string };
  readonly default?: Json;
  readonly nullable?: boolean;
  readonly enum?: readonly Json[];

  readonly minimum?: number | bigint;
  readonly maximum?: number | bigint;
  readonly exclusiveMinimum?: boolean;
  readonly exclusiveMaximum?: boolean;
  readonly multipleOf?: number | bigint;

  /** In the `builtin` dialect a required string may be empty only if this is 0. */
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;

  readonly items?: Schema;
  readonly minItems?: number;
  readonly maxItems?: number;
  /** In the `builtin` dialect, `false` lets a set or a map list have repeats. */
  readonly uniqueItems?: boolean;

  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly required?: readonly string[];
  readonly minProperties?: number;
  readonly maxProperties?: number;

  readonly allOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly not?: Schema;

  readonly 'x-kubernetes-preserve-unknown-fields'?: boolean;
  readonly 'x-kubernetes-embedded-resource'?: boolean;
  readonly 'x-kubernetes-int-or-string'?: boolean;
  readonly 'x-kubernetes-list-type'?: 'atomic' | 'set' | 'map';
  readonly 'x-kubernetes-list-map-keys'?: readonly string[];
  readonly 'x-kubernetes-map-type'?: 'atomic' | 'granular';
  readonly 'x-kubernetes-validations'?: readonly ValidationRule[];
  readonly 'x-kubernetes-patch-strategy'?: string;
  readonly 'x-kubernetes-patch-merge-key'?: string;

  readonly 'x-kindsmith-zero'?: ZeroPolicy;
  /** The keywords here and below are published but not enforced, nor is the field required: a hook checks it. */
  readonly 'x-kindsmith-unchecked'?: boolean;
  /** A property's field number, after those of any inline messages that hold it. */
  readonly 'x-kindsmith-protobuf'?: number | readonly number[];
  /** Where the storage version keeps this property: from its parent, or after a dot from the top. */
  readonly 'x-kindsmith-stored-as'?: string;
  /** An update may not change, set or remove the value. */
  readonly 'x-kindsmith-immutable'?: boolean;
  /** The forms that the value is put into before it is checked and stored. */
  readonly 'x-kindsmith-canonical'?: readonly CanonicalForm[];
  /** The list holds Kubernetes' standard conditions. A model has their schema written out beside this. */
  readonly 'x-kindsmith-conditions'?: boolean;
}

/** Shared schemas by their full, dotted names, such as `io.k8s.apimachinery.pkg.apis.meta.v1.ObjectMeta`. */
export type Definitions = Readonly<Record<string, Schema>>;

/** A copy of a node with `change` applied to each schema directly inside it. */
export function mapChildren(node: Schema, change: (child: Schema) => Schema): Schema {
  const { properties, additionalProperties, items, not, allOf, anyOf, oneOf } = node;
  const entries = Object.entries(properties ?? {}).map(([name, child]) => [name, change(child)] as const);
  return {
    ...node,
    ...(properties && { properties: Object.fromEntries(entries) }),
    ...(typeof additionalProperties === 'object' && { additionalProperties: change(additionalProperties) }),
    ...(items && { items: change(items) }),
    ...(not && { not: change(not) }),
    ...(allOf && { allOf: allOf.map((child) => change(child)) }),
    ...(anyOf && { anyOf: anyOf.map((child) => change(child)) }),
    ...(oneOf && { oneOf: oneOf.map((child) => change(child)) }),
  };
}

/** The schemas directly inside a node. */
export function childrenOf(node: Schema): Schema[] {
  const { properties = {}, additionalProperties, items, not, allOf = [], anyOf = [], oneOf = [] } = node;
  const all = [...Object.values(properties), additionalProperties, items, not, ...allOf, ...anyOf, ...oneOf];
  return all.filter((child) => typeof child === 'object');
}
