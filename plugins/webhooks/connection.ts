import { once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import { serverOf, trustOf } from '../../runtime/client/connect.js';
import { credentialsOf, type Credentials } from '../../runtime/client/credentials.js';
import { findContext } from '../../runtime/client/kubeconfig.js';
import type { Section } from '../../runtime/client/kubeconfig-section.js';
import { UserError } from '../../runtime/errors/user-error.js';
import type { TraceHeaders } from '../../runtime/tracer.js';
import { dialingAgent } from '../dialing/agent.js';
import type { Dial } from '../../runtime/http/dial.js';

/** The way to the server of a kubeconfig. */
interface Connection {
  post(body: string, signal: AbortSignal, trace?: TraceHeaders): Promise<http.IncomingMessage>;
  /** Drops the sockets. The next call opens another. */
  close(): void;
}

function plainAgent(dial: Dial | undefined): http.Agent {
  const agent = new http.Agent({ keepAlive: true });
  if (!dial) return agent;
  return Object.assign(agent, {
    createConnection: ({ host, port }: http.RequestOptions) => dial({ host: host ?? '', port: Number(port) }),
  });
}

function secureAgent(cluster: Section, dial: Dial | undefined): https.Agent {
  const agent = dialingAgent(trustOf(cluster), dial);
  // An agent's own options hide those of a request, even when they are undefined.
  delete agent.options.cert;
  delete agent.options.key;
  const name = cluster.text('tls-server-name');
  if (name) agent.options.checkServerIdentity = (_, certificate) => checkServerIdentity(name, certificate);
  if (name && !isIP(name)) agent.options.servername = name;
  return agent;
}

/** Throws what `openConnection` would, but runs no exec plugin. */
export async function checkConnection(flag: string, file: string): Promise<void> {
  try {
    const context = await findContext(file);
    if (serverOf(context.cluster).protocol !== 'https:') return;
    secureAgent(context.cluster, undefined);
    if (!context.user.value('exec')) await credentialsOf(context)();
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${flag} ${file}: ${error.message}`) : error;
  }
}

/** Reads the file and all that it names. Nothing is sent yet. */
export async function openConnection(file: string, dial: Dial | undefined): Promise<Connection> {
  const context = await findContext(file);
  const url = serverOf(context.cluster);
  const secure = url.protocol === 'https:';
  const agent = secure ? secureAgent(context.cluster, dial) : plainAgent(dial);
  // Credentials never travel in the clear.
  const credentials = secure
    ? credentialsOf(context)
    : async (): Promise<Credentials> => ({ expires: Infinity });
  await credentials();

  return {
    async post(body, signal, trace) {
      const { authorization, cert, key } = await credentials();
      const headers = {
        'content-type': 'application/json',
        accept: 'application/json',
        ...(authorization && { authorization }),
        ...trace,
      };
      const outgoing = (secure ? https : http).request(url, {
        method: 'POST',
        agent,
        cert,
        key,
        headers,
        signal,
      });
      // Once there is a response, a failure reaches whoever reads that.
      outgoing.on('error', () => {}).end(body);
      return (await once(outgoing, 'response'))[0];
    },
    close: () => agent.destroy(),
  };
}
