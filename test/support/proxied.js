import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { issueAuthority, issueServing } from '../../server/credentials/issue.js';
import { startStreams } from './streams.js';

export async function echo(request, response) {
  const { method, url, headers } = request;
  const body = JSON.stringify({ method, url, headers, body: await text(request) });
  response.writeHead(200, { 'content-type': 'application/json' }).end(body);
}

/**
 * A server whose dialer notes each address in `dialled`, and connects to a site on loopback whatever it was.
 * Ports 443 and 10250 have TLS. `site.handle` and `site.upgrade` answer, and may be changed.
 */
export async function startProxied(options) {
  const site = { handle: echo };
  const handle = (...args) => site.handle(...args);
  const plain = createServer(handle).on('upgrade', (...args) => site.upgrade(...args));
  const secure = createSecureServer(await issueServing(await issueAuthority(), []), handle);
  for (const each of [plain, secure]) await once(each.listen(0, '127.0.0.1'), 'listening');
  const dialled = [];
  function dial({ host, port }) {
    dialled.push(`${host} ${port}`);
    return connect(([443, 10250].includes(port) ? secure : plain).address().port, '127.0.0.1');
  }
  const proxy = (_, { scheme, port }) => ({
    scheme: scheme || 'http',
    host: '127.0.0.1',
    port: Number(port || plain.address().port),
  });
  const streams = await startStreams({ proxy }, { ...options, dial });
  async function close() {
    await streams.close();
    for (const each of [plain, secure]) each.close().closeAllConnections();
  }
  // No test may name another address until the dialer is known to be in use.
  await streams.client.get(`${streams.path}/proxy/`);
  if (dialled.splice(0).length !== 1) {
    await close();
    throw new Error('the proxy does not use the dialer');
  }
  return { ...streams, site, dialled, close };
}
