// A watch over WebSocket has one event in each message: JSON as text, protobuf as binary.
import { badRequest, StatusError } from '../../errors/status-error.js';
import type { Exchange } from '../../http/exchange.js';
import type { Framing } from '../../negotiation/events.js';
import { JSON_TYPE } from '../../negotiation/media-types.js';
import type { WatchEvent } from '../../registry/rest.js';
import { CLOSE, Connection } from './connection.js';
import { offeredProtocols } from './handshake.js';

/** A client that reads nothing for this long is dropped. */
const STALL_LIMIT_MS = 30_000;
/** A message has a length of its own, so a protobuf event goes without. */
const LENGTH_PREFIX_BYTES = 4;

/** Any one subprotocol is agreed to, and changes nothing: a browser must offer one beside its token. */
function protocolOf(ctx: Exchange): string {
  const [protocol = '', another] = offeredProtocols(ctx);
  if (!ctx.get('origin')) throw new StatusError('Forbidden', 'a watch over WebSocket needs an Origin header');
  if (another) throw badRequest('a watch over WebSocket takes at most one subprotocol');
  return protocol;
}

async function sendEvent(connection: Connection, { type }: Framing, event: Buffer): Promise<void> {
  if (type === JSON_TYPE) connection.send(event, false);
  else connection.send(event.subarray(LENGTH_PREFIX_BYTES));
  await unlessStalled(connection, connection.ready());
}

async function unlessStalled(connection: Connection, progress: Promise<void>): Promise<void> {
  const drop = () => connection.abort(CLOSE.goingAway, 'the client stopped reading');
  const timer = setTimeout(drop, STALL_LIMIT_MS);
  await progress;
  clearTimeout(timer);
}

/** `batches` must end once `closed` aborts, which it does when the connection closes. */
export async function watchOverWebSocket(
  ctx: Exchange,
  batches: AsyncIterable<readonly WatchEvent[]>,
  framing: Framing,
  closed: AbortSignal,
): Promise<void> {
  const protocol = protocolOf(ctx);
  let connection: Connection | undefined;
  // Not before the first batch, so that a client misses nothing that happens once it is connected.
  const open = () =>
    (connection ??= new Connection(ctx, protocol, { idleTimeout: 0, signal: closed, end() {} }));
  try {
    for await (const events of batches) {
      if (!open().open) break;
      ctx.state.countEvents?.(events.length);
      for (const event of events) await sendEvent(open(), framing, await framing.events([event]));
    }
  } catch (error) {
    if (closed.aborted) return;
    await sendEvent(open(), framing, await framing.error(StatusError.from(error).toStatus()));
    throw error;
  } finally {
    if (connection) await unlessStalled(connection, connection.close());
  }
}
