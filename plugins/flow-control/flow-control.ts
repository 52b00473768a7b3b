import type { Filter } from '../../runtime/http/exchange.js';
import type { Metrics } from '../../runtime/metrics/metrics.js';
import { configure, unstored } from './configuration.js';
import { Dispatcher } from './dispatcher.js';
import { priorityAndFairness } from './filter.js';
import type { Sorts, Stored } from './objects.js';

const DUMPS = '/debug/api_priority_and_fairness/';

/** API Priority and Fairness over so many seats. The default objects hold until it is given others to `use`. */
export function fairFlowControl(seats: number, sorts: Sorts, metrics: Metrics) {
  const dispatcher = new Dispatcher();
  let classify = configure(
    dispatcher,
    seats,
    unstored(sorts.schemas.defaults),
    unstored(sorts.levels.defaults),
  );

  const dumps: Filter = async (ctx, next) => {
    const { path } = ctx.state.info;
    if (!path.startsWith(DUMPS)) return next();
    const { sendDump } = await import('./dumps.js');
    await sendDump(ctx, path.slice(DUMPS.length), dispatcher.levels.values());
  };

  return {
    filter: priorityAndFairness(dispatcher, (attributes) => classify(attributes), metrics),
    dumps,
    /** The mandatory objects hold even while they are deleted. */
    use({ schemas, levels }: Stored): void {
      classify = configure(
        dispatcher,
        seats,
        new Map([...unstored(sorts.schemas.mandatory), ...schemas]),
        new Map([...unstored(sorts.levels.mandatory), ...levels]),
      );
    },
  };
}
