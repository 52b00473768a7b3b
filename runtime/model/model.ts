import type { GroupVersionKind } from '../meta/types.js';
import type { Move } from '../schema/moves.js';
import type { Definitions, Dialect, Schema } from '../schema/schema.js';
import type { StreamType } from '../streams/hooks.js';

export const VERBS = [
  'create',
  'delete',
  'deletecollection',
  'get',
  'list',
  'patch',
  'update',
  'watch',
] as const;
export type Verb = (typeof VERBS)[number];

export type NameFormat = 'dns-subdomain' | 'dns-label' | 'dns-1035-label' | 'path-segment';

export interface Names {
  readonly kind: string;
  readonly listKind: string;
  readonly plural: string;
  readonly singular: string;
  readonly shortNames: readonly string[];
  readonly categories: readonly string[];
}

export interface Column {
  readonly name: string;
  readonly type: 'string' | 'integer' | 'number' | 'boolean' | 'date';
  readonly format?: string;
  readonly description?: string;
  readonly priority?: number;
  /** Without one, the kind's `cells` hook gives the value. */
  readonly jsonPath?: string;
}

export interface ScalePaths {
  readonly specReplicasPath: string;
  readonly statusReplicasPath: string;
  readonly labelSelectorPath?: string;
}

/** A subresource that alone may write some fields of an existing object, as `status` does. */
export interface Part {
  readonly name: string;
  /** Dotted paths, such as `spec.finalizers`. */
  readonly fields: readonly string[];
  /** Whether a write to the object itself may change them too. */
  readonly shared?: true;
  readonly verbs: readonly Extract<Verb, 'get' | 'patch' | 'update'>[];
}

/** The body of an action's request or response, or a stream's options, which is a small kind of its own. */
export interface Message extends GroupVersionKind {
  readonly schema: Schema;
  readonly protobuf?: true;
}

/** A subresource that a hook answers. */
export interface ActionModel {
  readonly name: string;
  readonly verb: Extract<Verb, 'create' | 'get'>;
  readonly description?: string;
  /** A `get` has no body, and is known by its response. */
  readonly request: Message;
  /** Without one, the answer is a Status. */
  readonly response?: Message;
}

/** A subresource that a hook answers with a stream. */
export interface StreamModel {
  readonly name: string;
  readonly type: StreamType;
  readonly description?: string;
  /** With those that the type always has, and without references. */
  readonly options: Message;
}

export interface VersionModel {
  readonly name: string;
  readonly served: boolean;
  /** Present if the version is deprecated: its own warning, or the standard one. */
  readonly deprecationWarning?: string;
  /** As written, with each `$ref` the name of one of the kind's definitions. */
  readonly schema: Schema;
  /** The columns after Name, unless one of them has the format `name`. */
  readonly columns: readonly Column[];
  /** Dotted paths, such as `spec.colour`, besides the name and the namespace. */
  readonly selectableFields: readonly string[];
  /** Those of them whose values the `fields` hook gives, if there are any. */
  readonly computedFields?: readonly string[];
  /** `status`, if the version has it, and those of `x-kindsmith-parts`. */
  readonly parts: readonly Part[];
  readonly scale?: ScalePaths;
  readonly actions: readonly ActionModel[];
  readonly streams: readonly StreamModel[];
  /** Present if the schema gives its fields protobuf numbers. */
  readonly protobuf?: true;
  /** The fields that the storage version keeps elsewhere, if there are any. */
  readonly moves?: readonly Move[];
}

/** How writes to a kind behave. Each is off for a plain CRD. */
export interface Policies {
  /** An update may leave out the resource version. */
  readonly unconditionalUpdate?: boolean;
  /** An update of a missing object creates it. */
  readonly createOnUpdate?: boolean;
  /** A delete answers with the object rather than a Status. */
  readonly returnDeleted?: boolean;
  /** A delete that names no propagation policy orphans the object's dependents. */
  readonly orphanByDefault?: boolean;
  /** Nothing depends on these objects, so a propagation policy adds no finalizer. */
  readonly noDependents?: boolean;
}

/** All that a schema says about one kind, checked, with defaults filled in, and frozen. */
export interface KindModel {
  /** Empty for the core group. */
  readonly group: string;
  readonly names: Names;
  readonly namespaced: boolean;
  readonly dialect: Dialect;
  readonly nameFormat: NameFormat;
  readonly verbs: readonly Verb[];
  /** Whether hooks answer for the kind, and nothing is stored. */
  readonly virtual: boolean;
  /** For a view, the name of the CRD whose objects it shows, such as `widgets.shop.example.com`. */
  readonly storedIn?: string;
  /** Whether objects count their changes in `metadata.generation`. */
  readonly generation: boolean;
  /** The dotted paths whose changes count, if not all but metadata. */
  readonly generationFields?: readonly string[];
  /** Whether strategic merge patches are accepted. */
  readonly strategicMerge: boolean;
  readonly policies: Policies;
  /** How many seconds after its last write an object is removed. */
  readonly ttl?: number;
  /** The default ClusterRoles that reach the kind. */
  readonly roles?: readonly ('view' | 'edit' | 'admin')[];
  readonly versions: readonly VersionModel[];
  readonly storageVersion: string;
  /** The shared definitions that the versions' schemas use, other than the runtime's own. */
  readonly definitions: Definitions;
}
