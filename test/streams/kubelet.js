// A stand-in kubelet on loopback. It demands a client certificate, and has another server's pod runtime answer.
import { once } from 'node:events';
import { createServer, request } from 'node:https';
import { pipeline } from 'node:stream';
import { issueAuthority, issueClient, issueServing } from '../../dist/server/credentials/issue.js';
import { readKubeconfig } from '../support/client.js';
import { makeProject } from '../support/project.js';

const SUBRESOURCES = { containerLogs: 'log', exec: 'exec', attach: 'attach', portForward: 'portforward' };
const CHANNELS = { input: 'stdin', output: 'stdout', error: 'stderr' };

/** From `/exec/NAMESPACE/POD/CONTAINER?input=1`, as a kubelet is asked, to the pod's subresource. */
function apiPathOf(url) {
  const { pathname, searchParams } = new URL(url, 'https://kubelet');
  const [, action, namespace, pod, container] = pathname.split('/');
  const query = new URLSearchParams([...searchParams].map(([key, value]) => [CHANNELS[key] ?? key, value]));
  if (container) query.set('container', container);
  return `/api/v1/namespaces/${namespace}/pods/${pod}/${SUBRESOURCES[action]}?${query}`;
}

function relayTo(kubeconfig) {
  const { url, ca, token } = readKubeconfig(kubeconfig);
  const ask = ({ method, url: path, headers }) =>
    request(url + apiPathOf(path), {
      method,
      ca,
      agent: false,
      headers: { ...headers, host: new URL(url).host, authorization: `Bearer ${token}` },
    }).end();
  const join = (from, to) => pipeline(from, to, () => {});

  return {
    request(asked, response) {
      ask(asked)
        .on('error', () => response.destroy())
        .on('response', (answer) => {
          response.writeHead(answer.statusCode, answer.headers).flushHeaders();
          join(answer, response);
        });
    },
    upgrade(asked, socket) {
      if (asked.headers.upgrade !== 'SPDY/3.1') return void socket.end('HTTP/1.1 400 Only SPDY\r\n\r\n');
      ask(asked)
        .on('error', () => socket.destroy())
        .on('response', (answer) => socket.end(`HTTP/1.1 ${answer.resume().statusCode} Refused\r\n\r\n`))
        .on('upgrade', ({ headers }, behind, head) => {
          const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
          socket.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join('')}\r\n`);
          socket.write(head);
          join(behind, socket);
          join(socket, behind);
        });
    },
  };
}

/** Gives its `port`, and the `options` with which a server can reach it. */
export async function startKubelet(kubeconfig) {
  const authority = await issueAuthority('kubelets');
  const client = await issueClient(authority, 'kube-apiserver-kubelet-client');
  const files = makeProject({ ca: authority.cert, ...client });
  const serving = await issueServing(authority, ['127.0.0.1']);
  const relay = relayTo(kubeconfig);
  const server = createServer({
    ...serving,
    ca: authority.cert,
    requestCert: true,
    rejectUnauthorized: true,
  });
  server.on('request', relay.request).on('upgrade', relay.upgrade);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: server.address().port,
    options: {
      kubeletCertificateAuthority: files.path('ca'),
      kubeletClientCertificate: files.path('cert'),
      kubeletClientKey: files.path('key'),
    },
    close() {
      server.close().closeAllConnections();
      files.remove();
    },
  };
}
