import { setMaxListeners } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Authenticator, Authorizer, User } from './access.js';
import type { Client } from './client/client.js';
import { inProcessClients, SERVER_USER } from './client/in-process.js';
import { discoveryPaths } from './discovery/paths.js';
import { versionPaths } from './discovery/version.js';
import { noSuchPath } from './errors/status-error.js';
import { authentication } from './filters/authentication.js';
import { authorization } from './filters/authorization.js';
import { cors } from './filters/cors.js';
import { deadline, type Timeouts } from './filters/deadline.js';
import { goaway, type GoawayPolicy } from './filters/goaway.js';
import { catchUp } from './filters/catch-up.js';
import { impersonation } from './filters/impersonation.js';
import { observation } from './filters/observation.js';
import { recovery } from './filters/recovery.js';
import { requestInfo } from './filters/request-info.js';
import { shutdown } from './filters/shutdown.js';
import { warnings } from './filters/warnings.js';
import { healthPaths, type HealthCheck } from './health.js';
import { Deadlines } from './http/deadlines.js';
import { composeFilters } from './http/application.js';
import type { Filter } from './http/exchange.js';
import type { Logger, Verbosity } from './logger.js';
import { measuredAuthenticator, measuredAuthorizer } from './metrics/access.js';
import { Metrics } from './metrics/metrics.js';
import { RequestMetrics } from './metrics/requests.js';
import { openApiPaths } from './openapi/paths.js';
import { serveResources } from './routing/dispatch.js';
import { type Paths, servePaths } from './routing/paths.js';
import type { Scheme } from './scheme.js';

export interface AuditFilters {
  /** Sees every request to its end, also one whose credentials are refused. */
  readonly outermost: Filter;
  /** Sees the caller, before any impersonation. */
  readonly authenticated: Filter;
}

/** Neither sees the server's own requests. */
export interface TestFilters {
  /** Sees a request as soon as its address is parsed. */
  readonly arrived: Filter;
  /** Sees an authorized request that no other server answers. */
  readonly authorized: Filter;
}

export interface ApiServerConfig {
  readonly scheme: Scheme;
  readonly authenticate: Authenticator;
  readonly authorize: Authorizer;
  /** With several replicas: resolves once this one has seen all that the others had acknowledged. */
  readonly catchUp?: () => Promise<void>;
  readonly audit?: AuditFilters;
  readonly testing?: TestFilters;
  /** Patterns of the origins whose pages may call the API. */
  readonly corsOrigins?: readonly string[];
  readonly tracing?: Filter;
  /** Makes a request wait for its turn, or turns it away. */
  readonly flowControl?: Filter;
  /** Answer requests that carry no credentials of the API's, such as those of a browser that signs in. */
  readonly gates?: readonly Filter[];
  /** Answer authorized requests before any resource does. */
  readonly proxies?: readonly Filter[];
  /** Answer authorized requests that no resource has taken. */
  readonly delegates?: readonly Filter[];
  /** Served beside discovery, health and the rest. */
  readonly paths?: Paths;
  readonly goaway?: GoawayPolicy;
  readonly timeouts: Timeouts;
  readonly healthChecks: readonly HealthCheck[];
  readonly logger: Logger;
  readonly verbosity?: Verbosity;
  /** Served at `/metrics`. */
  readonly metrics?: Metrics;
  /** kindsmith's own. */
  readonly version: string;
}

export interface ApiServer {
  handle(request: IncomingMessage | Http2ServerRequest, response: ServerResponse | Http2ServerResponse): void;
  /** Passes through every filter as the privileged `system:apiserver`, without a network. */
  readonly client: Client;
  /** The same as another user, who is authorized like any other. */
  clientFor(user: User): Client;
  /** Fails `/readyz`, and serves all else as before. */
  failReadiness(): void;
  /** Waits for the requests from the network, then ends its watches and streams. Clients in this process go on. */
  drain(): Promise<void>;
  /** Fails `/readyz` and ends every watch. */
  stop(): Promise<void>;
}

/** What depends on how far a shutdown has come. */
interface Lifecycle {
  readonly shutdown: Filter;
  readonly deadline: Filter;
  isReady(): boolean;
}

