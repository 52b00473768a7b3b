// The modes in which events reach a log or a webhook.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../../runtime/logger.js';
import type { Awaitable } from '../../runtime/values/json.js';
import type { AuditEvent } from './event.js';

/** Where events end up. */
export interface Sink {
  /** For the server's own log. */
  readonly name: string;
  print(event: AuditEvent): string;
  write(lines: readonly string[]): Awaitable<void>;
  /** Also ends the writes that are under way. */
  close(): Awaitable<void>;
}

export interface Backend {
  /** Gives false if the event is lost, and its request must therefore not go on. */
  take(event: AuditEvent): Promise<boolean>;
  close(): Promise<void>;
}

export interface Batching {
  /** How many events may wait. Later ones are dropped. */
  readonly bufferSize: number;
  readonly maxSize: number;
  readonly maxWaitMs: number;
  /** Batches a second, and how many may go at once after a quiet time. */
  readonly throttle?: { readonly qps: number; readonly burst: number };
}

type Mode = 'batch' | 'blocking' | 'blocking-strict';

/** Events may hold whole lists, so that their number alone bounds nothing. */
const MAX_BUFFERED_CHARACTERS = 128 * 1024 * 1024;
const FLUSH_MS = 10_000;

/** Waits for `work`, but no longer than this. */
export async function within(milliseconds: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))]);
  clearTimeout(timer);
}

async function deliver(sink: Sink, lines: readonly string[], logger: Logger): Promise<boolean> {
  try {
    await sink.write(lines);
    return true;
  } catch (error) {
    logger.error('audit events are lost', { to: sink.name, events: lines.length, reason: String(error) });
    return false;
  }
}

/** A token bucket. Each call gives the milliseconds to wait before one more batch may go. */
function pacer({ throttle }: Batching): () => number {
  if (!throttle) return () => 0;
  const interval = 1000 / throttle.qps;
  let due = -Infinity;
  return () => {
    const now = performance.now();
    due = Math.max(due + interval, now - (throttle.burst - 1) * interval);
    return due - now;
  };
}

/** Sends one batch at a time, so that events keep their order. */
function batched(sink: Sink, batching: Batching, logger: Logger): Backend {
  const { bufferSize, maxSize, maxWaitMs } = batching;
  const waiting: string[] = [];
  const closing = new AbortController();
  const pause = pacer(batching);
  let [characters, dropped] = [0, 0];
  let timer: NodeJS.Timeout | undefined;
  let sending: Promise<void> | undefined;

  function reportDropped(): void {
    if (dropped > 0)
      logger.error('audit events are lost', { to: sink.name, events: dropped, reason: 'too slow' });
    dropped = 0;
  }

  async function sendBatch(): Promise<void> {
    const delay = pause();
    if (delay > 0) await sleep(delay, undefined, { signal: closing.signal }).catch(() => {});
    const lines = waiting.splice(0, maxSize);
    for (const line of lines) characters -= line.length;
    await deliver(sink, lines, logger);
    reportDropped();
  }

  function send(): void {
    clearTimeout(timer);
    timer = undefined;
    sending = sendBatch().then(() => {
      sending = undefined;
      schedule();
    });
  }

  function schedule(): void {
    if (sending || waiting.length === 0) return;
    const isFull = waiting.length >= Math.min(maxSize, bufferSize) || characters >= MAX_BUFFERED_CHARACTERS;
    if (isFull || closing.signal.aborted) send();
    else timer ??= setTimeout(send, maxWaitMs);
  }

  async function drain(): Promise<void> {
    schedule();
    while (sending) await sending;
  }

  return {
    async take(event) {
      if (waiting.length >= bufferSize || characters >= MAX_BUFFERED_CHARACTERS) {
        dropped++;
      } else {
        const line = sink.print(event);
        characters += line.length;
        waiting.push(line);
        schedule();
      }
      return true;
    },
    async close() {
      closing.abort();
      await within(FLUSH_MS, drain());
      dropped += waiting.splice(0).length;
      reportDropped();
      await sink.close();
    },
  };
}

export function backend(sink: Sink, mode: Mode, batching: Batching, logger: Logger): Backend {
  if (mode === 'batch') return batched(sink, batching, logger);
  return {
    take: async (event) => (await deliver(sink, [sink.print(event)], logger)) || mode !== 'blocking-strict',
    close: async () => sink.close(),
  };
}
