import { aggregation } from '../../plugins/aggregation/aggregation.js';
import { customResources } from '../../plugins/crds/crds.js';
import { serviceResolver } from '../../plugins/dialing/services.js';
import { replica } from '../../plugins/replicas/replicas.js';
import type { Metrics } from '../../runtime/metrics/metrics.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Access } from '../access/access.js';
import { flowControlOf } from '../access/flow-control.js';
import { advertisedAddress } from './advertise.js';
import type { Ingredients } from './ingredients.js';

export type Parts = ReturnType<typeof partsOf>;

/** What a server's plugins and its filters are both made from. */
export function partsOf(ingredients: Ingredients, access: Access, metrics: Metrics, scheme: Scheme) {
  const { storage, egress, tracer, port = () => ingredients.securePort } = ingredients;
  const self = replica({ ...ingredients, scheme, address: advertisedAddress(ingredients), port });
  const { whileLeading } = self;
  const flowControl = flowControlOf({ ...ingredients, metrics }, scheme);
  const resolveService = serviceResolver(storage, ingredients.enableAggregatorRouting);
  const crds = customResources(scheme, { resolveService, tracer, egress }, whileLeading);
  const aggregator = aggregation({
    ...ingredients,
    scheme,
    resolve: resolveService,
    dial: egress.cluster,
    whileLeading,
  });
  return { ...access, metrics, scheme, self, flowControl, resolveService, crds, aggregator };
}
