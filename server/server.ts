import { SocketAddress } from 'node:net';
import { join } from 'node:path';
import { ADMINISTRATOR } from '../plugins/authentication/admin-token.js';
import type { TestMode } from '../plugins/faults/test-mode.js';
import type { Client } from '../runtime/client/client.js';
import { Metrics } from '../runtime/metrics/metrics.js';
import type { Scheme } from '../runtime/scheme.js';
import type { Storage } from '../runtime/storage/storage.js';
import { lazy } from '../runtime/values/lazy.js';
import { clientAuthoritiesOf } from './access/client-authorities.js';
import { advertisedHosts } from './assembly/advertise.js';
import { assemble, type Assembly } from './assembly/assemble.js';
import { openData } from './data/at-rest.js';
import { loadAdminToken } from './credentials/admin-token.js';
import { followCertificate } from './credentials/certificate-reload.js';
import { openKeychain } from './credentials/keychain.js';
import { issueProxyClient, loadOwnCertificate } from './credentials/own-certificate.js';
import { loadSigningKey } from './credentials/signing-key.js';
import type { Extensions } from './extensions.js';
import { ignoreInGit, removeIfPresent, writeAtomically } from './files.js';
import { renderKubeconfig, type Identity } from './credentials/kubeconfig.js';
import { hostAndPort, listen } from './listener.js';
import type { ServerConfig, StartOptions } from './options.js';
import { preflight } from './preflight.js';
import { version } from './running-copy.js';
import { withdraw } from './shutdown.js';
import type { Defer } from './data/storage.js';
import { tlsSettings } from './flags/tls.js';

export interface RunningServer {
  readonly url: string;
  /** The text of an administrator's kubeconfig. */
  readonly kubeconfig: string;
  /** Where that text is kept, if there is a data folder. */
  readonly kubeconfigPath?: string;
  /** The administrator's. */
  readonly token: string;
  /** Reaches this server, with every right and without the network. */
  readonly client: Client;
  /** In a test mode too, no fault hits it and no log shows it. */
  readonly ownClient: Client;
  readonly storage: Storage;
  kubeconfigOf(identity: Identity): string;
  /**
   * Serves other groups and plugins, on the same storage and connections. Watches end, and other requests
   * finish as they began. After a failure all is as it was. Calls must not overlap each other or `close`.
   */
  reload(extensions: Extensions): Promise<void>;
  /**
   * Stops the plugins, runs `stopped`, starts all anew, and runs `started`. Requests that come meanwhile wait, and
   * watches end. After a failure, it can be called again. Calls must not overlap each other, `reload` or `close`.
   */
  restart(stopped: () => Promise<void>, started: () => Promise<void>): Promise<void>;
  /** Finishes requests, ends watches, stops plugins, and frees the port and the data folder. It may be called again. */
  close(): Promise<void>;
}

/** Where a client on this machine reaches a server that is bound to `bindAddress`. */
function dialAddress(bindAddress: string): string {
  const { address } = new SocketAddress({
    address: bindAddress,
    family: bindAddress.includes(':') ? 'ipv6' : 'ipv4',
  });
  if (address === '::') return '::1';
  const plain = address.replace(/^::ffff:(?=.*\.)/, '');
  return plain === '0.0.0.0' ? '127.0.0.1' : plain;
}

/** Its code is loaded only if a flag asks for it. */
async function startAudit(config: ServerConfig, defer: Defer) {
  if (!config.auditPolicyFile && !config.auditLogPath && !config.auditWebhookConfigFile) return undefined;
  const audit = await (await import('./access/audit.js')).openAudit(config);
  defer(audit.close);
  return audit;
}

/** Its code is loaded only if a flag asks for it. */
async function startTracer({ tracingConfigFile: file, egress, logger }: ServerConfig, defer: Defer) {
  if (!file) return undefined;
  const config = (await import('./config-files/tracing.js')).readTracingConfig(file);
  const { startTracing } = await import('../plugins/tracing/tracing.js');
  const tracing = await startTracing(config, egress.controlplane, logger);
  defer(tracing.close);
  return tracing;
}

/** Its code is loaded only in a test mode. */
async function loadTestFilters(testMode: TestMode) {
  const { testFilters } = await import('../plugins/faults/test-mode.js');
  return (scheme: Scheme) => testFilters(testMode, scheme);
}

/** A plugin never runs twice at once, so it may hold a port or a lock. */
async function handOver(last: Assembly, next: Assembly): Promise<void> {
  await last.plugins.stop();
  try {
    await next.plugins.start();
  } catch (error) {
    await next.api.stop();
    await last.plugins.start();
    throw error;
  }
}

