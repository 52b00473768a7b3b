import type { Filter } from './http/exchange.js';
import type { Storage } from './storage/storage.js';

/** W3C Trace Context, for the next server. */
export type TraceHeaders = Readonly<Record<string, string>>;

/** One server's traces. Without a collector there is none. */
export interface Tracer {
  /** Gives each request a span. It needs to know the caller. */
  readonly filter: Filter;
  /** The same storage, with a span for each read and write that a traced request makes. */
  storage(storage: Storage): Storage;
  /** Gives a call to a webhook a span within that of the request under way, if there is one. */
  webhook<T>(address: string, call: (headers: TraceHeaders) => Promise<T>): Promise<T>;
}
