import { printJson } from '../codecs/json.js';
import type { Exchange } from '../http/exchange.js';
import { sendTagged } from '../http/respond.js';
import { rootPathOf } from '../meta/types.js';
import { parseAccept } from '../negotiation/accept.js';
import { JSON_TYPE } from '../negotiation/media-types.js';
import { sendValue } from '../negotiation/reply.js';
import type { PathHandler, Paths } from '../routing/paths.js';
import type { Scheme } from '../scheme.js';
import { digest } from '../values/digest.js';
import { lazy } from '../values/lazy.js';
import { apiGroup, apiGroupDiscoveryList, apiGroupList, apiResourceList, apiVersions } from './documents.js';
import { listedGroups, type ListedGroup } from './listing.js';

const AGGREGATED_TYPE = `${JSON_TYPE};g=apidiscovery.k8s.io;v=v2;as=APIGroupDiscoveryList`;

function wantsAggregated(ctx: Exchange): boolean {
  for (const { type, parameters } of parseAccept(ctx.get('accept'))) {
    const { g, v, as } = parameters;
    if (`${type};g=${g};v=${v};as=${as}` === AGGREGATED_TYPE) return true;
    if (!as) return false;
  }
  return false;
}

/** `/api` or `/apis`, in the plain form or the aggregated one. */
function root(groups: readonly ListedGroup[], plain: (ctx: Exchange) => object): PathHandler {
  const aggregated = lazy(() => {
    const text = printJson(apiGroupDiscoveryList(groups));
    return { body: Buffer.from(text), tag: digest(text) };
  });
  return (ctx) =>
    wantsAggregated(ctx)
      ? sendTagged(ctx, aggregated().tag, AGGREGATED_TYPE, async () => aggregated().body)
      : sendValue(ctx, 200, plain(ctx));
}

export function discoveryPaths(scheme: Scheme): Paths {
  const groups = listedGroups(scheme);
  const core = groups.filter(({ name }) => !name);
  const named = groups.filter(({ name }) => name);
  const paths: Record<string, PathHandler> = {
    '/api': root(core, (ctx) => apiVersions(core, ctx.host)),
    '/apis': root(named, () => apiGroupList(named)),
  };
  for (const group of named) {
    paths[`/apis/${group.name}`] = (ctx) =>
      sendValue(ctx, 200, { kind: 'APIGroup', apiVersion: 'v1', ...apiGroup(group) });
  }
  for (const { local } of groups.flatMap(({ versions }) => versions)) {
    if (local) paths[`/${rootPathOf(local)}`] = (ctx) => sendValue(ctx, 200, apiResourceList(local));
  }
  return paths;
}