async function start(
  config: ServerConfig,
  defer: Defer,
  testMode?: TestMode,
): Promise<Omit<RunningServer, 'close'>> {
  const { dataDir, logger } = config;
  const { storage, atRest } = await openData(config, defer);
  const kubeconfigPath = dataDir && join(dataDir, 'kubeconfig');
  if (dataDir) ignoreInGit(dataDir);
  if (kubeconfigPath) removeIfPresent(kubeconfigPath);

  const address = dialAddress(config.bindAddress);
  const keychain = storage.catchUp
    ? await (
        await import('./credentials/shared-keychain.js')
      ).shareKeychain(storage, openKeychain(dataDir), config)
    : openKeychain(dataDir);
  const token = loadAdminToken(keychain);
  const certificate =
    config.givenCertificate ?? (await loadOwnCertificate(keychain, address, ...advertisedHosts(config)));
  const proxyClient = lazy(async () => config.givenProxyClient ?? issueProxyClient(keychain));
  const signingKey = loadSigningKey(keychain, config.serviceAccountSigningKeyFile);
  const { admissionControlConfigFile: admissionFile } = config;
  const admissionConfigs = admissionFile
    ? (await import('./config-files/admission.js')).readAdmissionConfig(admissionFile)
    : undefined;
  const audit = await startAudit(config, defer);
  const metrics = new Metrics();
  const verbosity = { level: config.v };
  const tracer = await startTracer(config, defer);
  const testFilters = testMode && (await loadTestFilters(testMode));
  const traced = tracer?.storage(storage) ?? storage;
  const build = ({ groups, plugins, podRuntime }: Extensions) =>
    assemble({
      ...config,
      storage: config.harness?.view(traced) ?? traced,
      tracer,
      groups,
      plugins,
      podRuntime,
      admissionConfigs,
      atRest,
      adminToken: token,
      proxyClient,
      signingKey,
      audit,
      testMode,
      testFilters,
      metrics,
      verbosity,
      version,
      port: (): number => listener.port,
    });
  let current = build(config);

  // A test server holds early requests, which spares a client that polls for health one more round.
  let held: (() => void)[] | undefined = testMode && [];
  function release(): void {
    for (const handle of held ?? []) handle();
    held = undefined;
  }
  const listener = await listen({
    address: config.bindAddress,
    port: config.securePort,
    certificate,
    tls: tlsSettings(config),
    maxStreams: config.http2MaxStreamsPerConnection,
    clientAuthorities: Object.values(clientAuthoritiesOf(config)).flat(),
    logger,
    handle(request, response) {
      if (held) held.push(() => current.api.handle(request, response));
      else current.api.handle(request, response);
    },
  });
  // The listener drains only once the watches have ended.
  defer(async () => void (await Promise.all([current.api.stop(), listener.close()])));
  await current.plugins.start().finally(release);
  defer(() => current.plugins.stop());

  const url = `https://${hostAndPort(address, listener.port)}`;
  const kubeconfig = renderKubeconfig({ url, address, certificate, token });
  const publish = (text: string) => kubeconfigPath && writeAtomically(kubeconfigPath, text, { mode: 0o600 });
  publish(kubeconfig);
  defer(
    followCertificate(config, (renewed) => {
      listener.useCertificate(renewed);
      publish(renderKubeconfig({ url, address, certificate: renewed, token }));
    }),
  );
  defer(() => withdraw(current, listener, config.shutdownDelayDuration));

  async function reload(extensions: Extensions): Promise<void> {
    const [last, next] = [current, build(extensions)];
    await handOver(last, next);
    current = next;
    await last.api.stop();
  }
  async function restart(stopped: () => Promise<void>, started: () => Promise<void>): Promise<void> {
    const last = current;
    held = [];
    try {
      await last.plugins.stop();
      await stopped();
      current = build(config);
      await current.plugins.start();
      await started();
    } finally {
      if (current !== last) await last.api.stop();
      release();
    }
  }
  const kubeconfigOf = (identity: Identity) => renderKubeconfig({ url, address, certificate, ...identity });
  // A test's requests are not the server's own: faults hit them, and the log shows them.
  const caller = () => (testMode ? current.api.clientFor(ADMINISTRATOR) : current.api.client);
  const client: Client = { namespace: 'default', send: (request) => caller().send(request) };
  const ownClient: Client = { ...client, send: (request) => current.api.client.send(request) };
  return {
    url,
    kubeconfig,
    kubeconfigPath,
    token,
    client,
    ownClient,
    storage,
    kubeconfigOf,
    reload,
    restart,
  };
}

function once(action: () => Promise<void>): () => Promise<void> {
  let result: Promise<void> | undefined;
  return () => (result ??= action());
}

/** Resolves once the server is ready. A start that fails leaves nothing open. */
export async function runServer(config: ServerConfig, testMode?: TestMode): Promise<RunningServer> {
  const steps: Parameters<Defer>[0][] = [];
  const close = once(async () => {
    const errors: unknown[] = [];
    for (const step of steps.toReversed()) {
      try {
        await step();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  });
  try {
    return { ...(await start(config, (step) => steps.push(step), testMode)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

export async function startServer(options: StartOptions = {}): Promise<RunningServer> {
  return runServer(await preflight(options));
}
