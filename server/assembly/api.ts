import { storagePaths } from '../../plugins/backup/paths.js';
import { docs } from '../../plugins/docs/docs.js';
import { debugFlags } from '../../plugins/profiling/debug-flags.js';
import { profiling } from '../../plugins/profiling/profiling.js';
import { createApiServer, type ApiServer } from '../../runtime/api-server.js';
import type { HealthCheck } from '../../runtime/health.js';
import type { Ingredients } from './ingredients.js';
import type { Parts } from './parts.js';
import { storageCheck } from './storage-check.js';

/** The generic server, with the filters and paths that plugins add to it. */
export function apiOf(
  ingredients: Ingredients,
  parts: Parts,
  pluginChecks: readonly HealthCheck[],
): ApiServer {
  const { storage, adminToken, logger, version, verbosity = { level: ingredients.v } } = ingredients;
  const { scheme, metrics, crds, aggregator, accounts, flowControl } = parts;
  const { authenticate } = parts.authentication;
  const site = docs({ scheme, storage, adminToken, version, authenticate, now: Date.now });
  const api: ApiServer = createApiServer({
    scheme,
    authenticate: site.authenticate,
    authorize: parts.authorization.authorize,
    catchUp: storage.catchUp?.bind(storage),
    audit: ingredients.audit,
    testing: ingredients.testFilters?.(scheme),
    corsOrigins: ingredients.corsAllowedOrigins.flat(),
    tracing: ingredients.tracer?.filter,
    gates: [crds.gate, site.gate],
    proxies: aggregator.proxies,
    paths: accounts.paths,
    flowControl: flowControl.filter,
    delegates: [
      ...flowControl.delegates,
      ...(ingredients.profiling ? [profiling(), debugFlags(verbosity, logger)] : []),
      site.pages,
      storagePaths(ingredients.atRest, scheme, () => api.client),
    ],
    goaway: { chance: ingredients.goawayChance, exemptUserAgents: ingredients.goawayExemptUserAgents ?? [] },
    timeouts: { request: ingredients.requestTimeout, minWatchSeconds: ingredients.minRequestTimeout },
    healthChecks: [storageCheck(storage, ingredients.etcdHealthcheckTimeout), ...pluginChecks],
    logger,
    verbosity,
    metrics,
    version,
  });
  return api;
}
