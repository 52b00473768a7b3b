import type { TestFilters } from '../../runtime/api-server.js';
import type { Exchange } from '../../runtime/http/exchange.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Faults } from './faults.js';
import { injection } from './injection.js';
import { serveTesting, TESTING_PREFIX } from './paths.js';
import type { RequestLog } from './request-log.js';

/** What only a server for tests has. */
export interface TestMode {
  readonly faults: Faults;
  readonly requests?: RequestLog;
  /** How long housekeeping leaves a deleted namespace alone. */
  readonly namespaceDelayMs?: number;
}

const isControl = ({ state }: Exchange) => state.info.path.startsWith(TESTING_PREFIX);

export function testFilters({ faults, requests }: TestMode, scheme: Scheme): TestFilters {
  faults.attach(scheme);
  const inject = injection(faults, scheme.backend.storage);
  return {
    arrived: (ctx, next) => (requests && !isControl(ctx) ? requests.record(ctx, next) : next()),
    authorized: (ctx, next) => (isControl(ctx) ? serveTesting(ctx, faults, requests) : inject(ctx, next)),
  };
}
