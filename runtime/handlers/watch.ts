import { StatusError } from '../errors/status-error.js';
import { endingWith } from '../http/ending.js';
import type { Exchange } from '../http/exchange.js';
import { beginStream, closeSignal, writeChunk, writeHead } from '../http/respond.js';
import { jsonFraming, protobufFraming, type Framing } from '../negotiation/events.js';
import { JSON_TYPE, PROTOBUF_TYPE } from '../negotiation/media-types.js';
import { negotiate } from '../negotiation/representation.js';
import { presenterFor } from '../negotiation/views.js';
import type { Watcher, WatchEvent } from '../registry/rest.js';
import type { ServedObject } from '../registry/served-object.js';
import type { Handler } from '../routing/route.js';
import { asksForWebSocket } from '../streams/wire.js';
import { watchOptions } from './list-options.js';
import { integer } from './options.js';

const MAX_TIMER_MS = 2 ** 31 - 1;

/** Aborted when the client goes, the time is up, or the server stops serving the resource. */
function endSignal({ state }: Exchange, closed: AbortSignal): AbortSignal {
  // By chance, so that clients do not all come back at once.
  const seconds =
    integer(state.info.query, 'timeoutSeconds') || state.minWatchSeconds * (1 + Math.random()) || Infinity;
  const controller = endingWith([...state.endings, closed]);
  const { signal } = controller;
  if (signal.aborted) return signal;
  const timer = setTimeout(() => controller.abort(), Math.min(Math.max(seconds * 1000, 0), MAX_TIMER_MS));
  signal.addEventListener('abort', () => clearTimeout(timer));
  return signal;
}

type Encode = (events: readonly WatchEvent[], framing: Framing) => Promise<Buffer>;

const frames: Encode = (events, framing) => framing.events(events);

/** Watchers that keep up are given the same events at the same time, and share their bytes. */
function sharingFrames(): Encode {
  const encoded = new WeakMap<ServedObject, { events: readonly WatchEvent[]; bytes: Promise<Buffer> }>();
  return (events, framing) => {
    const earlier = events[0] && encoded.get(events[0].object);
    const same = ({ type, object }: WatchEvent, index: number) =>
      type === events[index]?.type && object === events[index].object;
    if (earlier?.events.length === events.length && (earlier.events === events || earlier.events.every(same)))
      return earlier.bytes;
    const bytes = frames(events, framing);
    if (events[0]) encoded.set(events[0].object, { events, bytes });
    return bytes;
  };
}

function begin(ctx: Exchange, { type }: Framing): void {
  if (ctx.res.headersSent) return;
  writeHead(ctx, 200, type);
  beginStream(ctx);
}

async function relay(
  ctx: Exchange,
  batches: AsyncIterable<readonly WatchEvent[]>,
  framing: Framing,
  encode: Encode,
  closed: AbortSignal,
) {
  for await (const events of batches) {
    begin(ctx, framing);
    ctx.state.countEvents?.(events.length);
    if (events.length > 0 && !(await writeChunk(ctx, await encode(events, framing), closed))) return;
  }
  ctx.res.end();
}

export function watch(endpoint: Watcher): Handler {
  const shared = { json: sharingFrames(), protobuf: sharingFrames() };
  return {
    endpoint,
    async serve(ctx, { namespace, name }) {
      const { query } = ctx.state.info;
      const { type, view } = negotiate(ctx, [JSON_TYPE, PROTOBUF_TYPE], endpoint.kind);
      const presenter = presenterFor(endpoint, view, query, 'object');
      const [framing, sharedFrames] =
        type === JSON_TYPE
          ? [jsonFraming(presenter), shared.json]
          : [await protobufFraming(endpoint.kind, view), shared.protobuf];
      const encode = view ? frames : sharedFrames;
      const closed = closeSignal(ctx);
      const source = endpoint.watch(namespace, {
        ...watchOptions(query, name),
        signal: endSignal(ctx, closed),
        retired: ctx.state.retired,
      });
      const batches = ctx.state.interceptEvents?.(source) ?? source;
      if (asksForWebSocket(ctx))
        return (await import('../streams/websocket/watch.js')).watchOverWebSocket(
          ctx,
          batches,
          framing,
          closed,
        );
      try {
        await relay(ctx, batches, framing, encode, closed);
      } catch (error) {
        if (closed.aborted) return;
        begin(ctx, framing);
        ctx.res.end(await framing.error(StatusError.from(error).toStatus()));
        throw error;
      }
    },
  };
}