/** A request's way, in order. */
function filtersOf(config: ApiServerConfig, lifecycle: Lifecycle): Filter[] {
  const { scheme, logger, version, metrics = new Metrics(), verbosity = { level: 0 } } = config;
  const checks = [
    { name: 'ping', passes: () => true },
    ...config.healthChecks,
    { name: 'shutdown', readinessOnly: true, passes: lifecycle.isReady, failure: 'process is shutting down' },
  ];
  const health = healthPaths(checks);
  const openApi = openApiPaths(scheme, version);
  return [
    ...(config.audit ? [config.audit.outermost] : []),
    recovery(logger),
    requestInfo(),
    ...(config.testing ? [config.testing.arrived] : []),
    observation(new RequestMetrics(metrics, scheme), logger, verbosity),
    ...(config.goaway?.chance ? [goaway(config.goaway)] : []),
    lifecycle.shutdown,
    lifecycle.deadline,
    warnings(),
    ...(config.corsOrigins?.length ? [cors(config.corsOrigins)] : []),
    ...(config.catchUp ? [catchUp(config.catchUp)] : []),
    ...(config.gates ?? []),
    authentication(measuredAuthenticator(config.authenticate, metrics)),
    ...(config.tracing ? [config.tracing] : []),
    ...(config.audit ? [config.audit.authenticated] : []),
    impersonation(config.authorize),
    ...(config.flowControl ? [config.flowControl] : []),
    authorization(measuredAuthorizer(config.authorize, metrics)),
    ...(config.proxies ?? []),
    ...(config.testing ? [config.testing.authorized] : []),
    serveResources(scheme),
    ...(config.delegates ?? []),
    servePaths(
      scheme.derive(() => ({
        ...discoveryPaths(scheme),
        ...openApi(),
        ...versionPaths(version),
        ...health,
        '/metrics': async (ctx) => (await import('./metrics/exposition.js')).sendMetrics(ctx, metrics),
        ...config.paths,
      })),
    ),
    () => Promise.reject(noSuchPath()),
  ];
}

export function createApiServer(config: ApiServerConfig): ApiServer {
  const stopping = new AbortController();
  const drained = new AbortController();
  setMaxListeners(0, stopping.signal, drained.signal);
  const underWay = new Deadlines();
  let phase: 'ready' | 'unready' | 'draining' = 'ready';
  const { clientFor, userOf } = inProcessClients(handle, stopping.signal);
  const authenticate: Authenticator = (request) => userOf(request) ?? config.authenticate(request);
  // Whoever waits for a request of the server's own may hold the seat that it would need.
  const flowControl: Filter = (ctx, next) =>
    config.flowControl && !userOf(ctx.req) ? config.flowControl(ctx, next) : next();
  const byOrigin =
    (network: Filter, inProcess: Filter): Filter =>
    (ctx, next) =>
      (userOf(ctx.req) ? inProcess : network)(ctx, next);
  const lifecycle: Lifecycle = {
    shutdown: byOrigin(
      shutdown(drained.signal, () => phase === 'draining'),
      shutdown(stopping.signal),
    ),
    deadline: byOrigin(deadline(underWay, config.timeouts), deadline(new Deadlines(), config.timeouts)),
    isReady: () => phase === 'ready' && !stopping.signal.aborted,
  };
  const unlessOwn =
    (filter: Filter): Filter =>
    (ctx, next) =>
      userOf(ctx.req)?.name === SERVER_USER.name ? next() : filter(ctx, next);
  const testing = config.testing && {
    arrived: unlessOwn(config.testing.arrived),
    authorized: unlessOwn(config.testing.authorized),
  };
  const callback = composeFilters(filtersOf({ ...config, authenticate, flowControl, testing }, lifecycle));
  function handle(...[request, response]: Parameters<ApiServer['handle']>) {
    void callback(request, response);
  }
  return {
    handle,
    client: clientFor(SERVER_USER),
    clientFor,
    failReadiness: () => void (phase = 'unready'),
    async drain() {
      phase = 'draining';
      await underWay.drained(config.timeouts.request);
      drained.abort();
    },
    async stop() {
      drained.abort();
      stopping.abort();
    },
  };
}
