import { podStreamSettings } from '../../plugins/pod-streams/settings.js';
import { census } from '../../runtime/metrics/census.js';
import { dataSize } from '../../runtime/metrics/data-size.js';
import type { Metrics } from '../../runtime/metrics/metrics.js';
import { measuredStorage } from '../../runtime/metrics/storage.js';
import type { Backend } from '../../runtime/registry/rest.js';
import { Scheme } from '../../runtime/scheme.js';
import type { Access } from '../access/access.js';
import type { Ingredients } from './ingredients.js';
import { servedGroups } from './presets.js';

/** The served groups, with all that the server lends to their stores and hooks. */
export function schemeOf(
  ingredients: Ingredients,
  { authentication, authorization, accounts }: Access,
  metrics: Metrics,
  { admission, client }: Pick<Backend, 'admission' | 'client'>,
): Scheme {
  const { storage, dataDir, egress } = ingredients;
  const scheme = new Scheme(servedGroups(ingredients), {
    storage: measuredStorage(storage, metrics),
    admission,
    client,
    settings: {
      authorize: authorization.authorize,
      rulesFor: authorization.rulesFor,
      allowPrivileged: ingredients.allowPrivileged,
      serviceClusterIpRange: ingredients.serviceClusterIpRange,
      serviceNodePortRange: ingredients.serviceNodePortRange,
      authenticateToken: authentication.authenticateToken,
      tokenIssuer: accounts.issuer,
      ...podStreamSettings({ ...ingredients, dial: egress.cluster }),
    },
    transport: { idleTimeout: ingredients.streamingConnectionIdleTimeout, dial: egress.cluster },
    ttls: new Map([['events', ingredients.eventTtl / 1000]]),
    now: ingredients.clock.now,
  });
  metrics.onScrape(census(scheme, storage, ingredients.logger));
  if (dataDir && ingredients.storageBackend === 'lmdb') metrics.onScrape(() => dataSize(dataDir));
  return scheme;
}
