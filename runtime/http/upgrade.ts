// An HTTP/1.1 request to switch protocols passes the filters like any other, and its handler may then take the connection.
import { ServerResponse, type IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Exchange } from './exchange.js';
import { beginStream } from './respond.js';

class UpgradeResponse extends ServerResponse {}

/** For the arguments of an `upgrade` event. Gives nothing if the connection had to be closed. */
export function responseToUpgrade(
  request: IncomingMessage,
  socket: Socket,
  head: Buffer,
): ServerResponse | undefined {
  socket.on('error', () => {});
  const response = new UpgradeResponse(request);
  try {
    response.assignSocket(socket);
  } catch {
    // The answer to an earlier request is still being written.
    return void socket.destroy();
  }
  // Node has stopped parsing this connection, so an ordinary answer is its last.
  response.shouldKeepAlive = false;
  response.on('finish', () => socket.destroySoon());
  socket.on('drain', () => response.emit('drain'));
  if (request.headers['transfer-encoding'] || Number(request.headers['content-length']) > 0)
    return void response
      .writeHead(400, { 'content-type': 'text/plain' })
      .end('a request to upgrade cannot have a body\n');
  socket.unshift(head);
  return response;
}

export const isUpgrade = (ctx: Exchange): boolean => ctx.res instanceof UpgradeResponse;

/** Answers a request that `isUpgrade` with a 101. The caller must close the connection that it gets. */
export function switchProtocols(ctx: Exchange, protocol: string, headers: NodeJS.Dict<string[]>): Duplex {
  ctx.res.writeHead(101, { ...headers, connection: 'Upgrade', upgrade: protocol });
  beginStream(ctx);
  return ctx.req.socket;
}
