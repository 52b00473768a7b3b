// The client's side of exec, attach and port-forward, as a kubelet expects it, over a socket that is upgraded.
import { Duplex, type Readable, type Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { StatusError } from '../../errors/status-error.js';
import type { Status } from '../../meta/types.js';
import type { PortConnector, Terminal, TerminalOptions, TerminalSize } from '../hooks.js';
import { exitCodeOf } from '../outcome.js';
import { ProtocolError } from './frames.js';
import { sendsStatus, streamTypesOf, type TerminalStreamType } from './protocols.js';
import { Session } from './session.js';
import type { Stream } from './stream.js';

export { PORT_FORWARD_PROTOCOL, TERMINAL_PROTOCOLS } from './protocols.js';

const MAX_MESSAGE_BYTES = 64 * 1024;
/** How long the end of a connection's data waits for a reason on the error stream. */
const REASON_MS = 1000;

const failure = (message: string) => new StatusError('InternalError', message);

/** The server's side of the relay has the idle timeout. */
const sessionOver = (socket: Duplex, signal: AbortSignal) =>
  new Session(socket, { idleTimeout: 0, signal, end() {} });

const openStream = (session: Session, headers: Record<string, string>): Promise<Stream> =>
  session.open(headers).catch((error: unknown) => {
    throw error instanceof ProtocolError ? failure(error.message) : error;
  });

/** All that an error stream says, up to the limit. */
function messageOf({ inbox }: Stream): Promise<string> {
  const chunks: Buffer[] = [];
  let room = MAX_MESSAGE_BYTES;
  inbox.on('data', (chunk: Buffer) => {
    if (room > 0) chunks.push(chunk.subarray(0, room));
    room -= chunk.length;
  });
  return new Promise((resolve) => inbox.once('close', () => resolve(Buffer.concat(chunks).toString())));
}

function exitCodeIn(message: string, protocol: string): number {
  if (!sendsStatus(protocol)) {
    const code = /^command terminated with non-zero exit code: .*?\b(\d{1,3})$/.exec(
      message.slice(0, 1024),
    )?.[1];
    if (code) return Number(code);
    throw failure(message);
  }
  try {
    // Anything but a Status fails in here.
    return exitCodeOf(JSON.parse(message) as Status);
  } catch (error) {
    throw error instanceof StatusError ? error : failure(`the error stream holds no Status: ${message}`);
  }
}

/** An output that closes early leaves the rest to be discarded. */
async function copy(inbox: Readable | undefined, output: Writable): Promise<void> {
  if (!inbox) return;
  const discard = () => inbox.destroy();
  if (output.writable) inbox.pipe(output.once('close', discard), { end: false });
  else discard();
  await finished(inbox).catch(() => {});
  output.off('close', discard);
}

function sendSizes(resizes: Readable, stream: Stream): void {
  resizes.on('data', ({ width, height }: TerminalSize) => {
    resizes.pause();
    stream.send(Buffer.from(`${JSON.stringify({ Width: width, Height: height })}\n`), () => resizes.resume());
  });
}

/** Resolves with the exit code once all output is written, and throws any other failure. It closes the socket. */
export async function runTerminal(
  socket: Duplex,
  protocol: string,
  channels: TerminalOptions,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<number> {
  const session = sessionOver(socket, signal);
  const streams = new Map<TerminalStreamType, Stream>();
  const abandon = () => streams.forEach((stream) => stream.reset());
  signal.addEventListener('abort', abandon);
  try {
    let reported = Promise.resolve('');
    let lost: string | undefined;
    for (const type of streamTypesOf(protocol, channels)) {
      const stream = await openStream(session, { streamtype: type });
      streams.set(type, stream);
      if (type === 'stdin' || type === 'resize') stream.inbox.destroy();
      if (type !== 'error') continue;
      reported = messageOf(stream);
      stream.onCut = () => (lost = stream.complete ? undefined : session.ending);
    }
    streams.get('stdin')?.sendAll(terminal.stdin);
    const resize = streams.get('resize');
    if (resize) sendSizes(terminal.resizes, resize);
    const outputs = (['stdout', 'stderr'] as const).map((type) =>
      copy(streams.get(type)?.inbox, terminal[type]),
    );
    const [message] = await Promise.all([reported, ...outputs]);
    signal.throwIfAborted();
    if (message) return exitCodeIn(message, protocol);
    if (lost) throw failure(`the session ended without an outcome: ${lost}`);
    return 0;
  } finally {
    signal.removeEventListener('abort', abandon);
    abandon();
    void session.close();
  }
}

function connectionOf(data: Stream, error: Stream, reported: Promise<string>): Duplex {
  let timer: NodeJS.Timeout | undefined;
  let cut = false;
  data.onCut = () => (cut = true);
  const connection = new Duplex({
    read: () => void data.inbox.resume(),
    write(chunk: Buffer, _, done) {
      // Failing any sooner would discard what is still to be read.
      if (cut && this.readableEnded) done(failure('the connection was reset'));
      else data.send(chunk, done);
    },
    final(done) {
      data.end();
      done();
    },
    destroy(cause, done) {
      clearTimeout(timer);
      data.reset();
      error.reset();
      done(cause);
    },
  });
  async function conclude() {
    const message = await Promise.race([
      reported,
      new Promise<void>((resolve) => (timer = setTimeout(resolve, REASON_MS))),
    ]);
    clearTimeout(timer);
    if (message || !data.complete) connection.destroy(failure(message || 'the connection was reset'));
    else connection.push(null);
  }
  data.onStall = () => connection.destroy(failure('the connection was not read, and kept others waiting'));
  data.inbox.on('data', (chunk: Buffer) => connection.push(chunk) || data.inbox.pause());
  data.inbox.once('end', () => void conclude());
  // It may fail before the caller has had a turn to listen.
  return connection.on('error', () => {});
}

interface ConnectorOptions {
  /** Follows any closing of the socket but the signal's, once all is read. */
  readonly onLost?: () => void;
  /** There will be one connection, which may therefore stay unread for as long as it likes. */
  readonly alone?: boolean;
}

/** Every connection shares the socket, which `signal` closes. */
export function portConnector(
  socket: Duplex,
  signal: AbortSignal,
  { onLost, alone }: ConnectorOptions = {},
): PortConnector {
  const session = sessionOver(socket, signal);
  const unread = new Set<Duplex>();
  void session.closed.then(async () => {
    await Promise.allSettled([...unread].map((connection) => finished(connection, { writable: false })));
    // The delay lets each connection's reason reach the client.
    if (onLost && !signal.aborted) setTimeout(onLost, REASON_MS).unref();
  });
  let requests = 0;
  return async (port) => {
    const headers = { port: String(port), requestid: String(requests++) };
    const error = await openStream(session, { streamtype: 'error', ...headers });
    const reported = messageOf(error);
    error.end();
    try {
      const data = await openStream(session, { streamtype: 'data', ...headers });
      const connection = connectionOf(data, error, reported);
      if (alone) data.onStall = undefined;
      unread.add(connection);
      return connection.once('close', () => unread.delete(connection));
    } catch (cause) {
      error.reset();
      throw cause;
    }
  };
}
