import type { Readable } from 'node:stream';
import type { Send } from '../channels.js';
import type { Inbox, Inflow } from '../inflow.js';
import { RESET, type Frame } from './frames.js';

const DATA_BYTES = 64 * 1024;
const NOTHING = Buffer.alloc(0);

/** What a stream needs of its session. */
export interface Link {
  readonly inflow: Inflow;
  write(frame: Frame, done?: () => void): void;
  forget(id: number): void;
}

/** One stream of a session. Each direction ends on its own. */
export class Stream {
  readonly #link: Link;
  readonly id: number;
  /** It also ends if the stream is cut, after what had arrived. */
  readonly inbox: Inbox;
  #sending = true;
  #receiving = true;
  /** Whether the peer ended its direction in good order. */
  complete = false;
  /** Called if the peer resets the stream, or the connection closes under it. */
  onCut: (() => void) | undefined;
  /** Called if the unread inbox keeps other streams waiting. */
  onStall: (() => void) | undefined;

  constructor(id: number, link: Link) {
    this.id = id;
    this.#link = link;
    this.inbox = link.inflow.open(() => this.onStall?.());
  }

  /** What is sent after the end is discarded. */
  readonly send: Send = (chunk, done) => {
    if (!this.#sending || chunk.length === 0) return void setImmediate(done);
    for (let at = 0; at < chunk.length; at += DATA_BYTES) {
      const data = chunk.subarray(at, at + DATA_BYTES);
      const last = at + DATA_BYTES >= chunk.length;
      this.#link.write({ type: 'DATA', id: this.id, fin: false, data }, last ? done : undefined);
    }
  };

  /** Sends all of a source, no faster than the connection takes it, and then the end. */
  sendAll(source: Readable): void {
    const forward = (chunk: Buffer | string) => {
      if (!this.#sending) return void source.off('data', forward).pause();
      source.pause();
      this.send(typeof chunk === 'string' ? Buffer.from(chunk) : chunk, () => source.resume());
    };
    if (source.readableEnded) return this.end();
    source
      .on('data', forward)
      .once('end', () => this.end())
      .resume();
  }

  end(lastWords = ''): void {
    if (!this.#sending) return;
    if (lastWords) this.send(Buffer.from(lastWords), () => {});
    this.#sending = false;
    this.#link.write({ type: 'DATA', id: this.id, fin: true, data: NOTHING });
    if (!this.#receiving) this.#link.forget(this.id);
  }

  /** Abandons both directions, and what is unread. */
  reset(status: number = RESET.cancel): void {
    if (this.#sending || this.#receiving) this.#link.write({ type: 'RST_STREAM', id: this.id, status });
    this.#sending = this.#receiving = false;
    this.#link.forget(this.id);
    this.inbox.destroy();
  }

  /** For the session: data, or the end, has arrived. */
  receive(fin: boolean, data: Buffer = NOTHING): void {
    if (!this.#receiving) {
      // Kubernetes' peers may end a stream twice.
      if (data.length === 0) return;
      this.reset(RESET.alreadyClosed);
      return this.onCut?.();
    }
    this.inbox.deliver(data);
    if (!fin) return;
    this.#receiving = false;
    this.complete = true;
    this.inbox.deliver(null);
    if (!this.#sending) this.#link.forget(this.id);
  }

  /** For the session: nothing more will pass. */
  cut(): void {
    const receiving = this.#receiving;
    this.#sending = this.#receiving = false;
    this.#link.forget(this.id);
    this.onCut?.();
    if (receiving) this.inbox.deliver(null);
  }
}
