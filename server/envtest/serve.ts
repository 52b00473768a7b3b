import { Faults } from '../../plugins/faults/faults.js';
import { RequestLog } from '../../plugins/faults/request-log.js';
import { LOG_FORMATS } from '../../runtime/logger.js';
import type { StorageOptions } from '../../runtime/storage/history-storage.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { preflight } from '../preflight.js';
import { runServer } from '../server.js';
import type { Order } from './handover.js';
import { optionsOf } from './options.js';
import type { Print } from './stand-in.js';

/**
 * Suites written for envtest often finalize a deleted namespace themselves, and fail if it has gone. This gives
 * them the time, and stays within the second for which Gomega's `Eventually` waits.
 */
const NAMESPACE_DELAY_MS = 500;

interface Surroundings {
  readonly stopped: Promise<unknown>;
  readonly print: Print;
  /** The etcd stand-in's, which stays open after the server has stopped. */
  readonly storage?: (options: StorageOptions) => Promise<Storage>;
}

/** Runs an API server in test mode until `stopped`. */
export async function serveOrder(order: Order, { stopped, print, storage }: Surroundings): Promise<void> {
  const options = optionsOf(order, storage !== undefined, print);
  const logger = LOG_FORMATS[options.loggingFormat === 'json' ? 'json' : 'text'](print);
  const config = await preflight({ ...options, logger });
  const testMode = { faults: new Faults(), requests: new RequestLog(), namespaceDelayMs: NAMESPACE_DELAY_MS };
  const server = await runServer({ ...config, borrowStorage: storage }, testMode);
  await stopped;
  await server.close();
}
