// The program behind the etcd stand-in. It answers probes, and speaks none of etcd's API.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { UserError } from '../../runtime/errors/user-error.js';
import { errorReason } from '../../runtime/errors/system-error.js';
import { SOCKET_HEADER } from './handover.js';
import { openHost } from './host.js';
import { ignoring, lastValue, runStandIn } from './stand-in.js';

/** envtest always passes the last three, which ask for nothing that a lone member lacks. */
const TAKEN = [
  '--data-dir',
  '--listen-client-urls',
  '--advertise-client-urls',
  '--listen-peer-urls',
  '--unsafe-no-fsync',
];

async function answerProbes(address: string, socket: string): Promise<void> {
  if (!address.startsWith('http://') || !URL.canParse(address))
    throw new UserError('--listen-client-urls must be http URLs, such as http://127.0.0.1:2379');
  const { hostname, port } = new URL(address);
  const server = createServer(({ url = '' }, response) => {
    const isProbe = /^\/(health|livez|readyz)(\?|$)/.test(url);
    response.setHeader(SOCKET_HEADER, encodeURIComponent(socket)).writeHead(isProbe ? 200 : 404);
    response.end(isProbe ? '{"health":"true","reason":""}' : "this stand-in does not serve etcd's API\n");
  });
  try {
    await once(server.listen(Number(port || 80), hostname.replace(/^\[|\]$/g, '')), 'listening');
  } catch (error) {
    throw new UserError(`cannot listen on ${hostname}:${port}: ${errorReason(error)}`);
  }
}

await runStandIn(async (given, stopped) => {
  for (const [name] of given) if (!TAKEN.includes(name)) console.error(ignoring(name));
  const host = await openHost(lastValue(given, '--data-dir'));
  const addresses = lastValue(given, '--listen-client-urls') ?? 'http://localhost:2379';
  for (const address of addresses.split(',')) await answerProbes(address, host.socket);
  // Older releases of envtest wait for this line, and not for a probe.
  console.error(`serving insecure client requests on ${addresses.replaceAll('http://', '')}`);
  // While envtest starts kube-apiserver, load the server and the kinds of its first objects.
  await import('./serve.js');
  await import('../../generated/core/v1/namespace/routes.js');
  await import('../../generated/core/v1/service/routes.js');
  await stopped;
  await host.close();
});
