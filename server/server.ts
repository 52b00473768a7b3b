import { SocketAddress } from 'node:net';
import { join } from 'node:path';
import { ADMINISTRATOR } from '../plugins/authentication/admin-token.js';
import type { TestMode } from '../plugins/faults/test-mode.js';
import type { Client } from '../runtime/client/client.js';
import { Metrics } from '../runtime/metrics/metrics.js';
import type { Storage } from '../runtime/storage/storage.js';
import { ClientAuthorities } from './access/client-authorities.js';
import { assemble } from './assembly/assemble.js';
import type { Ingredients } from './assembly/ingredients.js';
import { openOptional } from './assembly/optional.js';
import { Succession } from './assembly/succession.js';
import { followCertificate } from './credentials/certificate-reload.js';
import { loadCredentials } from './credentials/credentials.js';
import { renderKubeconfig, type Identity } from './credentials/kubeconfig.js';
import type { ServingCertificate } from './credentials/pem.js';
import { openData } from './data/at-rest.js';
import type { Extensions } from './extensions.js';
import { ignoreInGit, removeIfPresent, writeAtomically } from './files.js';
import { tlsSettings } from './flags/tls.js';
import { hostAndPort, listen, type Listener } from './listener.js';
import type { ServerConfig, StartOptions } from './options.js';
import { preflight } from './preflight.js';
import { version } from './running-copy.js';
import { shutdownSteps, withdraw, type Defer } from './shutdown.js';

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

/** Gives the place of the kubeconfig. That of an earlier start goes, since its presence says that the server is ready. */
function prepareFolder(dataDir: string): string {
  const kubeconfigPath = join(dataDir, 'kubeconfig');
  ignoreInGit(dataDir);
  removeIfPresent(kubeconfigPath);
  return kubeconfigPath;
}

/** Every assembly of a server has the same ingredients, but for those that a reload replaces. */
function successionOf(given: Omit<Ingredients, 'version'>): Succession {
  const lasting = { ...given, version, metrics: new Metrics(), verbosity: { level: given.v } };
  const traced = given.tracer?.storage(given.storage) ?? given.storage;
  const build = ({ groups, plugins, podRuntime }: Extensions = given) =>
    assemble({ ...lasting, groups, plugins, podRuntime, storage: given.harness?.view(traced) ?? traced });
  // A test server holds early requests, which spares a client that polls for health one more round.
  return new Succession(build, given.testMode !== undefined);
}

async function openListener(
  config: ServerConfig,
  certificate: ServingCertificate,
  authorities: ClientAuthorities,
  { handle }: Succession,
) {
  const listener = await listen({
    address: config.bindAddress,
    port: config.securePort,
    certificate,
    tls: tlsSettings(config),
    maxStreams: config.http2MaxStreamsPerConnection,
    clientAuthorities: authorities.all(),
    logger: config.logger,
    handle,
  });
  authorities.onChange(() => listener.useClientAuthorities(authorities.all()));
  return listener;
}

/** A test's requests are not the server's own: faults hit them, and the log shows them. */
function clientsOf(assemblies: Succession, testMode: TestMode | undefined) {
  const via = (target: () => Client): Client => ({
    namespace: 'default',
    send: (request) => target().send(request),
  });
  const own = () => assemblies.current.api.client;
  const administrator = () => assemblies.current.api.clientFor(ADMINISTRATOR);
  return { client: via(testMode ? administrator : own), ownClient: via(own) };
}

/** Writes the administrator's kubeconfig, and keeps it and the listener in step with a certificate that is renewed. */
function publish(
  config: ServerConfig,
  defer: Defer,
  listener: Listener,
  kubeconfigPath: string | undefined,
  own: { address: string; certificate: ServingCertificate; token: string },
) {
  const { address, token } = own;
  const url = `https://${hostAndPort(address, listener.port)}`;
  function write(certificate: ServingCertificate): string {
    const text = renderKubeconfig({ url, address, certificate, token });
    if (kubeconfigPath) writeAtomically(kubeconfigPath, text, { mode: 0o600 });
    return text;
  }
  const kubeconfig = write(own.certificate);
  defer(
    followCertificate(config, (renewed) => {
      listener.useCertificate(renewed);
      write(renewed);
    }),
  );
  const kubeconfigOf = (identity: Identity) =>
    renderKubeconfig({ url, address, certificate: own.certificate, ...identity });
  return { url, token, kubeconfig, kubeconfigPath, kubeconfigOf };
}

async function start(
  config: ServerConfig,
  defer: Defer,
  testMode?: TestMode,
): Promise<Omit<RunningServer, 'close'>> {
  const data = await openData(config, defer);
  const kubeconfigPath = config.dataDir && prepareFolder(config.dataDir);
  const address = dialAddress(config.bindAddress);
  const { certificate, ...secrets } = await loadCredentials(config, data.storage, address);
  const optional = await openOptional(config, defer, testMode);
  const clientAuthorities = new ClientAuthorities(config);
  const assemblies = successionOf({
    ...config,
    ...data,
    ...secrets,
    ...optional,
    clientAuthorities,
    port: () => listener.port,
  });

  const listener: Listener = await openListener(config, certificate, clientAuthorities, assemblies);
  defer(clientAuthorities.follow());
  // The listener drains only once the watches have ended.
  defer(async () => void (await Promise.all([assemblies.current.api.stop(), listener.close()])));
  await assemblies.start();
  defer(() => assemblies.current.plugins.stop());

  const published = publish(config, defer, listener, kubeconfigPath, {
    address,
    certificate,
    token: secrets.adminToken,
  });
  defer(() => withdraw(assemblies.current, listener, config.shutdownDelayDuration));
  return {
    ...published,
    ...clientsOf(assemblies, testMode),
    storage: data.storage,
    reload: (extensions) => assemblies.reload(extensions),
    restart: (stopped, started) => assemblies.restart(stopped, started),
  };
}

/** Resolves once the server is ready. A start that fails leaves nothing open. */
export async function runServer(config: ServerConfig, testMode?: TestMode): Promise<RunningServer> {
  const { defer, close } = shutdownSteps();
  try {
    return { ...(await start(config, defer, testMode)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

export async function startServer(options: StartOptions = {}): Promise<RunningServer> {
  return runServer(await preflight(options));
}
