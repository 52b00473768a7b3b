// The server's side of port-forward. Each connection is a data stream and an error stream with one request id.
import type { Duplex } from 'node:stream';
import { StatusError } from '../../errors/status-error.js';
import type { PortConnector } from '../hooks.js';
import { portFailure } from '../outcome.js';
import type { Lifetime } from '../wire.js';
import type { Headers } from './headers.js';
import { CREATION_MS, Session } from './session.js';
import type { Stream } from './stream.js';

/** Counts those that are still being opened or drained, whose streams may be gone. */
const MAX_CONNECTIONS = 1024;
/** How long a target has to take the last of its input, once a client that was done with it has left. */
const DRAIN_MS = 30_000;

interface Pair {
  readonly port: number;
  readonly data: Stream;
  readonly error: Stream;
}

/** A stream whose partner has not come yet. */
interface Half {
  readonly type: 'data' | 'error';
  readonly port: number;
  readonly stream: Stream;
  forget(): void;
}

function parseHeaders(headers: Headers, id: number) {
  const type = (['data', 'error'] as const).find((known) => known === headers.get('streamtype'));
  const text = headers.get('port') ?? '';
  const port = /^\d{1,5}$/.test(text) ? Number(text) : 0;
  if (!type || port < 1 || port > 0xffff) return undefined;
  // The oldest clients send no request id, and open the data stream right after the error stream.
  return { type, port, request: headers.get('requestid') || String(type === 'error' ? id : id - 2) };
}

/** Resolves once the target has closed. Throws if it fails before it has answered. */
function splice({ data, error }: Pair, target: Duplex): Promise<void> {
  return new Promise((resolve, reject) => {
    let answered = false;
    // kubectl drops all its connections at any message on an error stream, so a later failure is a bare reset.
    target.on('error', (cause) => (answered ? resolve() : reject(cause))).once('close', resolve);
    if (target.destroyed) return target.errored ? reject(target.errored) : resolve();
    target.once('data', () => (answered = true));
    data.sendAll(target);
    // kubectl holds its local connection open until the error stream has ended too.
    target.once('end', () => error.end());
    data.inbox.pipe(target);
  });
}

async function forward(pair: Pair, connect: PortConnector, open: Set<() => void>): Promise<void> {
  const { port, data, error } = pair;
  let target: Duplex | undefined;
  let abandoned = false;
  function abandon() {
    abandoned = true;
    target?.destroy();
    error.end();
    data.reset();
    error.reset();
  }
  data.onCut = data.onStall = abandon;
  let draining: NodeJS.Timeout | undefined;
  function leave() {
    if (data.complete && target?.readableEnded) draining = setTimeout(abandon, DRAIN_MS).unref();
    else abandon();
  }
  open.add(leave);
  try {
    if (open.size > MAX_CONNECTIONS)
      throw new StatusError('TooManyRequests', `more than ${MAX_CONNECTIONS} connections are open`);
    target = (await connect(port)).on('error', () => {});
    if (!abandoned) await splice(pair, target);
  } catch (cause) {
    error.end(portFailure(port, cause));
    data.end();
  } finally {
    clearTimeout(draining);
    open.delete(leave);
    abandon();
  }
}

/** Resolves once the connection has closed. */
export async function forwardPortsOverSpdy(
  socket: Duplex,
  connect: PortConnector,
  lifetime: Lifetime,
): Promise<void> {
  const halves = new Map<string, Half>();
  const open = new Set<() => void>();

  function awaitPartner(request: string, half: Omit<Half, 'forget'>) {
    const { type, stream } = half;
    function forget() {
      clearTimeout(timer);
      halves.delete(request);
      stream.onCut = stream.onStall = undefined;
    }
    function giveUp() {
      forget();
      if (type === 'error') stream.end('timed out waiting for the data stream');
      stream.reset();
    }
    const timer = setTimeout(giveUp, CREATION_MS);
    stream.onCut = stream.onStall = giveUp;
    halves.set(request, { ...half, forget });
  }

  const session = new Session(socket, lifetime, (headers, id) => {
    const asked = parseHeaders(headers, id);
    if (!asked) return undefined;
    const { type, port, request } = asked;
    const partner = halves.get(request);
    if (partner && (partner.type === type || partner.port !== port)) return undefined;
    return (stream) => {
      if (type === 'error') stream.inbox.destroy();
      if (!partner) return awaitPartner(request, { type, port, stream });
      partner.forget();
      const [data, error] = type === 'data' ? [stream, partner.stream] : [partner.stream, stream];
      void forward({ port, data, error }, connect, open);
    };
  });
  await session.closed;
  for (const leave of open) leave();
}
