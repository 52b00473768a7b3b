import type { Filter } from '../http/exchange.js';
import type { RequestInfo } from '../http/request-info.js';

/** These must answer while storage is away. */
const PROBES = /^\/(healthz|livez|readyz|metrics|version|debug)(\/|$)/;

/** A read at resource version 0 takes any state that the server has. */
const takesAnyState = ({ verb, query }: RequestInfo) =>
  (verb === 'get' || verb === 'list' || verb === 'watch') && query.get('resourceVersion') === '0';

/** Once for each request, so that all it goes on to read, roles and webhooks too, is as new as the request. */
export function catchUp(withOtherReplicas: () => Promise<void>): Filter {
  return async (ctx, next) => {
    const { info } = ctx.state;
    const isExempt = info.target ? !info.target.subresource && takesAnyState(info) : PROBES.test(info.path);
    if (!isExempt) await withOtherReplicas();
    return next();
  };
}
