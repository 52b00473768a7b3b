import { request } from 'node:https';
import { text } from 'node:stream/consumers';
import { startServer } from '../../../server/server.js';
import { portConnector, runTerminal } from '../../../runtime/streams/spdy/client.js';
import { PassThrough, Readable } from 'node:stream';

export const PODS = '/api/v1/namespaces/default/pods';
const V4 = 'v4.channel.k8s.io';

/** A server with the built-in kinds, and the ways in which these tests call it. */
export async function startCluster(options) {
  const server = await startServer({
    kubernetes: true,
    storageBackend: 'memory',
    securePort: 0,
    disableAdmissionPlugins: 'ServiceAccount',
    logger: { info() {}, error() {} },
    ...options,
  });

  function open(method, path, { body, headers } = {}) {
    const all = { authorization: `Bearer ${server.token}`, 'content-type': 'application/json', ...headers };
    return new Promise((resolve, reject) => {
      request(server.url + path, { method, headers: all, agent: false, rejectUnauthorized: false })
        .on('response', (response) => resolve({ response }))
        .on('upgrade', (response, socket, head) => {
          socket.unshift(head);
          resolve({ response, socket });
        })
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
  }

  async function read({ response }) {
    const body = await text(response);
    const isJson = response.headers['content-type'] === 'application/json';
    return { code: response.statusCode, body: isJson ? JSON.parse(body) : body };
  }

  async function create(path, body) {
    const answer = await read(await open('POST', path, { body }));
    if (answer.code !== 201) throw new Error(answer.body.message);
  }

  const upgrade = (path, protocol, headers) =>
    open('POST', path, {
      headers: {
        connection: 'Upgrade',
        upgrade: 'SPDY/3.1',
        'x-stream-protocol-version': protocol,
        ...headers,
      },
    });

  return {
    close: server.close,
    open,
    create,
    get: async (path, headers) => read(await open('GET', path, { headers })),
    createPod: (name, nodeName) =>
      create(PODS, { metadata: { name }, spec: { nodeName, containers: [{ name: 'app', image: 'app:1' }] } }),
    /** The outputs and the exit code of a session, or else the refusal. */
    async run(path, input = '', headers = {}) {
      const answer = await upgrade(`${path}&stdin=1&stdout=1&stderr=1`, V4, headers);
      if (!answer.socket) return read(answer);
      const [stdout, stderr] = [new PassThrough(), new PassThrough()];
      const terminal = {
        stdin: Readable.from([Buffer.from(input)]),
        stdout,
        stderr,
        resizes: Readable.from([]),
      };
      const channels = { stdin: true, stdout: true, stderr: true };
      const exit = await runTerminal(answer.socket, V4, channels, terminal, new AbortController().signal);
      return { exit, stdout: await text(stdout.end()), stderr: await text(stderr.end()) };
    },
    async forward(path, signal) {
      return portConnector((await upgrade(path, 'portforward.k8s.io')).socket, signal);
    },
  };
}
