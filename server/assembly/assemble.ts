import type { Namespace } from '../../generated/core/v1/types.js';
import { aggregation } from '../../plugins/aggregation/aggregation.js';
import { storagePaths, type AtRest } from '../../plugins/backup/paths.js';
import { kubernetesService } from '../../plugins/bootstrap/kubernetes-service.js';
import { NAMESPACES, systemNamespaces } from '../../plugins/bootstrap/system-namespaces.js';
import { systemPriorityClasses } from '../../plugins/bootstrap/system-priority-classes.js';
import { controllers } from '../../plugins/controllers/controllers.js';
import { profiling } from '../../plugins/profiling/profiling.js';
import { OpenCharges } from '../../plugins/quota/open-charges.js';
import { SharedCharges } from '../../plugins/quota/shared-charges.js';
import { onLeader } from '../../plugins/replicas/leadership.js';
import { replica } from '../../plugins/replicas/replicas.js';
import { customResources } from '../../plugins/crds/crds.js';
import { serviceResolver } from '../../plugins/dialing/services.js';
import { docs } from '../../plugins/docs/docs.js';
import type { TestMode } from '../../plugins/faults/test-mode.js';
import { podStreamSettings } from '../../plugins/pod-streams/settings.js';
import type { SigningKey } from '../../plugins/service-accounts/keys.js';
import { tokenTracking } from '../../plugins/service-accounts/token-tracking.js';
import { chainAdmission, type ChainedPlugin } from '../../runtime/admission.js';
import {
  createApiServer,
  type ApiServer,
  type AuditFilters,
  type TestFilters,
} from '../../runtime/api-server.js';
import { debugFlags } from '../../plugins/profiling/debug-flags.js';
import type { Verbosity } from '../../runtime/logger.js';
import { loopback } from '../../runtime/loopback.js';
import { census } from '../../runtime/metrics/census.js';
import { dataSize } from '../../runtime/metrics/data-size.js';
import { Metrics } from '../../runtime/metrics/metrics.js';
import { measuredStorage } from '../../runtime/metrics/storage.js';
import { PluginHost } from '../../runtime/plugin.js';
import { Scheme } from '../../runtime/scheme.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { authenticationOf } from '../access/authentication.js';
import { authorizationOf } from '../access/authorization.js';
import { flowControlOf } from '../access/flow-control.js';
import { oidcOf } from '../access/oidc.js';
import { serviceAccountsOf } from '../access/service-accounts.js';
import { admissionOf, type AdmissionChoices } from './admission.js';
import { advertisedAddress } from './advertise.js';
import type { ProxyClient } from '../credentials/pem.js';
import type { ServerConfig } from '../options.js';
import { servedGroups } from './presets.js';
import { storageCheck } from './storage-check.js';

export interface Ingredients extends ServerConfig, Pick<AdmissionChoices, 'admissionConfigs'> {
  readonly storage: Storage;
  readonly atRest: AtRest;
  readonly adminToken: string;
  readonly proxyClient: () => Promise<ProxyClient>;
  readonly signingKey: () => Promise<SigningKey>;
  readonly audit?: AuditFilters;
  readonly testMode?: TestMode;
  readonly testFilters?: (scheme: Scheme) => TestFilters;
  readonly version: string;
  /** These two last through reloads. */
  readonly metrics?: Metrics;
  readonly verbosity?: Verbosity;
  /** The port that it listens on, once it does. By default, `securePort`. */
  readonly port?: () => number;
}

export interface Assembly {
  readonly api: ApiServer;
  readonly plugins: PluginHost;
}

