// `kindsmith/runtime/v1`: all that generated code may import. Nothing here is ever removed or changed in
// meaning, so that output from an older release keeps running.
export type { ListMeta, ObjectMeta } from './meta/types.js';
export type { Definitions } from './schema/schema.js';
export type { Json } from './values/json.js';

export { defineKind } from './kind.js';
export type { GroupVersionRegistration } from './scheme.js';

export {
  asStored,
  advanceGeneration,
  advanceGenerationFor,
  conformsTo,
  keep,
  keepAllBut,
  resetStatus,
  startGeneration,
  statusConformsTo,
  warnOfPlainFinalizers,
} from './registry/steps.js';
export {
  canonicalQuantity,
  canonicalWithin,
  dropRepeats,
  immutable,
  immutableWithin,
  lowerCase,
  sortList,
  stampConditions,
  trim,
} from './registry/declared-steps.js';
export { defineStrategy } from './registry/strategy.js';

export { newAction } from './registry/action.js';
export { newPart } from './registry/part.js';
export type { Backend } from './registry/rest.js';
export { newScale, scalable } from './registry/scale.js';
export { newStore } from './registry/store.js';
export { newStream } from './registry/stream.js';
export { defineVersions, defineView } from './registry/versions.js';
export { newVirtualStore } from './registry/virtual.js';

export { connect } from './handlers/connect.js';
export { create } from './handlers/create.js';
export { remove, removeCollection } from './handlers/delete.js';
export { get } from './handlers/get.js';
export { invoke } from './handlers/invoke.js';
export { list } from './handlers/list.js';
export { patch } from './handlers/patch.js';
export { update } from './handlers/update.js';
export { watch } from './handlers/watch.js';

export { mediaTypesOf } from './negotiation/media-types.js';
export { schemasOf } from './openapi/named-schema.js';
export { optionParams, params } from './routing/parameters.js';
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from './routing/route.js';
export type { WebService } from './routing/web-service.js';

export { clusterClient, namespacedClient } from './client/resource.js';
export type { ClientParts } from './client/resource.js';
// A project that emits declarations must be able to name the types of its clients.
export type { ObjectMethods } from './client/object-methods.js';
export type {
  Action,
  ClusterClient,
  NamespacedClient,
  ReadAction,
  ResourceMethods,
  Scale,
} from './client/resource.js';
export type { Status } from './meta/types.js';
