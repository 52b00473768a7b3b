// An accepted WebSocket, with back-pressure, pings and an orderly end.
import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { Exchange } from '../../http/exchange.js';
import { monitorLiveness, type Liveness } from '../liveness.js';
import type { Lifetime } from '../wire.js';
import { shakeHands } from './handshake.js';

export const CLOSE = { normal: 1000, goingAway: 1001, badMessage: 1002, failure: 1011 } as const;

/** Stands for a close frame without a code. */
const NO_CODE = 1005;
/** A sender waits while more than this is unsent. */
const BACKLOG_BYTES = 64 * 1024;
const MAX_REASON_BYTES = 123;
/** How long a connection that is cut short has to deliver its reason. */
const PARTING_MS = 1000;

/** Cut between characters. */
function shorten(reason: string): string {
  return reason.slice(0, new TextEncoder().encodeInto(reason, new Uint8Array(MAX_REASON_BYTES)).read);
}

export class Connection {
  readonly #ws: WebSocket;
  readonly #socket: Duplex;
  readonly #liveness: Liveness;
  /** Senders that wait for the backlog to clear, or the connection to close. */
  readonly #waiting: (() => void)[] = [];
  #unsent = 0;
  #ponging = false;
  #latestPing: Buffer | undefined;
  #parting: NodeJS.Timeout | undefined;
  #closedHere = false;
  /** Whether the peer has closed the connection of its own accord, and named no fault. */
  leftInOrder = false;
  /** Never rejects. */
  readonly closed: Promise<void>;
  /** To be set in the tick in which the connection is made. It may still be called after `pause`. */
  onMessage: (message: Buffer) => void = () => {};

  /** Switches protocols, or throws a `StatusError`. */
  constructor(ctx: Exchange, protocol: string, lifetime: Lifetime) {
    const ws = (this.#ws = shakeHands(ctx, protocol));
    this.#socket = ctx.req.socket;
    this.#liveness = monitorLiveness(
      {
        ping: () => void (this.#backedUp || ws.ping()),
        excused: () => ws.isPaused || this.#backedUp,
        expire: (reason) => this.abort(CLOSE.goingAway, reason),
      },
      lifetime.idleTimeout,
    );
    this.#listen();
    const leave = () => this.abort(CLOSE.goingAway, 'the server has ended the stream');
    lifetime.signal.addEventListener('abort', leave);
    if (lifetime.signal.aborted) leave();
    this.closed = new Promise((resolve) => {
      ws.once('close', (code) => {
        this.leftInOrder = !this.#closedHere && (code === CLOSE.normal || code === NO_CODE);
        lifetime.signal.removeEventListener('abort', leave);
        clearTimeout(this.#parting);
        this.#liveness.stop();
        lifetime.end();
        this.#release();
        resolve();
      });
    });
  }

  get open(): boolean {
    return this.#ws.readyState === this.#ws.OPEN;
  }

  get #backedUp(): boolean {
    return this.#ws.bufferedAmount > BACKLOG_BYTES;
  }

  #listen(): void {
    // `ws` has already sent the code that names the fault.
    this.#ws.on('error', () => this.abort(CLOSE.badMessage, ''));
    this.#socket.on('data', () => this.#liveness.heard());
    this.#ws.on('ping', (data) => this.#answer(data));
    this.#ws.on('message', (message: Buffer) => {
      this.#liveness.used();
      if (this.open) this.onMessage(message);
    });
  }

  /** Of the pings that arrive while a pong is unsent, only the last is answered, so a flood takes no memory. */
  #answer(ping: Buffer): void {
    this.#latestPing = this.#ponging ? ping : undefined;
    if (this.#ponging || !this.open) return;
    this.#ponging = true;
    this.#ws.pong(ping, false, () => {
      this.#ponging = false;
      if (this.#latestPing) this.#answer(this.#latestPing);
    });
  }

  #release(): void {
    for (const done of this.#waiting.splice(0)) done();
  }

  /** Does nothing once the connection is closing. */
  send(message: Buffer | string, binary = typeof message !== 'string'): void {
    if (!this.open) return;
    this.#unsent++;
    this.#ws.send(message, { binary }, () => {
      this.#liveness.used();
      if (--this.#unsent === 0 && this.open) this.#release();
    });
  }

  /** Calls back once more may be sent. While closing it holds the sender, which would otherwise spin. */
  whenReady(done: () => void): void {
    const ready = this.open && (this.#unsent === 0 || !this.#backedUp);
    if (ready || this.#ws.readyState === this.#ws.CLOSED) done();
    else this.#waiting.push(done);
  }

  ready(): Promise<void> {
    return new Promise((resolve) => this.whenReady(resolve));
  }

  pause(): void {
    if (this.open) this.#ws.pause();
  }

  resume(): void {
    this.#ws.resume();
  }

  #sendClose(code: number, reason: string): void {
    this.#closedHere = true;
    this.#ws.close(code, shorten(reason));
    this.#ws.resume();
    // Not every client answers a close frame. Some wait for the connection to end.
    this.#socket.end();
  }

  /** Closes after all that was sent, since `ws` gives a closing connection only 30 seconds. */
  async close(code: number = CLOSE.normal, reason = ''): Promise<void> {
    if (this.#unsent > 0 && this.open) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    if (this.open) this.#sendClose(code, reason);
    await this.closed;
  }

  /** Closes soon, whether or not the peer reads. */
  abort(code: number, reason: string): void {
    if (this.#ws.readyState === this.#ws.CLOSED) return;
    if (this.open) this.#sendClose(code, reason);
    this.#parting ??= setTimeout(() => this.#ws.terminate(), PARTING_MS);
  }
}

const MAX_PIECE_BYTES = 192 * 1024;

/** Clients limit the size of a message, so a large chunk of a stream goes as several. */
export function* piecesOf(chunk: Buffer): Generator<Buffer> {
  for (let at = 0; at < chunk.length; at += MAX_PIECE_BYTES) yield chunk.subarray(at, at + MAX_PIECE_BYTES);
}
