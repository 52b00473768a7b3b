// The channels of a connection share its back-pressure, since Kubernetes' clients heed no window for each.
import { Readable } from 'node:stream';

/** What a channel holds for a reader that is behind, before the connection has to wait for it. */
const CHANNEL_BYTES = 4 * 1024 * 1024;
/** The same for all the channels of a connection together. */
const CONNECTION_BYTES = 8 * CHANNEL_BYTES;
const STALL_MS = 5000;
/** The least that a chunk counts for, since holding one costs more than its bytes. */
const CHUNK_BYTES = 256;

const costOf = (chunk: Buffer | null): number => (chunk ? Math.max(chunk.length, CHUNK_BYTES) : 0);

/** A small slice would keep all of a large buffer alive. */
function detach(chunk: Buffer): Buffer {
  if (chunk.buffer.byteLength <= 4 * costOf(chunk)) return chunk;
  const copy = Buffer.allocUnsafeSlow(chunk.length);
  chunk.copy(copy);
  return copy;
}

interface Source {
  pause(): void;
  resume(): void;
}

/** What has arrived for one channel. */
export class Inbox extends Readable {
  readonly #changed: () => void;
  readonly #waiting: (Buffer | null)[] = [];
  #wanted = false;
  /** Bytes that wait for the reader. */
  held = 0;
  /** Whether the reader has taken anything since this was last cleared. */
  moved = false;

  constructor(changed: () => void) {
    super();
    this.#changed = changed;
  }

  /** `null` is the end. */
  deliver(chunk: Buffer | null): void {
    if (this.destroyed || chunk?.length === 0) return;
    const passesThrough = this.#wanted && this.readableFlowing === true;
    this.#waiting.push(chunk && !passesThrough ? detach(chunk) : chunk);
    this.held += costOf(chunk);
    this.#flush();
  }

  #flush(): void {
    while (this.#wanted && this.#waiting.length > 0) {
      const chunk = this.#waiting.shift() ?? null;
      this.held -= costOf(chunk);
      this.moved = true;
      this.#wanted = false;
      if (this.push(chunk)) this.#wanted = true;
    }
    this.#changed();
  }

  override _read(): void {
    this.#wanted = true;
    this.#flush();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#waiting.length = 0;
    this.held = 0;
    this.#changed();
    done(error);
  }
}

/** Pauses a connection while its channels hold too much, so that memory stays bounded. */
export class Inflow {
  readonly #source: Source;
  readonly #inboxes = new Map<Inbox, (() => void) | undefined>();
  readonly #loneStallMs: number;
  /** The inboxes that hold anything, and for how long each has kept the connection waiting unread. */
  readonly #behind = new Map<Inbox, number>();
  #timer: NodeJS.Timeout | undefined;

  /** `loneStallMs` is how long a channel may stall while no other is open. */
  constructor(source: Source, loneStallMs = Infinity) {
    this.#source = source;
    this.#loneStallMs = loneStallMs;
  }

  /** While it is, the peer's silence says nothing of its health. */
  get paused(): boolean {
    return this.#timer !== undefined;
  }

  /**
   * `onStall` is called if the channel keeps the connection waiting and is not read for some seconds, while
   * others are open. It should end that channel with a reason. Without it, the connection waits on.
   */
  open(onStall?: () => void): Inbox {
    const inbox: Inbox = new Inbox(() => this.#adjust(inbox));
    this.#inboxes.set(inbox, onStall);
    inbox.once('close', () => this.#inboxes.delete(inbox));
    return inbox;
  }

  #culprits(): Inbox[] {
    const behind = [...this.#behind.keys()];
    const total = behind.reduce((sum, { held }) => sum + held, 0);
    return total > CONNECTION_BYTES ? behind : behind.filter(({ held }) => held > CHANNEL_BYTES);
  }

  #adjust(changed: Inbox): void {
    if (changed.held === 0) this.#behind.delete(changed);
    else if (!this.#behind.has(changed)) this.#behind.set(changed, 0);
    const culprits = this.#culprits();
    if (culprits.length > 0 === this.paused) return;
    if (this.paused) {
      clearInterval(this.#timer);
      this.#timer = undefined;
      return this.#source.resume();
    }
    for (const inbox of culprits) {
      inbox.moved = false;
      this.#behind.set(inbox, 0);
    }
    this.#timer = setInterval(() => this.#reportStalls(), STALL_MS).unref();
    this.#source.pause();
  }

  #reportStalls(): void {
    for (const inbox of this.#culprits()) {
      const stalled = inbox.moved ? 0 : (this.#behind.get(inbox) ?? 0) + STALL_MS;
      if (inbox.held > 0) this.#behind.set(inbox, stalled);
      inbox.moved = false;
      if (stalled >= (this.#inboxes.size > 1 ? STALL_MS : this.#loneStallMs)) this.#inboxes.get(inbox)?.();
    }
  }
}
