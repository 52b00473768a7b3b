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
const field = (number: number, node: Schema): Schema => ({ ...node, 'x-kindsmith-protobuf': number });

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
    name: field(1, string('Unique among the objects of a resource in a namespace. Cannot be changed.')),
    generateName: field(2, string('A prefix from which the server makes a unique name, if none is given.')),
    namespace: field(3, string('The namespace that holds the object. Empty for cluster-scoped kinds.')),
    selfLink: field(4, string('No longer set.')),
    uid: field(5, string('Tells this object from any other that ever had its name. Set by the server.')),
    resourceVersion: field(
      6,
      string('Changes with every write. Send it back to update only what you have read.'),
    ),
    generation: field(7, int64('Counts the changes to the desired state. Set by the server.')),
    creationTimestamp: field(8, ref('Time', 'When the object was created. Set by the server.')),
    deletionTimestamp: field(
      9,
      keep(ref('Time', 'When the object is due to go, once its deletion was asked for.')),
    ),
    deletionGracePeriodSeconds: field(10, keep(int64('How long the object was given to shut down.'))),
    labels: field(11, stringMap('Keys and values by which selectors find the object.')),
    annotations: field(
      12,
      stringMap('Keys and values that tools attach to the object. Selectors ignore them.'),
    ),
    ownerReferences: field(
      13,
      list(refTo('OwnerReference'), 'The object is collected once all of these are gone.', {
        'x-kubernetes-list-type': 'map',
        'x-kubernetes-list-map-keys': ['uid'],
        'x-kubernetes-patch-strategy': 'merge',
        'x-kubernetes-patch-merge-key': 'uid',
      }),
    ),
    finalizers: field(
      14,
      list({ type: 'string' }, 'A deleted object stays until this list is empty.', {
        'x-kubernetes-list-type': 'set',
        'x-kubernetes-patch-strategy': 'merge',
      }),
    ),
    managedFields: field(17, list(refTo('ManagedFieldsEntry'), 'Which field manager owns which fields.')),
  }),

  OwnerReference: object(
    'Names an owner, which is in the same namespace or is cluster-scoped.',
    {
      apiVersion: field(5, fill(string("The owner's group and version."))),
      kind: field(1, fill(string("The owner's kind."))),
      name: field(3, fill(string("The owner's name."))),
      uid: field(4, fill(string("The owner's UID."))),
      controller: field(6, keep(boolean('Whether this is the one owner that manages the object.'))),
      blockOwnerDeletion: field(
        7,
        keep(boolean('Whether a foreground deletion of the owner waits for the object.')),
      ),
    },
    { required: ['apiVersion', 'kind', 'name', 'uid'], 'x-kubernetes-map-type': 'atomic' },
  ),

  ManagedFieldsEntry: object('The fields that one manager owns through one kind of operation.', {
    manager: field(1, string('The name of the field manager.')),
    operation: field(2, string('Apply or Update.')),
    apiVersion: field(3, string('The group and version in which the fields are named.')),
    time: field(4, keep(ref('Time', 'When the manager last changed the object.'))),
    fieldsType: field(6, string('The format of the set of fields: always FieldsV1.')),
    fieldsV1: field(7, ref('FieldsV1', 'The set of fields.')),
    subresource: field(8, string('The subresource that was written, if any.')),
  }),

  FieldsV1: anyObject('A set of fields, as a tree whose keys name fields and list items.'),
  Time: { type: 'string', format: 'date-time', description: 'An RFC 3339 time, in whole seconds.' },
  MicroTime: { type: 'string', format: 'date-time', description: 'An RFC 3339 time, in microseconds.' },

  ListMeta: object('What every list has.', {
    selfLink: field(1, string('No longer set.')),
    resourceVersion: field(2, string('The revision that the list shows. A watch can start from it.')),
    continue: field(3, string('Set if there are more items. Pass it back to get the next page.')),
    remainingItemCount: field(4, keep(int64('How many items follow this page, if that is known.'))),
    shardInfo: field(5, ref('ShardInfo', 'Set if the list holds only one shard of the objects.')),
  }),

  ShardInfo: object(
    'Which shard a list holds.',
    { selector: field(1, fill(string('What selected the shard.'))) },
    { required: ['selector'] },
  ),

  Status: object('The outcome of a request that returns no object.', {
    ...typeMetaProperties,
    metadata: field(1, fill(ref('ListMeta', 'Empty, unless a paged list can go on from here.'))),
    status: field(2, string('Success or Failure.')),
    message: field(3, string('What happened, for people.')),
    reason: field(4, string('What happened, for programs.')),
    details: field(5, ref('StatusDetails', 'More about the reason.')),
    code: field(6, int32('The HTTP status code.')),
  }),

  StatusDetails: object('What a Status is about.', {
    name: field(1, string("The object's name.")),
    group: field(2, string("The object's group.")),
    kind: field(3, string("The object's kind or resource.")),
    uid: field(6, string("The object's UID.")),
    causes: field(4, list(refTo('StatusCause'), 'Each fault that led to the failure.')),
    retryAfterSeconds: field(5, int32('How long to wait before trying again.')),
  }),

  StatusCause: object('One fault in a request.', {
    reason: field(1, string('The type of fault, for programs.')),
    message: field(2, string('The fault, for people.')),
    field: field(3, string('The path of the field at fault, such as spec.parts[0].name.')),
  }),

  DeleteOptions: object('How to delete an object.', {
    ...typeMetaProperties,
    gracePeriodSeconds: field(
      1,
      keep(int64('How long the object gets to shut down. Zero deletes it at once.')),
    ),
    preconditions: field(
      2,
      ref('Preconditions', 'What must hold, or else the request fails with a conflict.'),
    ),
    orphanDependents: field(3, keep(boolean('Deprecated in favour of propagationPolicy.'))),
    propagationPolicy: field(
      4,
      keep(string('What becomes of dependents: Orphan, Background or Foreground.')),
    ),
    dryRun: field(5, list({ type: 'string' }, 'With All, the request is checked but nothing is stored.')),
    ignoreStoreReadErrorWithClusterBreakingPotential: field(6, keep(boolean('Accepted, and has no effect.'))),
  }),

  Preconditions: object('What must be true of an object for a request to go ahead.', {
    uid: field(1, keep(string('The UID that it must have.'))),
    resourceVersion: field(2, keep(string('The resource version that it must have.'))),
  }),

  Patch: { type: 'object', description: 'A change to an object, in the format that Content-Type names.' },

  WatchEvent: object(
    'One change in a watch.',
    {
      type: field(1, fill(string('ADDED, MODIFIED, DELETED, BOOKMARK or ERROR.'))),
      object: field(
        2,
        anyObject('The object after the change, its last state if deleted, or a Status for an error.'),
      ),
    },
    { required: ['type', 'object'] },
  ),

  Condition: object(
    'One aspect of the state of an object.',
    {
      type: field(1, fill(string('The aspect, in CamelCase, such as Ready.'))),
      status: field(2, fill(string('True, False or Unknown.'))),
      observedGeneration: field(3, int64('The generation of the object that this was derived from.')),
      lastTransitionTime: field(4, fill(ref('Time', 'When the status last changed.'))),
      reason: field(5, fill(string('Why the status is what it is, in CamelCase.'))),
      message: field(6, fill({ ...string('The reason, for people. May be empty.'), minLength: 0 })),
    },
    { required: ['type', 'status', 'lastTransitionTime', 'reason', 'message'] },
  ),

  LabelSelector: object(
    'Selects the objects whose labels meet all of its terms. Without terms, it selects every object.',
    {
      matchLabels: field(1, stringMap('Labels that must have exactly these values.')),
      matchExpressions: field(2, list(refTo('LabelSelectorRequirement'), 'Further terms.')),
    },
    { 'x-kubernetes-map-type': 'atomic' },
  ),

  LabelSelectorRequirement: object(
    'One term of a label selector.',
    {
      key: field(1, fill(string('The label that the term is about.'))),
      operator: field(2, fill(string('In, NotIn, Exists or DoesNotExist.'))),
      values: field(
        3,
        list({ type: 'string' }, 'The values for In and NotIn. Empty for the other operators.'),
      ),
    },
    { required: ['key', 'operator'] },
  ),
} satisfies Definitions;

