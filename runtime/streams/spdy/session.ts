// One SPDY/3.1 connection, in either role. As between Kubernetes' peers, windows are neither sent nor heeded:
// the back-pressure is that of the socket.
import type { Duplex } from 'node:stream';
import { Inflow } from '../inflow.js';
import { monitorLiveness, type Liveness } from '../liveness.js';
import type { Lifetime } from '../wire.js';
import {
  encodeFrame,
  FrameReader,
  GOAWAY,
  MAX_STREAM_ID,
  ProtocolError,
  RESET,
  type Frame,
} from './frames.js';
import { HeaderReader, HeaderWriter, type Headers } from './headers.js';
import { Stream, type Link } from './stream.js';

const MAX_STREAMS = 2048;
/** Bounds the answers that pile up for a peer that asks and does not read. */
const MAX_UNSENT_FRAMES = 8 * MAX_STREAMS;
/** How long a peer has to set up a stream, or a set of streams that belong together. */
export const CREATION_MS = 30_000;
/** How long a peer has to hang up, once all is sent. Closing first could cost it the last of the output. */
const LINGER_MS = 30_000;
/** A new stream may be waiting behind the only open one, so even that may not stall for ever. */
const LONE_STALL_MS = 30_000;

/** Decides on a stream that the peer opens: gives what takes it, or nothing to refuse it. */
type Acceptor = (headers: Headers, id: number) => ((stream: Stream) => void) | undefined;

export class Session {
  readonly #socket: Duplex;
  readonly #accept: Acceptor | undefined;
  readonly #liveness: Liveness;
  readonly #link: Link;
  readonly #frames = new FrameReader();
  readonly #headersIn = new HeaderReader();
  readonly #headersOut = new HeaderWriter();
  readonly #streams = new Map<number, Stream>();
  readonly #awaitingReply = new Map<number, () => void>();
  /** That of the ids of our own streams and pings. */
  readonly #parity: number;
  #nextId: number;
  #nextPing: number;
  #lastPeerId = 0;
  #unsent = 0;
  #peerIsLeaving = false;
  #linger: NodeJS.Timeout | undefined;
  /** Why the session is over, once it is. */
  ending: string | undefined;
  /** Resolves once the socket has closed. */
  readonly closed: Promise<void>;
  /** A last chance to tell the peer why the session fails, for which GOAWAY has no room. */
  onFailure: ((reason: string) => void) | undefined;

