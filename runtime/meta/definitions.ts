import type { Definitions, Schema } from '../schema/schema.js';

const META = 'io.k8s.apimachinery.pkg.apis.meta.v1';
const AUTOSCALING = 'io.k8s.api.autoscaling.v1';

const refTo = (name: string, packageName = META): Schema => ({ $ref: `${packageName}.${name}` });
const ref = (name: string, description: string): Schema => ({ ...refTo(name), description });
const string = (description: string): Schema => ({ type: 'string', description });
const boolean = (description: string): Schema => ({ type: 'boolean', description });
const int32 = (description: string): Schema => ({ type: 'integer', format: 'int32', description });
const int64 = (description: string): Schema => ({ type: 'integer', format: 'int64', description });
const keep = (node: Schema): Schema => ({ ...node, 'x-kindsmith-zero': 'keep' });
const fill = (node: Schema): Schema => ({ ...node, 'x-kindsmith-zero': 'fill' });

function list(items: Schema, description: string, more?: Schema): Schema {
  return { type: 'array', description, items, 'x-kubernetes-list-type': 'atomic', ...more };
}

function stringMap(description: string): Schema {
  return { type: 'object', description, additionalProperties: { type: 'string' } };
}

function object(description: string, properties: Record<string, Schema>, more?: Schema): Schema {
  return { type: 'object', description, properties, ...more };
}

function anyObject(description: string): Schema {
  return keep({ type: 'object', description, 'x-kubernetes-preserve-unknown-fields': true });
}

/** The two fields that say what an object is. */
export const typeMetaProperties = {
  apiVersion: string('The group and version of the schema that this object follows.'),
  kind: string('The kind of this object, in CamelCase.'),
};

