// Lists and watch events in protobuf.
import { metaDefinitions, metaRef } from '../meta/definitions.js';
import type { ObjectList } from '../registry/rest.js';
import { link } from '../schema/link.js';
import type { JsonObject } from '../values/json.js';
import { compileMessageEncoder } from './encode.js';
import { sealEnvelope, type ProtobufCodec } from './envelope.js';
import { Writer } from './writer.js';

const writeListMeta = compileMessageEncoder(link(metaRef('ListMeta'), metaDefinitions));

/** A message begins with its length, so unlike JSON a list is held whole before any of it is sent. */
export async function encodeList(type: JsonObject, codec: ProtobufCodec, list: ObjectList): Promise<Buffer> {
  // Of all lists, only this one has its items before its metadata.
  const [metadataField, itemField] = type.apiVersion === 'meta.k8s.io/v1beta1' ? [2, 1] : [1, 2];
  const [metadata, items] = [new Writer(), new Writer()];
  for await (const slice of list.slices)
    for (const { object } of slice) items.message(itemField, () => codec.write(items, object));
  metadata.message(metadataField, () => writeListMeta(metadata, { ...list.metadata }));
  const parts = metadataField < itemField ? [metadata, items] : [items, metadata];
  return sealEnvelope(type, (writer) => parts.forEach((part) => writer.raw(part.finish())));
}

/** One event of a watch, after its length in four bytes. `object` is in its envelope. */
export function encodeFrame(type: string, object: Buffer): Buffer {
  const writer = new Writer();
  writer.raw(Buffer.alloc(4));
  writer.text(1, type);
  writer.message(2, () => writer.message(1, () => writer.raw(object)));
  const frame = writer.finish();
  frame.writeUInt32BE(frame.length - 4);
  return frame;
}
