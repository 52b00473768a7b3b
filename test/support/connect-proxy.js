import { once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * An HTTP CONNECT proxy that lasts for the current test, on loopback or on the Unix socket `path`.
 * `targets` lists what it was asked for. Whatever the host, it connects to that port on loopback.
 */
export async function connectProxy({ tls, path, refusal } = {}) {
  const server = tls ? https.createServer({ ...tls, requestCert: true }) : http.createServer();
  const targets = [];
  const sockets = [];
  server.on('connect', ({ url }, client) => {
    targets.push(url);
    sockets.push(client.on('error', () => {}));
    if (refusal) return client.end(`HTTP/1.1 ${refusal}\r\n\r\n`);
    const onward = connect(Number(url.split(':').at(-1)), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(onward).pipe(client);
    });
    sockets.push(onward.on('error', () => client.destroy()));
  });
  await once(path ? server.listen(path) : server.listen(0, '127.0.0.1'), 'listening');
  const drop = () => sockets.forEach((socket) => socket.destroy());
  onTestFinished(() => (drop(), void server.close()));
  const { port } = server.address();
  return { targets, drop, port, url: `${tls ? 'https' : 'http'}://127.0.0.1:${port}` };
}

export const through = (name, transport) => ({
  name,
  connection: { proxyProtocol: 'HTTPConnect', transport },
});

export const egressFile = (...egressSelections) =>
  JSON.stringify({
    apiVersion: 'apiserver.k8s.io/v1beta1',
    kind: 'EgressSelectorConfiguration',
    egressSelections,
  });
