import type { Service } from '../../generated/core/v1/types.js';
import { quantityOf } from '../../runtime/values/quantity.js';
import { ONE, ZERO } from './amounts.js';
import type { Evaluator } from './evaluator.js';

const NAMES = ['count/services', 'services', 'services.loadbalancers', 'services.nodeports'];

function nodePortsOf({ spec: { type, ports = [], allocateLoadBalancerNodePorts } = {} }: Service): number {
  if (type !== 'NodePort' && type !== 'LoadBalancer') return 0;
  return ports.filter(({ nodePort }) => nodePort || allocateLoadBalancerNodePorts !== false).length;
}

export const services: Evaluator<Service> = {
  measures: (name) => NAMES.includes(name),
  usage: (service) =>
    new Map([
      ['count/services', ONE],
      ['services', ONE],
      ['services.loadbalancers', service.spec?.type === 'LoadBalancer' ? ONE : ZERO],
      ['services.nodeports', quantityOf(BigInt(nodePortsOf(service)))],
    ]),
  weighsUpdate: (subresource) => !subresource,
};