const autoscaling = {
  Scale: object('How many replicas an object should have, and how many it has.', {
    ...typeMetaProperties,
    metadata: field(1, fill(ref('ObjectMeta', 'The identity of the object that is scaled.'))),
    spec: field(2, fill({ ...refTo('ScaleSpec', AUTOSCALING), description: 'The desired scale.' })),
    status: field(
      3,
      fill({ ...refTo('ScaleStatus', AUTOSCALING), description: 'The observed scale. Read-only.' }),
    ),
  }),

  ScaleSpec: object('The desired scale.', {
    replicas: field(1, int32('How many replicas there should be.')),
  }),

  ScaleStatus: object(
    'The observed scale.',
    {
      replicas: field(1, fill(int32('How many replicas there are.'))),
      selector: field(2, string('A label selector, as text, that finds the replicas.')),
    },
    { required: ['replicas'] },
  ),
} satisfies Definitions;

const QUANTITY = '^[+-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([KMGTPE]i|[numkMGTPE]|[eE][+-]?[0-9]+)?$';

/** Types that each have a package to themselves. */
const values = {
  Quantity: {
    description: 'An amount with an optional suffix, such as 500m or 2Gi.',
    'x-kubernetes-int-or-string': true,
    pattern: QUANTITY,
  },
  IntOrString: { description: 'A 32-bit integer or a string.', 'x-kubernetes-int-or-string': true },
  RawExtension: anyObject('Any object, kept as it is.'),
} satisfies Definitions;

const VALUE_PACKAGES: Readonly<Record<string, string>> = {
  Quantity: 'io.k8s.apimachinery.pkg.api.resource',
  IntOrString: 'io.k8s.apimachinery.pkg.util.intstr',
  RawExtension: 'io.k8s.apimachinery.pkg.runtime',
};

const packageOf = (name: string) => VALUE_PACKAGES[name] ?? (name in autoscaling ? AUTOSCALING : META);

/** The types that every API shares, under the names that Kubernetes gives them. */
export const metaDefinitions: Definitions = Object.fromEntries(
  Object.entries({ ...meta, ...autoscaling, ...values }).map(([name, schema]) => [
    `${packageOf(name)}.${name}`,
    schema,
  ]),
);

type MetaName = keyof typeof meta | keyof typeof autoscaling | keyof typeof values;

/** A node that refers to one of `metaDefinitions`. */
export function metaRef(name: MetaName): Schema {
  return refTo(name, packageOf(name));
}
