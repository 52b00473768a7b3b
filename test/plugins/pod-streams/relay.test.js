import { once } from 'node:events';
import { createServer } from 'node:https';
import { PassThrough, pipeline } from 'node:stream';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { issueAuthority, issueServing } from '../../../server/credentials/issue.js';
import { PODS, startCluster } from './cluster.js';

const podRuntime = {
  async exec(_, { accept }) {
    const { stdin, stdout, stderr } = await accept();
    stdout.write(await text(stdin));
    stderr.write('done');
    return 7;
  },
  portForward: () => (port) => new PassThrough().on('error', () => {}).end(`port ${port}`),
};

let cluster, behind, kubelet, latest;

/** The kubelet's side of SPDY is played by a second server, whose runtime is a fake. */
async function passOn({ url }, socket) {
  const [path, protocol] = url.startsWith('/exec/')
    ? ['exec?stdin=1&stdout=1&stderr=1', 'v4.channel.k8s.io']
    : ['portforward', 'portforward.k8s.io'];
  const headers = { connection: 'Upgrade', upgrade: 'SPDY/3.1', 'x-stream-protocol-version': protocol };
  const answer = await behind.open('POST', `${PODS}/a/${path}`, { headers });
  const lines = Object.entries(headers).map((header) => `${header.join(': ')}\r\n`);
  socket.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join('')}\r\n`);
  latest = socket;
  pipeline(socket, answer.socket, socket, () => {});
}

beforeAll(async () => {
  kubelet = createServer(await issueServing(await issueAuthority(), [])).on('upgrade', passOn);
  await once(kubelet.listen(0, '127.0.0.1'), 'listening');
  [cluster, behind] = await Promise.all([startCluster(), startCluster({ podRuntime })]);
  const status = {
    addresses: [{ type: 'InternalIP', address: '127.0.0.1' }],
    daemonEndpoints: { kubeletEndpoint: { Port: kubelet.address().port } },
  };
  await cluster.create('/api/v1/nodes', { metadata: { name: 'worker' }, status });
  await Promise.all([cluster.createPod('a', 'worker'), behind.createPod('a')]);
});

afterAll(async () => {
  await Promise.all([cluster.close(), behind.close()]);
  kubelet.close();
});

test('input, both outputs and the exit code pass through the kubelet', async () => {
  const input = 'line\n'.repeat(1000);
  expect(await cluster.run(`${PODS}/a/exec?command=cat`, input)).toEqual({
    exit: 7,
    stdout: input,
    stderr: 'done',
  });
});

test('several ports are forwarded through the kubelet at once', async () => {
  const ending = new AbortController();
  onTestFinished(() => ending.abort());
  const connect = await cluster.forward(`${PODS}/a/portforward`, ending.signal);
  const answers = await Promise.all([80, 81].map(async (port) => text(await connect(port))));
  expect(answers).toEqual(['port 80', 'port 81']);
});

test("a port-forward ends once the kubelet's connection has broken", async () => {
  const headers = { connection: 'Upgrade', upgrade: 'SPDY/3.1' };
  const { socket } = await cluster.open('POST', `${PODS}/a/portforward`, { headers });
  latest.destroy();
  await once(socket.resume(), 'close');
  expect(socket.readableEnded).toBe(true);
});
