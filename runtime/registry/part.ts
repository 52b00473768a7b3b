import { FieldManager } from '../fields/field-manager.js';
import type { Getter, Updater } from './rest.js';
import { updateThrough, type Store } from './store.js';
import type { Strategy } from './strategy.js';

/** A subresource that reads the whole object and writes it under a strategy of its own, as `status` does. */
export function newPart(
  store: Store,
  subresource: string,
  strategy: Strategy,
  writtenFields?: readonly string[],
): Getter & Updater {
  const { kind, versions, collection } = store;
  const part: Getter & Updater = {
    resource: store.resource,
    subresource,
    kind,
    printer: store.printer,
    fields: new FieldManager({ kind, versions, subresource, writtenFields, now: collection.now }),
    decode: (value, unknownFields) => store.decode(value, unknownFields),
    get: (address, revision) => store.get(address, revision),
    update: (request, update) =>
      updateThrough(part, collection, strategy, request, { ...update, ifMissing: 'fail' }),
  };
  return part;
}
