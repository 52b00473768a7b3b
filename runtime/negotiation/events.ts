// How the events of a watch are framed.
import { printJson } from '../codecs/json.js';
import type { Kind } from '../kind.js';
import type { Status } from '../meta/types.js';
import type { WatchEvent } from '../registry/rest.js';
import { joinPieces, type Piece } from '../values/bytes.js';
import { JSON_TYPE, PROTOBUF_WATCH_TYPE } from './media-types.js';
import { encodeStatus, protobufPresenter } from './protobuf.js';
import type { View } from './representation.js';
import type { Presenter } from './views.js';

export interface Framing {
  readonly type: string;
  events(events: readonly WatchEvent[]): Promise<Buffer>;
  error(status: Status): Promise<Buffer>;
}

export function jsonFraming(presenter: Presenter): Framing {
  return {
    type: JSON_TYPE,
    async events(events) {
      const pieces: Piece[] = [];
      for (const { type, object } of events)
        pieces.push(`{"type":"${type}","object":`, await presenter.one(object), '}\n');
      return joinPieces(pieces);
    },
    error: async (object) => Buffer.from(`${printJson({ type: 'ERROR', object })}\n`),
  };
}

export async function protobufFraming(kind: Kind, view: View | undefined): Promise<Framing> {
  const { one, frame } = await protobufPresenter(kind, view);
  return {
    type: PROTOBUF_WATCH_TYPE,
    events: async (events) => Buffer.concat(events.map(({ type, object }) => frame(type, one(object)))),
    error: async (status) => frame('ERROR', await encodeStatus(status)),
  };
}