const meta = {
  ObjectMeta: object('What every stored object has: its name, its labels and what the server records.', {
    name: string('Unique among the objects of a resource in a namespace. Cannot be changed.'),
    generateName: string('A prefix from which the server makes a unique name, if none is given.'),
    namespace: string('The namespace that holds the object. Empty for cluster-scoped kinds.'),
    selfLink: string('No longer set.'),
    uid: string('Tells this object from any other that ever had its name. Set by the server.'),
    resourceVersion: string('Changes with every write. Send it back to update only what you have read.'),
    generation: int64('Counts the changes to the desired state. Set by the server.'),
    creationTimestamp: ref('Time', 'When the object was created. Set by the server.'),
    deletionTimestamp: ref('Time', 'When the object is due to go, once its deletion was asked for.'),
    deletionGracePeriodSeconds: keep(int64('How long the object was given to shut down.')),
    labels: stringMap('Keys and values by which selectors find the object.'),
    annotations: stringMap('Keys and values that tools attach to the object. Selectors ignore them.'),
    ownerReferences: list(refTo('OwnerReference'), 'The object is collected once all of these are gone.', {
      'x-kubernetes-list-type': 'map',
      'x-kubernetes-list-map-keys': ['uid'],
      'x-kubernetes-patch-strategy': 'merge',
      'x-kubernetes-patch-merge-key': 'uid',
    }),
    finalizers: list({ type: 'string' }, 'A deleted object stays until this list is empty.', {
      'x-kubernetes-list-type': 'set',
      'x-kubernetes-patch-strategy': 'merge',
    }),
    managedFields: list(refTo('ManagedFieldsEntry'), 'Which field manager owns which fields.'),
  }),

  OwnerReference: object(
    'Names an owner, which is in the same namespace or is cluster-scoped.',
    {
      apiVersion: fill(string("The owner's group and version.")),
      kind: fill(string("The owner's kind.")),
      name: fill(string("The owner's name.")),
      uid: fill(string("The owner's UID.")),
      controller: keep(boolean('Whether this is the one owner that manages the object.')),
      blockOwnerDeletion: keep(boolean('Whether a foreground deletion of the owner waits for the object.')),
    },
    { required: ['apiVersion', 'kind', 'name', 'uid'], 'x-kubernetes-map-type': 'atomic' },
  ),

  ManagedFieldsEntry: object('The fields that one manager owns through one kind of operation.', {
    manager: string('The name of the field manager.'),
    operation: string('Apply or Update.'),
    apiVersion: string('The group and version in which the fields are named.'),
    time: ref('Time', 'When the manager last changed the object.'),
    fieldsType: string('The format of the set of fields: always FieldsV1.'),
    fieldsV1: ref('FieldsV1', 'The set of fields.'),
    subresource: string('The subresource that was written, if any.'),
  }),

  FieldsV1: anyObject('A set of fields, as a tree whose keys name fields and list items.'),
  Time: { type: 'string', format: 'date-time', description: 'An RFC 3339 time, in whole seconds.' },
  MicroTime: { type: 'string', format: 'date-time', description: 'An RFC 3339 time, in microseconds.' },

  ListMeta: object('What every list has.', {
    selfLink: string('No longer set.'),
    resourceVersion: string('The revision that the list shows. A watch can start from it.'),
    continue: string('Set if there are more items. Pass it back to get the next page.'),
    remainingItemCount: keep(int64('How many items follow this page, if that is known.')),
  }),

  Status: object('The outcome of a request that returns no object.', {
    ...typeMetaProperties,
    metadata: fill(ref('ListMeta', 'Empty, unless a paged list can go on from here.')),
    status: string('Success or Failure.'),
    message: string('What happened, for people.'),
    reason: string('What happened, for programs.'),
    details: ref('StatusDetails', 'More about the reason.'),
    code: int32('The HTTP status code.'),
  }),

  StatusDetails: object('What a Status is about.', {
    name: string("The object's name."),
    group: string("The object's group."),
    kind: string("The object's kind or resource."),
    uid: string("The object's UID."),
    causes: list(refTo('StatusCause'), 'Each fault that led to the failure.'),
    retryAfterSeconds: int32('How long to wait before trying again.'),
  }),

  StatusCause: object('One fault in a request.', {
    reason: string('The type of fault, for programs.'),
    message: string('The fault, for people.'),
    field: string('The path of the field at fault, such as spec.parts[0].name.'),
  }),

  DeleteOptions: object('How to delete an object.', {
    ...typeMetaProperties,
    gracePeriodSeconds: keep(int64('How long the object gets to shut down. Zero deletes it at once.')),
    preconditions: ref('Preconditions', 'What must hold, or else the request fails with a conflict.'),
    orphanDependents: keep(boolean('Deprecated in favour of propagationPolicy.')),
    propagationPolicy: keep(string('What becomes of dependents: Orphan, Background or Foreground.')),
    dryRun: list({ type: 'string' }, 'With All, the request is checked but nothing is stored.'),
    ignoreStoreReadErrorWithClusterBreakingPotential: keep(boolean('Accepted, and has no effect.')),
  }),

  Preconditions: object('What must be true of an object for a request to go ahead.', {
    uid: keep(string('The UID that it must have.')),
    resourceVersion: keep(string('The resource version that it must have.')),
  }),

  Patch: { type: 'object', description: 'A change to an object, in the format that Content-Type names.' },

  WatchEvent: object(
    'One change in a watch.',
    {
      type: fill(string('ADDED, MODIFIED, DELETED, BOOKMARK or ERROR.')),
      object: anyObject('The object after the change, its last state if deleted, or a Status for an error.'),
    },
    { required: ['type', 'object'] },
  ),

  Condition: object(
    'One aspect of the state of an object.',
    {
      type: fill(string('The aspect, in CamelCase, such as Ready.')),
      status: fill(string('True, False or Unknown.')),
      observedGeneration: int64('The generation of the object that this was derived from.'),
      lastTransitionTime: fill(ref('Time', 'When the status last changed.')),
      reason: fill(string('Why the status is what it is, in CamelCase.')),
      message: fill({ ...string('The reason, for people. May be empty.'), minLength: 0 }),
    },
    { required: ['type', 'status', 'lastTransitionTime', 'reason', 'message'] },
  ),

  LabelSelector: object(
    'Selects the objects whose labels meet all of its terms. Without terms, it selects every object.',
    {
      matchLabels: stringMap('Labels that must have exactly these values.'),
      matchExpressions: list(refTo('LabelSelectorRequirement'), 'Further terms.'),
    },
    { 'x-kubernetes-map-type': 'atomic' },
  ),

  LabelSelectorRequirement: object(
    'One term of a label selector.',
    {
      key: fill(string('The label that the term is about.')),
      operator: fill(string('In, NotIn, Exists or DoesNotExist.')),
      values: list({ type: 'string' }, 'The values for In and NotIn. Empty for the other operators.'),
    },
    { required: ['key', 'operator'] },
  ),
} satisfies Definitions;

const autoscaling = {
  Scale: object('How many replicas an object should have, and how many it has.', {
    ...typeMetaProperties,
    metadata: fill(ref('ObjectMeta', 'The identity of the object that is scaled.')),
    spec: fill({ ...refTo('ScaleSpec', AUTOSCALING), description: 'The desired scale.' }),
    status: fill({ ...refTo('ScaleStatus', AUTOSCALING), description: 'The observed scale. Read-only.' }),
  }),

  ScaleSpec: object('The desired scale.', { replicas: int32('How many replicas there should be.') }),

  ScaleStatus: object(
    'The observed scale.',
    {
      replicas: fill(int32('How many replicas there are.')),
      selector: string('A label selector, as text, that finds the replicas.'),
    },
    { required: ['replicas'] },
  ),
} satisfies Definitions;

const inPackage = (packageName: string, definitions: Definitions) =>
  Object.entries(definitions).map(([name, schema]) => [`${packageName}.${name}`, schema] as const);

/** The types that every API shares, under the names that Kubernetes gives them. */
export const metaDefinitions: Definitions = Object.fromEntries([
  ...inPackage(META, meta),
  ...inPackage(AUTOSCALING, autoscaling),
]);

export type MetaName = keyof typeof meta | keyof typeof autoscaling;

/** A node that refers to one of `metaDefinitions`. */
export function metaRef(name: MetaName): Schema {
  return refTo(name, name in autoscaling ? AUTOSCALING : META);
}
