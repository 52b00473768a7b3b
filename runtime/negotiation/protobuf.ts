import type { Kind } from '../kind.js';
import { partialObjectKind, statusKind } from '../meta/kinds.js';
import type { Status } from '../meta/types.js';
import type { ObjectList } from '../registry/rest.js';
import type { ServedObject } from '../registry/served-object.js';
import type { JsonObject } from '../values/json.js';
import type { View } from './representation.js';
import { protobufAnswers } from '../codecs/on-demand.js';
import type { RecentItems } from './recent-items.js';

export async function encodeStatus(status: Status): Promise<Buffer> {
  // An interface has no index signature, but a Status holds nothing but JSON.
  return (await statusKind.protobufCodec()).encode(status as unknown as JsonObject);
}

/** Encodes objects as they are, or with a view their metadata alone. It loads the code for protobuf. */
export async function protobufPresenter(kind: Kind, view: View | undefined) {
  const { encodeFrame, encodeList } = await protobufAnswers();
  const codec = await (view ? partialObjectKind : kind).protobufCodec();
  const statusCodec = await statusKind.protobufCodec();
  const listType = view ?? { apiVersion: kind.apiVersion, kind: kind.listKind };
  return {
    one({ object }: ServedObject) {
      // A virtual kind's hook may answer with a Status.
      if (object.kind === 'Status' && object.apiVersion === 'v1') return statusCodec.encode(object);
      return codec.encode(view ? { ...view, metadata: object.metadata } : object);
    },
    list: (list: ObjectList, recent?: RecentItems) =>
      encodeList({ ...listType }, codec, list, view ? undefined : recent),
    frame: encodeFrame,
  };
}
