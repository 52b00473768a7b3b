import type { Clock } from '../../runtime/clock.js';
import type { ResourceName } from '../../runtime/loopback.js';
import type { PluginContext } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage } from '../../runtime/storage/storage.js';
import type { Charges } from '../quota/open-charges.js';
import type { Feed } from '../stored/feed.js';
import type { Objects } from './objects.js';

/** What the controllers of one server share, from their start until `signal` aborts. */
export interface ControllerContext extends PluginContext {
  readonly scheme: Scheme;
  readonly storage: Storage;
  readonly feed: Feed;
  readonly objects: Objects;
  readonly charges: Charges;
  readonly clock: Clock;
  /** Hears of each piece of work as it begins. */
  readonly track?: (work: Promise<void>) => unknown;
  /** Whether admission refuses writes into a namespace that does not exist. */
  readonly namespacesRequired: boolean;
  /** How long a deleted namespace is left alone before it is emptied. */
  readonly namespaceDelayMs?: number;
}

export interface Controller {
  /** It runs only where all of these are served. */
  readonly needs: readonly ResourceName[];
  /** Subscribes to the feed, and does no other work. */
  start(context: ControllerContext): void;
}
