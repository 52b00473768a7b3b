// SPDY carried in the binary messages of a WebSocket, which is how kubectl forwards ports.
import { Duplex } from 'node:stream';
import type { Exchange } from '../../http/exchange.js';
import type { PortConnector } from '../hooks.js';
import type { Lifetime } from '../wire.js';
import { CLOSE, Connection, piecesOf } from './connection.js';

export const TUNNEL_PROTOCOL = 'SPDY/3.1+portforward.k8s.io';

function duplexOf(connection: Connection): Duplex {
  const duplex = new Duplex({
    read: () => connection.resume(),
    writev(chunks: { chunk: Buffer }[], done) {
      for (const piece of piecesOf(Buffer.concat(chunks.map(({ chunk }) => chunk)))) connection.send(piece);
      connection.whenReady(done);
    },
    final: (done) => void connection.close().then(() => done()),
    destroy(error, done) {
      connection.abort(error ? CLOSE.badMessage : CLOSE.normal, error?.message ?? '');
      done(error);
    },
  });
  connection.onMessage = (message) => {
    if (message.length > 0 && !duplex.push(message)) connection.pause();
  };
  void connection.closed.then(() => duplex.destroy());
  return duplex.on('error', () => {});
}

export async function forwardPortsOverTunnel(ctx: Exchange, connect: PortConnector, lifetime: Lifetime) {
  const { forwardPortsOverSpdy } = await import('../spdy/wire.js');
  // Only SPDY can tell its data from its pings, so the idle timeout is left to it.
  const connection = new Connection(ctx, TUNNEL_PROTOCOL, { ...lifetime, idleTimeout: 0 });
  await forwardPortsOverSpdy(duplexOf(connection), connect, lifetime);
  await connection.close();
}
