// Port forwarding by channels: one connection to each port of the query, with a channel for data and one for errors.
import { addAbortSignal, Writable, type Duplex } from 'node:stream';
import { finished } from 'node:stream/promises';
import { badRequest, StatusError } from '../../errors/status-error.js';
import type { Exchange } from '../../http/exchange.js';
import type { PortConnector } from '../hooks.js';
import { portFailure } from '../outcome.js';
import type { Lifetime } from '../wire.js';
import { Connection } from './connection.js';
import { channelCount, dialectOf, Multiplexer, type Dialect } from './multiplexer.js';

function checkPorts(ports: readonly number[], dialect: Dialect): void {
  const most = Math.floor(channelCount(dialect) / 2);
  if (ports.length === 0) throw badRequest('query parameter "ports" is required');
  if (ports.length > most) throw badRequest(`at most ${most} ports can be forwarded over this subprotocol`);
  const bad = ports.find((port) => !Number.isInteger(port) || port < 1 || port > 0xffff);
  if (bad !== undefined) throw badRequest(`port ${bad} must be from 1 to 65535`);
}

/** Rejects as soon as `signal` aborts. A connection that comes later is closed. */
function connectUntil(signal: AbortSignal, connect: PortConnector, port: number): Promise<Duplex> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(new Error('the connection was given up')));
    const open = async () => (await connect(port)).on('error', () => {});
    open().then((target) => resolve(addAbortSignal(signal, target)), reject);
  });
}

/** Resolves once the port has sent all it will, or its failure has been told. */
async function forwardPort(
  channels: Multiplexer,
  index: number,
  port: number,
  connect: PortConnector,
  ended: AbortSignal,
): Promise<void> {
  const [data, errors] = [2 * index, 2 * index + 1];
  const prefix = Buffer.of(port & 0xff, port >> 8);
  for (const channel of [data, errors]) channels.send(channel, prefix);

  const controller = new AbortController();
  const { signal } = controller;
  const stop = () => controller.abort();
  ended.addEventListener('abort', stop);
  const input = channels.reader(data, () =>
    controller.abort(new StatusError('Timeout', 'the port has stopped reading')),
  );
  const send = channels.writer(data);
  const output = new Writable({ write: (chunk: Buffer, _, done) => send(chunk, done) });
  try {
    const target = await connectUntil(signal, connect, port);
    input.pipe(target).pipe(output);
    await finished(target, { writable: false });
    await finished(output);
  } catch (error) {
    const cause: unknown = signal.aborted ? signal.reason : error;
    channels.send(errors, Buffer.from(portFailure(port, cause)));
  } finally {
    ended.removeEventListener('abort', stop);
    input.destroy();
    output.destroy();
    stop();
  }
}

export async function forwardPortsOverChannels(
  ctx: Exchange,
  protocol: string,
  ports: readonly number[],
  connect: PortConnector,
  lifetime: Lifetime,
): Promise<void> {
  const dialect = dialectOf(protocol);
  checkPorts(ports, dialect);
  const connection = new Connection(ctx, protocol, lifetime);
  const channels = new Multiplexer(connection, dialect);
  if (connection.open)
    await Promise.all(
      ports.map((port, index) => forwardPort(channels, index, port, connect, lifetime.signal)),
    );
  await connection.close();
}
