// The channels of a connection share its back-pressure, since Kubernetes' clients heed no window for each.
import { Readable } from 'node:stream';

/** What a channel holds for a reader that is behind, before the connection has to wait for it. */
const CHANNEL_BYTES = 4 * 1024 * 1024;
/** The same for all the channels of a connection together. */
const CONNECTION_BYTES = 8 * CHANNEL_BYTES;
const STALL_MS = 5000;

export interface Source {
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
    this.#waiting.push(chunk);
    this.held += chunk?.length ?? 0;
    this.#flush();
  }

  #flush(): void {
    while (this.#wanted && this.#waiting.length > 0) {
      const chunk = this.#waiting.shift() ?? null;
      this.held -= chunk?.length ?? 0;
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
  #timer: NodeJS.Timeout | undefined;

  constructor(source: Source) {
    this.#source = source;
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
    const inbox = new Inbox(() => this.#adjust());
    this.#inboxes.set(inbox, onStall);
    inbox.once('close', () => this.#inboxes.delete(inbox));
    return inbox;
  }

  #culprits(): Inbox[] {
    const behind = [...this.#inboxes.keys()].filter(({ held }) => held > 0);
    const total = behind.reduce((sum, { held }) => sum + held, 0);
    return total > CONNECTION_BYTES ? behind : behind.filter(({ held }) => held > CHANNEL_BYTES);
  }

  #adjust(): void {
    const culprits = this.#culprits();
    if (culprits.length > 0 === this.paused) return;
    if (this.paused) {
      clearInterval(this.#timer);
      this.#timer = undefined;
      return this.#source.resume();
    }
    for (const inbox of culprits) inbox.moved = false;
    this.#timer = setInterval(() => this.#reportStalls(), STALL_MS).unref();
    this.#source.pause();
  }

  #reportStalls(): void {
    for (const inbox of this.#culprits()) {
      if (!inbox.moved && this.#inboxes.size > 1) this.#inboxes.get(inbox)?.();
      inbox.moved = false;
    }
  }
}
