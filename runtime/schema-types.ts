// `kindsmith/schema`: the types that schemas in TypeScript are written with.
// The generator reads this file along with a user's, so it imports nothing.

/** Tells the generator which type a value has. It is optional, so plain values stay assignable. */
type Brand<Name extends string> = { readonly [Key in `kindsmith:${Name}`]?: never };

/** A whole number. A plain `number` may have a fraction. */
export type Integer = number & Brand<'Integer'>;

/** A whole number of 32 bits. */
export type Int32 = number & Brand<'Int32'>;

/** A whole number of 64 bits, which is a `bigint` beyond 2^53. */
export type Int64 = (number | bigint) & Brand<'Int64'>;

/** A whole number or a string, such as a port's number or its name. */
export type IntOrString = (number | string) & Brand<'IntOrString'>;

/** An amount such as `500m` or `2Gi`, which is stored in its canonical form. */
export type Quantity = (number | string) & Brand<'Quantity'>;

/** A date and time, such as `2030-01-02T15:04:05Z`. */
export type Time = string & Brand<'Time'>;

/** A length of time, such as `1h30m`. */
export type Duration = string & Brand<'Duration'>;

/** Binary data, in base64. */
export type Bytes = string & Brand<'Bytes'>;

type Members = { readonly [key: string]: Json | null | undefined };

/** Any value, kept as it is. */
export type Json = (boolean | number | bigint | string | readonly (Json | null)[] | Members) & Brand<'Json'>;

/** Any object, kept as it is. */
export type JsonObject = Members & Brand<'JsonObject'>;

/** The metadata that an author sets. The server adds the rest. */
interface Metadata {
  name?: string;
  generateName?: string;
  namespace?: string;
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
}

/** An exported interface that extends this is a version of a kind. */
export interface Resource {
  apiVersion: string;
  kind: string;
  metadata: Metadata;
}

/** A whole object of any kind, inside another. */
export interface Embedded extends Resource {
  [field: string]: unknown;
}

/** One aspect of an object's state. A list of these is a list of standard conditions. */
export interface Condition {
  type: string;
  status: 'True' | 'False' | 'Unknown';
  observedGeneration?: Int64;
  lastTransitionTime: Time;
  reason: string;
  message: string;
}

/** Selects the objects whose labels meet all of its terms. */
export interface LabelSelector {
  matchLabels?: Record<string, string>;
  matchExpressions?: {
    key: string;
    operator: 'In' | 'NotIn' | 'Exists' | 'DoesNotExist';
    values?: string[];
  }[];
}