/** Puts the runtime, the groups and the plugins together. The server is ready once its plugins have started. */
export function assemble(ingredients: Ingredients): Assembly {
  const { storage, plugins, adminToken, logger, version, allowPrivileged, eventTtl } = ingredients;
  const { serviceClusterIpRange, serviceNodePortRange, securePort, egress } = ingredients;
  const { dataDir, clock, harness, verbosity = { level: ingredients.v } } = ingredients;
  const metrics = new Metrics(ingredients.metrics);
  const { authorize, rulesFor, plugins: authorizers, guard } = authorizationOf(ingredients, () => scheme);
  const accounts = serviceAccountsOf(ingredients, () => api.client);
  const oidc = oidcOf(ingredients);
  const { authenticate, authenticateToken, ...authentication } = authenticationOf(
    ingredients,
    [accounts.authenticate, ...oidc.tokens],
    accounts.issuer.audiences,
    oidc.anonymous,
  );
  // Plugins read objects through the scheme, whose stores in turn call the plugins.
  const admission: ChainedPlugin[] = [];
  const scheme: Scheme = new Scheme(servedGroups(ingredients), {
    storage: measuredStorage(storage, metrics),
    admission: chainAdmission(admission, metrics),
    client: { namespace: 'default', send: (request) => api.client.send(request) },
    settings: {
      authorize,
      rulesFor,
      allowPrivileged,
      serviceClusterIpRange,
      serviceNodePortRange,
      authenticateToken,
      tokenIssuer: accounts.issuer,
      ...podStreamSettings({ ...ingredients, dial: egress.cluster }),
    },
    transport: { idleTimeout: ingredients.streamingConnectionIdleTimeout, dial: egress.cluster },
    ttls: new Map([['events', eventTtl / 1000]]),
    now: clock.now,
  });
  metrics.onScrape(census(scheme, storage, logger));
  if (dataDir && ingredients.storageBackend === 'lmdb') metrics.onScrape(() => dataSize(dataDir));
  const { port = () => securePort } = ingredients;
  const self = replica({ ...ingredients, scheme, address: advertisedAddress(ingredients), port });
  const { whileLeading } = self;
  const namespaces = loopback<Namespace>(scheme, NAMESPACES);
  const builtIn = [systemNamespaces(namespaces), ...authorizers];
  builtIn.push(...kubernetesService({ scheme, storage, clock, blocks: serviceClusterIpRange, securePort }));
  builtIn.push(...systemPriorityClasses(scheme, storage));
  builtIn.push(...authentication.plugins, onLeader(whileLeading, authentication.publisher), ...oidc.plugins);
  if (ingredients.kubernetes) builtIn.push(onLeader(whileLeading, tokenTracking(storage, clock.now)));
  const flowControl = flowControlOf({ ...ingredients, metrics }, scheme);
  builtIn.push(...flowControl.plugins);
  const resolve = serviceResolver(storage, ingredients.enableAggregatorRouting);
  const dialing = { resolveService: resolve, tracer: ingredients.tracer, egress };
  const crds = customResources(scheme, dialing, whileLeading);
  builtIn.unshift(crds.plugin);
  const aggregator = aggregation({ ...ingredients, scheme, resolve, dial: egress.cluster, whileLeading });
  const namespacesRequired = !ingredients.disableAdmissionPlugins.flat().includes('NamespaceLifecycle');
  const charges = storage.catchUp ? new SharedCharges(storage) : new OpenCharges();
  const namespaceDelayMs = ingredients.testMode?.namespaceDelayMs;
  // Last, so that every kind that is going to be served already is.
  builtIn.push(
    ...aggregator.plugins,
    ...controllers(
      scheme,
      ingredients.controllers,
      { namespacesRequired, namespaceDelayMs, charges, clock, track: harness?.track },
      whileLeading,
    ),
  );
  const { early, late } = admissionOf(ingredients, {
    charges,
    scheme,
    storage,
    authorize,
    resolveService: resolve,
    dial: ingredients.dial,
    egress,
    tracer: ingredients.tracer,
    flags: ingredients,
    metrics,
  });
  const host = new PluginHost([...early, ...builtIn, ...plugins, ...late, guard, ...self.plugins], () => ({
    client: harness
      ? { ...api.client, send: (request) => harness.track(api.client.send(request)) }
      : api.client,
    logger,
  }));
  for (const steps of host.admission)
    admission.push({ ...steps, seesAll: plugins.some(({ name }) => name === steps.name) });

  const site = docs({ scheme, storage, adminToken, version, authenticate, now: Date.now });

  const api: ApiServer = createApiServer({
    scheme,
    authenticate: site.authenticate,
    authorize,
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
    healthChecks: [storageCheck(storage, ingredients.etcdHealthcheckTimeout), ...host.healthChecks],
    logger,
    verbosity,
    metrics,
    version,
  });
  return { api, plugins: host };
}
