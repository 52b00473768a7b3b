// The etcd stand-in runs the API server for the kube-apiserver stand-in. It starts first, so it has the
// code loaded by the time the flags are known, and it holds the data while the API server restarts.
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { connect, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Argument } from './stand-in.js';

/** On the stand-in's answers: its Unix socket, which only the same user can reach. */
export const SOCKET_HEADER = 'kindsmith-socket';
const PROBE_MS = 5000;

/** The one line that is sent. The server runs until the sender ends the connection, or dies. */
export interface Order {
  readonly given: readonly Argument[];
  readonly cwd: string;
  readonly controllers: string | undefined;
}

/** The lines that come back. The exit code is the last. */
export type Report = { readonly line: string } | { readonly code: number };

export const send = (socket: Socket, message: Order | Report): void =>
  void socket.write(`${JSON.stringify(message)}\n`);

/** Gives nothing if `servers` names a real etcd. */
export async function findStandIn(servers: string): Promise<string | undefined> {
  const [url = ''] = servers.split(',');
  if (!url.startsWith('http://')) return undefined;
  try {
    const request = get(new URL('/version', url), { agent: false, timeout: PROBE_MS });
    request.on('timeout', () => request.destroy());
    // The event's first argument is the response.
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const socket = response.resume().headers[SOCKET_HEADER];
    return typeof socket === 'string' ? decodeURIComponent(socket) : undefined;
  } catch {
    // The etcd client tells why it cannot be reached.
    return undefined;
  }
}

/** Gives the server's exit code. */
export function handOver(path: string, order: Order, stopped: Promise<void>): Promise<number> {
  const socket = connect(path);
  send(socket, order);
  void stopped.then(() => socket.end());
  return new Promise((resolve, reject) => {
    const lost = () => reject(new UserError('the etcd stand-in has gone, and the API server with it'));
    const lines = createInterface(socket).on('error', lost).on('close', lost);
    lines.on('line', (text) => {
      // The other end is this same program.
      const report = JSON.parse(text) as Report;
      if ('code' in report) resolve(report.code);
      else console.error(report.line);
    });
  });
}
