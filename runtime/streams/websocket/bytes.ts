import type { Readable } from 'node:stream';
import { StatusError } from '../../errors/status-error.js';
import type { Exchange } from '../../http/exchange.js';
import type { Lifetime } from '../wire.js';
import { CLOSE, Connection, piecesOf } from './connection.js';
import { chooseProtocol } from './handshake.js';

const BASE64 = 'base64.binary.k8s.io';

/** The caller destroys the source once `lifetime` is over. What the client sends is ignored. */
export async function sendOverWebSocket(ctx: Exchange, source: Readable, lifetime: Lifetime): Promise<void> {
  const protocol = chooseProtocol(ctx, ['binary.k8s.io', BASE64]);
  const connection = new Connection(ctx, protocol, lifetime);
  const send = (bytes: Buffer) => connection.send(protocol === BASE64 ? bytes.toString('base64') : bytes);
  send(Buffer.alloc(0));
  try {
    for await (const chunk of source) {
      for (const piece of piecesOf(chunk)) {
        send(piece);
        await connection.ready();
      }
    }
  } catch (error) {
    if (lifetime.signal.aborted) return connection.closed;
    await connection.close(CLOSE.failure, StatusError.from(error).message);
    throw error;
  }
  await connection.close();
}
