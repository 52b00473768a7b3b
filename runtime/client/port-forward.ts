// One connection to a port, over SPDY tunnelled in WebSocket: the one wire on which each direction ends by itself.
import type { Duplex } from 'node:stream';
import { createWebSocketStream } from 'ws';
import { PORT_FORWARD_PROTOCOL, portConnector } from '../streams/spdy/client.js';
import { openWebSocket, type StreamCall } from '../streams/websocket/client.js';
import { brokenOff } from './call.js';
import type { Client } from './client.js';

/** WebSocket's code for a connection that closed without a word. */
const LOST = 1006;

export async function openPort(client: Client, call: StreamCall, port: number): Promise<Duplex> {
  const { signal } = call;
  const { socket } = await openWebSocket(client, call, [`SPDY/3.1+${PORT_FORWARD_PROTOCOL}`]);
  const tunnel = createWebSocketStream(socket).on('error', () => {});
  const over = new AbortController();
  try {
    const connection = await portConnector(tunnel, over.signal, { alone: true })(port);
    signal?.throwIfAborted();
    const abort = () => connection.destroy(signal?.reason);
    signal?.addEventListener('abort', abort, { signal: over.signal });
    socket.once('close', (code) => code === LOST && connection.destroy(brokenOff(undefined)));
    return connection.once('close', () => {
      // After an orderly end, the last of the input may still be on its way.
      if (connection.writableFinished && !connection.errored) tunnel.end(() => over.abort());
      else over.abort();
    });
  } catch (error) {
    socket.terminate();
    signal?.throwIfAborted();
    throw error;
  }
}
