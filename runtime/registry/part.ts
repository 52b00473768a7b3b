import type { Getter, Updater } from './rest.js';
import { updateThrough, type Store } from './store.js';
import type { Strategy } from './strategy.js';

/** A subresource that reads the whole object and writes it under a strategy of its own, as `status` does. */
export function newPart(store: Store, subresource: string, strategy: Strategy): Getter & Updater {
  const part: Getter & Updater = {
    resource: store.resource,
    subresource,
    kind: store.kind,
    printer: store.printer,
    decode: (value, unknownFields) => store.decode(value, unknownFields),
    get: (address, revision) => store.get(address, revision),
    update: (request, update) =>
      updateThrough(part, store.collection, strategy, request, { ...update, ifMissing: 'fail' }),
  };
  return part;
}
