// A WebSocket whose handshake a `Client` sends, so that it has that client's way to the server and its credentials.
import type { ClientRequest } from 'node:http';
import { Socket } from 'node:net';
import { WebSocket } from 'ws';
import { begin, type Call } from '../../client/call.js';
import { ConnectionError, type Client } from '../../client/client.js';
import { messageOf } from '../../errors/message.js';
import { quote } from '../../values/quote.js';

const MAX_MESSAGE_BYTES = 32 * 1024 * 1024;

export type StreamCall = Pick<Call, 'path' | 'query' | 'signal'>;

/** A WebSocket that has dialled nothing, and the request on which it waits for its answer. */
function unconnected(): Promise<{ socket: WebSocket; request: ClientRequest }> {
  return new Promise((resolve) => {
    new WebSocket('ws://localhost', {
      maxPayload: MAX_MESSAGE_BYTES,
      perMessageDeflate: false,
      createConnection: () => new Socket(),
      finishRequest: (request, socket) => resolve({ socket, request }),
    }).on('error', () => {});
  });
}

/**
 * `protocols` come best first, and are negotiated here since `ws` refuses the slash in that of the SPDY tunnel.
 * The socket is given paused, so that no message is missed. The call's signal cuts its connection.
 */
export async function openWebSocket(client: Client, call: StreamCall, protocols: readonly string[]) {
  const { socket, request } = await unconnected();
  const { headers, body } = await begin(client, {
    ...call,
    method: 'GET',
    headers: {
      accept: 'application/json, */*',
      connection: 'Upgrade',
      upgrade: 'websocket',
      'sec-websocket-key': String(request.getHeader('sec-websocket-key')),
      'sec-websocket-version': String(request.getHeader('sec-websocket-version')),
      'sec-websocket-protocol': protocols.join(', '),
    },
  });
  const { 'sec-websocket-protocol': protocol = '', ...others } = headers;
  try {
    if (!protocols.includes(protocol))
      throw new Error(`it chose ${quote(protocol)}, not ${protocols.join(' or ')}`);
    if (body.destroyed) throw new Error('the connection closed');
    await new Promise<void>((resolve, reject) => {
      socket.once('error', reject).once('open', () => resolve(socket.pause()));
      request.emit('upgrade', { headers: others }, body, Buffer.alloc(0));
    });
  } catch (cause) {
    body.destroy();
    call.signal?.throwIfAborted();
    const why = messageOf(cause);
    throw new ConnectionError(`the server's WebSocket handshake failed: ${why}`, { cause });
  }
  return { socket, protocol };
}
