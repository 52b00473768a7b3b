import { fairFlowControl } from '../../plugins/flow-control/flow-control.js';
import { inFlightLimits } from '../../plugins/flow-control/in-flight.js';
import { keeper } from '../../plugins/flow-control/keeper.js';
import { GROUP_VERSION } from '../../plugins/flow-control/objects.js';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Filter } from '../../runtime/http/exchange.js';
import type { Metrics } from '../../runtime/metrics/metrics.js';
import type { Plugin } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { FLOW_CONTROL_DEFAULTS as sorts } from '../../schemas/flowcontrol/defaults.js';
import type { ServerConfig } from '../options.js';

export interface FlowControl {
  readonly filter: Filter;
  readonly delegates: readonly Filter[];
  readonly plugins: readonly Plugin[];
}

export function checkSeats(config: ServerConfig): void {
  if (
    config.enablePriorityAndFairness &&
    config.maxRequestsInflight + config.maxMutatingRequestsInflight === 0
  )
    throw new UserError(
      '--max-requests-inflight and --max-mutating-requests-inflight cannot both be 0; for no limit, add --enable-priority-and-fairness=false',
    );
}

/** Stored objects count only if both kinds are served. They are kept up even while nothing goes by them. */
export function flowControlOf(
  config: ServerConfig & { readonly storage: Storage; readonly metrics: Metrics },
  scheme: Scheme,
): FlowControl {
  const { enablePriorityAndFairness, maxRequestsInflight, maxMutatingRequestsInflight, storage } = config;
  const served = scheme.find(GROUP_VERSION)?.resources.map(({ plural }) => plural) ?? [];
  const isServed = served.includes(sorts.schemas.plural) && served.includes(sorts.levels.plural);
  if (!enablePriorityAndFairness) {
    const filter = inFlightLimits(maxRequestsInflight, maxMutatingRequestsInflight);
    return {
      filter,
      delegates: [],
      plugins: isServed ? [keeper(storage, config.clock, sorts, () => {})] : [],
    };
  }
  const seats = maxRequestsInflight + maxMutatingRequestsInflight;
  const { filter, dumps, use } = fairFlowControl(seats, sorts, config.metrics);
  return { filter, delegates: [dumps], plugins: isServed ? [keeper(storage, config.clock, sorts, use)] : [] };
}
