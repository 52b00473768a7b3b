import type { TokenAuthenticator } from '../runtime/access.js';
import type { Storage } from '../runtime/storage/storage.js';

/** The hold that `kindsmith/testing` has on a server. No flag or option makes one. */
export interface Harness {
  /** Takes the place of the back end that the flags name. The server closes it. */
  readonly store: Storage;
  readonly authenticate: TokenAuthenticator;
  /** Whether the store holds the roles that it is meant to, so that a start need not look. */
  hasRoles(): boolean;
  /** Gives each assembly its own way to storage. */
  view(storage: Storage): Storage;
  /** Hears of work that the server does of its own accord. */
  readonly track: <T>(work: Promise<T>) => Promise<T>;
}
