import { printJson } from '../codecs/json.js';
import { StatusError } from '../errors/status-error.js';
import type { Exchange } from '../http/exchange.js';
import { closeSignal, writeChunk, writeHead } from '../http/respond.js';
import { JSON_TYPE } from '../negotiation/media-types.js';
import { negotiate } from '../negotiation/representation.js';
import { presenterFor, type Presenter } from '../negotiation/views.js';
import type { Watcher, WatchEvent } from '../registry/rest.js';
import type { ServedObject } from '../registry/served-object.js';
import type { Handler } from '../routing/route.js';
import { joinPieces, type Piece } from '../values/bytes.js';
import { watchOptions } from './list-options.js';
import { integer } from './options.js';

/** A watch without a timeout lasts between this and twice this, so that clients do not all come back at once. */
const DEFAULT_TIMEOUT_SECONDS = 1800;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Aborted when the client goes, the time is up, or the server stops. */
function endSignal({ state }: Exchange, closed: AbortSignal): AbortSignal {
  const seconds =
    integer(state.info.query, 'timeoutSeconds') || DEFAULT_TIMEOUT_SECONDS * (1 + Math.random());
  const controller = new AbortController();
  const timer = setTimeout(end, Math.min(Math.max(seconds * 1000, 0), MAX_TIMER_MS));
  function end() {
    clearTimeout(timer);
    state.stopping.removeEventListener('abort', end);
    controller.abort();
  }
  for (const signal of [state.stopping, closed]) signal.addEventListener('abort', end);
  if (state.stopping.aborted || closed.aborted) end();
  return controller.signal;
}

async function frames(events: readonly WatchEvent[], presenter: Presenter): Promise<Buffer> {
  const pieces: Piece[] = [];
  for (const { type, object } of events)
    pieces.push(`{"type":"${type}","object":`, await presenter.one(object), '}\n');
  return joinPieces(pieces);
}

type Encode = (events: readonly WatchEvent[], presenter: Presenter) => Promise<Buffer>;

/** Watchers that keep up are given the same events at the same time, and share their bytes. */
function sharingFrames(): Encode {
  const encoded = new WeakMap<ServedObject, { events: readonly WatchEvent[]; bytes: Promise<Buffer> }>();
  return (events, presenter) => {
    const earlier = events[0] && encoded.get(events[0].object);
    const same = ({ type, object }: WatchEvent, index: number) =>
      type === events[index]?.type && object === events[index].object;
    if (earlier?.events.length === events.length && earlier.events.every(same)) return earlier.bytes;
    const bytes = frames(events, presenter);
    if (events[0]) encoded.set(events[0].object, { events, bytes });
    return bytes;
  };
}

function begin(ctx: Exchange): void {
  if (ctx.res.headersSent) return;
  writeHead(ctx, 200, JSON_TYPE);
  ctx.res.flushHeaders();
}

export function watch(endpoint: Watcher): Handler {
  const sharedFrames = sharingFrames();
  return {
    endpoint,
    async serve(ctx, { namespace, name }) {
      const { query } = ctx.state.info;
      const { view } = negotiate(ctx, [JSON_TYPE]);
      const presenter = presenterFor(endpoint, view, query, 'object');
      const encode = view ? frames : sharedFrames;
      const closed = closeSignal(ctx);
      const batches = endpoint.watch(namespace, {
        ...watchOptions(query, name),
        signal: endSignal(ctx, closed),
      });
      try {
        for await (const events of batches) {
          begin(ctx);
          if (events.length > 0 && !(await writeChunk(ctx, await encode(events, presenter), closed))) return;
        }
        ctx.res.end();
      } catch (error) {
        if (closed.aborted) return;
        begin(ctx);
        ctx.res.end(`${printJson({ type: 'ERROR', object: StatusError.from(error).toStatus() })}\n`);
        throw error;
      }
    },
  };
}
