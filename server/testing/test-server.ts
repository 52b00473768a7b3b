import type { Fault } from '../../plugins/faults/fault.js';
import type { FaultHandle } from '../../plugins/faults/faults.js';
import type { LoggedRequest } from '../../plugins/faults/request-log.js';
import type { TestUser, UserOptions } from './users.js';

/** The server's time. It runs as the real one does, ahead of it by all that it was advanced. */
export interface TestClock {
  now(): Date;
  /** Takes milliseconds, or text such as `'1h30m'`. Resolves once what has come due is done. */
  advance(duration: number | string): Promise<void>;
}

/** Every object of one server, at one moment. */
export interface Snapshot {
  readonly resourceVersion: string;
}

/** As a user, it is the administrator. */
export interface TestServer extends Omit<TestUser, 'name'> {
  /** Such as `https://127.0.0.1:40123`. */
  readonly url: string;
  readonly clock: TestClock;
  readonly faults: {
    inject(fault: Fault): FaultHandle;
    list(): FaultHandle[];
    clear(): void;
  };
  readonly requests: { list(): LoggedRequest[]; clear(): void };
  /** Makes a token for a user, and binds the roles. */
  user(name: string, options?: UserOptions): Promise<TestUser>;
  /** Lets housekeeping finish first. */
  snapshot(): Promise<Snapshot>;
  /** Brings back the objects of a snapshot, by default those of the start, and clears faults and requests. */
  reset(snapshot?: Snapshot): Promise<void>;
  /** It may be called again. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
