// Lists and watch events in protobuf.
import { metaDefinitions, metaRef } from '../meta/definitions.js';
import type { ObjectList } from '../registry/rest.js';
import { link } from '../schema/link.js';
import type { JsonObject } from '../values/json.js';
import { compileMessageEncoder } from './encode.js';
import { sealChunks, type ProtobufCodec } from './envelope.js';
import { Writer } from './writer.js';
import type { RecentItems } from '../negotiation/recent-items.js';
import { inStretches } from '../negotiation/stretches.js';
import type { ServedObject } from '../registry/served-object.js';

const writeListMeta = compileMessageEncoder(link(metaRef('ListMeta'), metaDefinitions));

/** A message begins with its length, so unlike JSON a list is held whole before any of it is sent. */
export async function* encodeList(
  type: JsonObject,
  codec: ProtobufCodec,
  list: ObjectList,
  recent?: RecentItems,
): AsyncGenerator<Buffer> {
  // Of all lists, only this one has its items before its metadata.
  const [metadataField, itemField] = type.apiVersion === 'meta.k8s.io/v1beta1' ? [2, 1] : [1, 2];
  const metadata = new Writer();
  const items: Buffer[] = [];
  function encode({ object }: ServedObject): Buffer {
    const item = new Writer();
    item.message(itemField, () => codec.write(item, object));
    return item.finish();
  }
  for await (const slice of inStretches(list.slices)) {
    const encoded = slice.map(
      (served) => recent?.of(codec, served.revision, () => encode(served)) ?? encode(served),
    );
    items.push(Buffer.concat(encoded));
  }
  metadata.message(metadataField, () => writeListMeta(metadata, { ...list.metadata }));
  yield* sealChunks(
    type,
    metadataField < itemField ? [metadata.finish(), ...items] : [...items, metadata.finish()],
  );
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
