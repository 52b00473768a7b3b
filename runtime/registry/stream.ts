// A subresource that a hook answers with a stream, such as `GET …/pods/a/log`.
import { invalid } from '../errors/status-error.js';
import type { Kind } from '../kind.js';
import type { ApiObject, Resource } from '../meta/types.js';
import type { StreamHooks, StreamType } from '../streams/hooks.js';
import type { JsonObject } from '../values/json.js';
import type { Connecter, WriteRequest } from './rest.js';
import { review } from './review.js';
import { conformsTo } from './steps.js';
import type { Store } from './store.js';
import { contextOf } from './strategy.js';

export type StreamDefinition<T, Options> = {
  [Type in StreamType]: {
    readonly name: string;
    readonly type: Type;
    /** The query's options, which are a small kind of their own. */
    readonly options: Kind;
    readonly run: StreamHooks<T, Options>[Type];
  };
}[StreamType];

export function newStream<T extends Resource, Options>(
  store: Store,
  definition: StreamDefinition<T, Options>,
): Connecter {
  const { collection, versions } = store;
  const kind = definition.options;
  const endpoint = {
    resource: store.resource,
    subresource: definition.name,
    kind,
    documentedKind: definition.type === 'bytes' ? store.kind : kind,
    decode: (value: JsonObject) => kind.decode(value),
  };

  async function connect(request: WriteRequest, options: ApiObject) {
    const context = contextOf(collection, request);
    // A stream of bytes is a read, which admission never sees.
    if (definition.type !== 'bytes') await review(endpoint, collection, request).approveConnect(options);
    const errors = await conformsTo(kind)(options, { ...context, metadataErrors: [] });
    if (errors.length > 0) throw invalid(kind, request.name, errors);
    const object = await versions.convert((await store.get(request)).object, versions.main);
    return { object, context: { ...context, options } };
  }

  // The hook is given only values that were decoded with the schemas that its types were made from.
  const hook = definition as Connecter['hook'];
  return { ...endpoint, objectKind: store.kind, hook, connect, transport: collection.transport };
}
