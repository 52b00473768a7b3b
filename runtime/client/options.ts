// What the methods of a generated client take.
import type { ObjectMeta } from '../meta/types.js';
import type { Json } from '../values/json.js';

type Filled = 'apiVersion' | 'kind';

/** An object to send, whose `apiVersion` and `kind` the client fills in. */
export type Input<T> = { [K in keyof T as Exclude<K, Filled>]: T[K] } & Partial<Pick<T, Filled & keyof T>>;

/** Any of an object's fields, at any depth. `Extra` is what else a field may be. */
type Some<T, Extra> = Json extends T
  ? T
  : T extends readonly (infer Item)[]
    ? Some<Item, Extra>[]
    : T extends object
      ? { [K in keyof T]?: Some<T[K], Extra> | Extra }
      : T;

/** The fields to change. Null removes one. */
export type Patch<T> = Some<T, null>;

/** As a patch, with directives such as `$patch` at any depth. */
export type StrategicPatch<T> = Json extends T
  ? T
  : T extends readonly (infer Item)[]
    ? StrategicPatch<Item>[]
    : T extends object
      ? { [K in keyof T]?: StrategicPatch<T[K]> | null } & { [directive: `$${string}`]: Json }
      : T;

/** The fields that a manager has an opinion on. */
export type Applied<T> = Some<T, never> & { metadata: ObjectMeta & { name: string } };

export type JsonPatch = readonly (
  | { op: 'add' | 'replace' | 'test'; path: string; value: Json }
  | { op: 'move' | 'copy'; path: string; from: string }
  | { op: 'remove'; path: string }
)[];

export interface CallOptions {
  readonly signal?: AbortSignal;
}

export interface GetOptions extends CallOptions {
  /** Reads at least as late as this. */
  readonly resourceVersion?: string;
}

export interface SelectOptions extends CallOptions {
  /** Such as `tier=web,env in (a,b)`. */
  readonly labelSelector?: string;
  /** Such as `metadata.name=a`. */
  readonly fieldSelector?: string;
}

export interface ListOptions extends SelectOptions, GetOptions {
  readonly resourceVersionMatch?: 'Exact' | 'NotOlderThan';
  /** The size of a page. */
  readonly limit?: number;
  readonly continue?: string;
}

export interface WatchOptions extends SelectOptions {
  /** Gives the changes after this. Without it, every present object comes first, as `ADDED`. */
  readonly resourceVersion?: string;
  /** Gets each failure after which the watch tries again. */
  readonly onError?: (error: unknown) => void;
}

export interface WriteOptions extends CallOptions {
  readonly dryRun?: boolean;
  readonly fieldManager?: string;
  readonly fieldValidation?: 'Ignore' | 'Warn' | 'Strict';
}

export interface ApplyOptions extends WriteOptions {
  readonly fieldManager: string;
  /** Takes fields from other managers, rather than failing with a conflict. */
  readonly force?: boolean;
}

export interface DeleteOptions extends CallOptions {
  readonly dryRun?: boolean;
  readonly gracePeriodSeconds?: number;
  readonly preconditions?: { readonly uid?: string; readonly resourceVersion?: string };
  readonly propagationPolicy?: 'Background' | 'Foreground' | 'Orphan';
}
