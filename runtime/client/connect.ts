import * as http from 'node:http';
import * as https from 'node:https';
import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import type { Client, ClientRequest } from './client.js';
import { credentialsOf, impersonationOf, type Credentials } from './credentials.js';
import { findContext } from './kubeconfig.js';
import type { Section } from './kubeconfig-section.js';
import { roundTrip, type Destination } from './round-trip.js';

export interface ConnectOptions {
  /** A path, or the text itself. By default `KUBECONFIG`, `~/.kube/config`, or the pod's service account. */
  readonly kubeconfig?: string;
  /** By default the current context. */
  readonly context?: string;
  /** Gets each warning that the server sends. By default they go to `process.emitWarning`, each once. */
  readonly onWarning?: (text: string) => void;
}

/** Node does not let idle connections keep a process alive. */
const POOL = { keepAlive: true };
/** Probes end a quiet watch whose server has vanished. */
const PROBE_AFTER_MS = 30_000;
const REMEMBERED_WARNINGS = 1000;

export function serverOf(cluster: Section): URL {
  const server = cluster.text('server') ?? '';
  if (!/^https?:\/\//i.test(server) || !URL.canParse(server))
    throw cluster.error('"server" must be a URL that begins with https:// or http://');
  if (cluster.text('proxy-url')) throw cluster.error('"proxy-url" is not supported');
  return new URL(server);
}

export function trustOf(cluster: Section): { ca: string | undefined; insecure: boolean } {
  const ca = cluster.pem('certificate-authority');
  const insecure = cluster.flag('insecure-skip-tls-verify');
  if (ca && insecure)
    throw cluster.error('give a certificate authority or "insecure-skip-tls-verify", not both');
  return { ca, insecure };
}

function secureAgent(cluster: Section): https.Agent {
  const { ca, insecure } = trustOf(cluster);
  const name = cluster.text('tls-server-name');
  return new https.Agent({
    ...POOL,
    ca,
    allowPartialTrustChain: Boolean(ca),
    rejectUnauthorized: !insecure,
    ...(name && { checkServerIdentity: (_, certificate) => checkServerIdentity(name, certificate) }),
    ...(name && !isIP(name) && { servername: name }),
  });
}

function emitEachOnce(): (text: string) => void {
  const seen = new Set<string>();
  return (text) => {
    if (seen.has(text)) return;
    if (seen.size >= REMEMBERED_WARNINGS) seen.clear();
    seen.add(text);
    process.emitWarning(text, 'ApiWarning');
  };
}

/** Reads a kubeconfig and gets its credentials. Nothing is sent until the client is used. */
export async function connect(options: ConnectOptions = {}): Promise<Client> {
  const { onWarning = emitEachOnce() } = options;
  const context = await findContext(options.kubeconfig, options.context);
  const { origin, pathname, protocol } = serverOf(context.cluster);
  const prefix = pathname.replace(/\/$/, '');
  const secure = protocol === 'https:';
  const agent = secure ? secureAgent(context.cluster) : new http.Agent(POOL);
  const impersonation = impersonationOf(context.user);
  // As with kubectl, credentials never travel in the clear.
  const credentials = secure
    ? credentialsOf(context)
    : async (): Promise<Credentials> => ({ expires: Infinity });
  await credentials();

  function sendWith({ authorization, cert, key }: Credentials, request: ClientRequest) {
    const open: Destination['open'] = ({ method, path, headers }) => {
      const outgoing = (secure ? https : http).request(origin, {
        agent,
        cert,
        key,
        method,
        path: prefix + path,
        headers: { ...(authorization && { authorization }), ...impersonation, ...headers },
      });
      outgoing.setSocketKeepAlive(true, PROBE_AFTER_MS);
      return outgoing;
    };
    return roundTrip({ name: origin + prefix, open, onWarning }, request);
  }

  return {
    namespace: context.namespace,
    async send(request) {
      const used = await credentials();
      const response = await sendWith(used, request);
      if (response.status !== 401) return response;
      const fresh = await credentials(used).catch((error: unknown) => {
        response.body.destroy();
        throw error;
      });
      if (fresh.authorization === used.authorization && fresh.cert === used.cert) return response;
      response.body.destroy();
      return sendWith(fresh, request);
    },
  };
}
