// Turns a request that has passed the filters into a WebSocket.
import { WebSocketServer, type WebSocket } from 'ws';
import { badRequest, StatusError } from '../../errors/status-error.js';
import type { Exchange } from '../../http/exchange.js';
import { BEARER_PROTOCOL } from '../../http/forward-headers.js';

const PROTOCOL_HEADER = 'sec-websocket-protocol';
const MAX_MESSAGE_BYTES = 32 * 1024 * 1024;

/** In the client's order. A token is left out, since it is still there if another credential was used. */
export const offeredProtocols = (ctx: Exchange): string[] =>
  ctx
    .get(PROTOCOL_HEADER)
    .split(',')
    .map((protocol) => protocol.trim())
    .filter((protocol) => protocol && !protocol.startsWith(BEARER_PROTOCOL));

/** The client's first choice among these, or the empty name if it offers none. */
export function chooseProtocol(ctx: Exchange, supported: readonly string[]): string {
  const offered = offeredProtocols(ctx);
  const chosen = offered.length === 0 ? '' : offered.find((protocol) => supported.includes(protocol));
  if (chosen !== undefined) return chosen;
  throw new StatusError(
    'Forbidden',
    `none of the requested subprotocols is supported: ask for one of ${supported.join(', ')}`,
  );
}

function checkRequest(ctx: Exchange): void {
  if (ctx.method !== 'GET')
    throw new StatusError('MethodNotAllowed', 'bad method: a WebSocket is opened with GET');
  if (ctx.get('sec-websocket-version') === '13') return;
  ctx.res.setHeader('sec-websocket-version', '13');
  throw badRequest('missing or bad WebSocket Version');
}

/** `ws` sends the 101 itself, so the response only records it, and gives up the headers that filters have set. */
function recordSwitch(ctx: Exchange, protocol: string): string[] {
  if (protocol) ctx.res.setHeader(PROTOCOL_HEADER, protocol);
  ctx.res.writeHead(101);
  ctx.state.releaseSeat?.();
  return (
    Object.entries(ctx.res.getHeaders())
      .flatMap(([name, values = []]) => [values].flat().map((value) => `${name}: ${value}`))
      // Node holds a header's bytes as Latin-1, and `ws` writes UTF-8.
      .map((line) => Buffer.from(line, 'latin1').toString())
  );
}

/** Throws a `StatusError` if it has not switched. No message arrives before the next tick. */
export function shakeHands(ctx: Exchange, protocol: string): WebSocket {
  checkRequest(ctx);
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    autoPong: false,
    maxPayload: MAX_MESSAGE_BYTES,
    // Some clients send any bytes as text.
    skipUTF8Validation: true,
  });
  let outcome: WebSocket | StatusError = badRequest('the connection closed before it was upgraded');
  server.on('wsClientError', ({ message }) => (outcome = badRequest(message)));
  server.on('headers', (lines) => lines.push(...recordSwitch(ctx, protocol)));
  // `ws` would refuse the slash in the name of the SPDY tunnel.
  delete ctx.req.headers['sec-websocket-protocol'];
  server.handleUpgrade(ctx.req, ctx.req.socket, Buffer.alloc(0), (socket) => (outcome = socket));
  if (outcome instanceof StatusError) throw outcome;
  return outcome;
}