  /** With `accept` it is the server. */
  constructor(socket: Duplex, lifetime: Lifetime, accept?: Acceptor) {
    this.#socket = socket;
    this.#accept = accept;
    this.#nextId = this.#nextPing = accept ? 2 : 1;
    this.#parity = this.#nextId % 2;
    const inflow = new Inflow(socket, LONE_STALL_MS);
    this.#link = {
      inflow,
      write: (frame, done) => this.#write(frame, done),
      forget: (id) => this.#streams.delete(id),
    };
    this.#liveness = monitorLiveness(
      {
        ping: () => this.#ping(),
        excused: () => inflow.paused || socket.writableLength > 0,
        expire: (reason) => this.fail(reason, GOAWAY.ok),
      },
      lifetime.idleTimeout,
    );
    this.closed = this.#listen(lifetime);
  }

  async #listen(lifetime: Lifetime): Promise<void> {
    const socket = this.#socket;
    const drop = () => void socket.destroy();
    socket
      .on('error', drop)
      .on('end', drop)
      .on('data', (chunk: Buffer) => this.#read(chunk))
      .resume();
    lifetime.signal.addEventListener('abort', drop);
    if (lifetime.signal.aborted || socket.readableEnded) drop();
    await new Promise<void>((resolve) => (socket.closed ? resolve() : socket.once('close', () => resolve())));
    lifetime.signal.removeEventListener('abort', drop);
    this.#stop('the connection was lost');
    this.#liveness.stop();
    clearTimeout(this.#linger);
    lifetime.end();
  }

  /** Resolves once the peer has replied, since Kubernetes' peers drop data that comes sooner. */
  async open(headers: Readonly<Record<string, string>>): Promise<Stream> {
    if (this.ending) throw new ProtocolError(this.ending);
    if (this.#peerIsLeaving || this.#streams.size >= MAX_STREAMS || this.#nextId > MAX_STREAM_ID)
      throw new ProtocolError('the connection takes no more streams');
    const id = this.#nextId;
    this.#nextId += 2;
    const stream = this.#add(id);
    let timer: NodeJS.Timeout | undefined;
    const failure = await new Promise<string | void>((resolve) => {
      timer = setTimeout(resolve, CREATION_MS, 'the peer did not reply to a new stream in time');
      stream.onCut = () => resolve(this.ending ?? 'the peer refused a stream');
      this.#awaitingReply.set(id, resolve);
      this.#write({ type: 'SYN_STREAM', id, fin: false, block: this.#headersOut.write(headers) });
    });
    clearTimeout(timer);
    this.#awaitingReply.delete(id);
    if (!failure) return stream;
    stream.reset();
    throw new ProtocolError(failure);
  }

  /** Sends all that was written, and leaves it to the peer to hang up. */
  close(): Promise<void> {
    if (this.ending) return this.closed;
    this.#leave('the connection was closed', GOAWAY.ok);
    this.#socket.once('finish', () => this.#dropAfter(LINGER_MS));
    return this.closed;
  }

  /** Does not wait for a peer that does not read. */
  fail(reason: string, status: number = GOAWAY.protocolError): void {
    if (this.ending) return void this.#socket.destroy();
    this.onFailure?.(reason);
    this.#leave(reason, status);
    this.#dropAfter(1000);
  }

  #leave(reason: string, status: number): void {
    this.#write({ type: 'GOAWAY', id: this.#lastPeerId, status });
    this.#stop(reason);
    this.#socket.end().resume();
  }

  #dropAfter(delay: number): void {
    if (!this.#socket.destroyed) this.#linger ??= setTimeout(() => this.#socket.destroy(), delay);
  }

  #stop(reason: string): void {
    this.ending ??= reason;
    for (const stream of this.#streams.values()) stream.cut();
  }

  #add(id: number): Stream {
    const stream = new Stream(id, this.#link);
    this.#streams.set(id, stream);
    return stream;
  }

  #ping(): void {
    this.#write({ type: 'PING', id: this.#nextPing });
    this.#nextPing = (this.#nextPing + 2) >>> 0 || 2;
  }

  #write(frame: Frame, done?: () => void): void {
    if (!this.#socket.writable) return void (done && setImmediate(done));
    const isData = frame.type === 'DATA' && !frame.fin;
    if (isData) this.#liveness.used();
    else this.#unsent++;
    this.#socket.write(encodeFrame(frame), () => {
      if (!isData) this.#unsent--;
      done?.();
    });
  }

  #read(chunk: Buffer): void {
    if (this.ending) return;
    this.#liveness.heard();
    try {
      for (const frame of this.#frames.read(chunk)) {
        this.#handle(frame);
        if (this.ending) return;
        if (this.#unsent > MAX_UNSENT_FRAMES)
          throw new ProtocolError('the peer does not read the answers that it asks for');
      }
    } catch (error) {
      // A reader of an inbox runs within this call, and what it throws must end no more than this connection.
      this.fail(error instanceof ProtocolError ? error.message : 'the reader of a stream failed');
    }
  }

  #handle(frame: Frame): void {
    const { id } = frame;
    switch (frame.type) {
      case 'DATA':
        if (frame.data.length > 0) this.#liveness.used();
        return this.#streamOf(id)?.receive(frame.fin, frame.data);
      case 'SYN_STREAM':
        return this.#admit(id, this.#headersIn.read(frame.block), frame.fin);
      case 'SYN_REPLY':
      case 'HEADERS':
        // Nothing needs these headers, but later blocks may refer to their bytes.
        this.#headersIn.read(frame.block);
        if (frame.type === 'SYN_REPLY') this.#awaitingReply.get(id)?.();
        return this.#streamOf(id)?.receive(frame.fin);
      case 'RST_STREAM':
        return this.#streams.get(id)?.cut();
      case 'PING':
        if (id % 2 !== this.#parity) this.#write(frame);
        return;
      case 'GOAWAY':
        this.#peerIsLeaving = true;
        for (const stream of this.#streams.values())
          if (this.#awaitingReply.has(stream.id) && stream.id > id) stream.cut();
    }
  }

  /** Frames for a stream that is over may still be under way, and are dropped in silence. */
  #streamOf(id: number): Stream | undefined {
    if (id === 0) throw new ProtocolError('no stream has the id 0');
    const known = id % 2 === this.#parity ? id < this.#nextId : id <= this.#lastPeerId;
    if (!known) this.#write({ type: 'RST_STREAM', id, status: RESET.invalidStream });
    return this.#streams.get(id);
  }

  #admit(id: number, headers: Headers, fin: boolean): void {
    if (id % 2 === this.#parity || id <= this.#lastPeerId)
      throw new ProtocolError(`a new stream cannot have the id ${id}`);
    this.#lastPeerId = id;
    const take = this.#streams.size < MAX_STREAMS ? this.#accept?.(headers, id) : undefined;
    if (!take) return this.#write({ type: 'RST_STREAM', id, status: RESET.refused });
    this.#liveness.used();
    const stream = this.#add(id);
    this.#write({ type: 'SYN_REPLY', id, fin: false, block: this.#headersOut.write({}) });
    take(stream);
    if (fin) stream.receive(true);
  }
}
