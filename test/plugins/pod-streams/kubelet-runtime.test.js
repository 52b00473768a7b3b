import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { logPath } from '../../../plugins/pod-streams/kubelet-paths.js';
import { askKubelet } from '../../../plugins/pod-streams/kubelet-request.js';
import { issueAuthority, issueClient, issueServing } from '../../../server/credentials/issue.js';
import { completeOptions } from '../../../server/options.js';
import { PODS, startCluster } from './cluster.js';

const folder = mkdtempSync(join(tmpdir(), 'kindsmith-'));
const dialled = [];
const asked = [];
let cluster, kubelet;

function write(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

async function podAt(name, addresses) {
  await cluster.create('/api/v1/nodes', { metadata: { name }, status: { addresses } });
  await cluster.createPod(name, name);
}

beforeAll(async () => {
  const authority = await issueAuthority();
  const client = await issueClient(authority, 'api');
  const identity = await issueServing(authority, ['192.0.2.1']);
  kubelet = createServer({ ...identity, ca: authority.cert, requestCert: true }, (request, response) => {
    const { headers, socket } = request;
    asked.push({ headers, user: socket.getPeerCertificate().subject.CN, closed: once(response, 'close') });
    if (request.method === 'POST') response.writeHead(403).end('x'.repeat(100_000));
    else if (request.url.includes('follow')) response.write('so far\n');
    else response.end('all\n');
  });
  await once(kubelet.listen(0, '127.0.0.1'), 'listening');
  cluster = await startCluster({
    kubeletClientCertificate: write('client.crt', client.cert),
    kubeletClientKey: write('client.key', Buffer.from(`\ufeff${client.key}`, 'utf16le')),
    kubeletCertificateAuthority: write('ca.crt', authority.cert),
    kubeletPreferredAddressTypes: 'ExternalIP,InternalIP',
    dial(address) {
      dialled.push(address);
      return connect(kubelet.address().port, '127.0.0.1');
    },
  });
  const internal = { type: 'InternalIP', address: '192.0.2.2' };
  await podAt('trusted', [internal, { type: 'ExternalIP', address: '192.0.2.1' }]);
  await podAt('stranger', [internal]);
});

afterAll(async () => {
  await cluster.close();
  kubelet.close().closeAllConnections();
  rmSync(folder, { recursive: true });
});

test("dials the preferred address with the server's certificate, and nothing of the client's", async () => {
  expect(await cluster.get(`${PODS}/trusted/log`, { cookie: 'a=b' })).toEqual({ code: 200, body: 'all\n' });
  expect(dialled.at(-1)).toEqual({ host: '192.0.2.1', port: 10250 });
  expect(asked.at(-1).user).toBe('api');
  expect(asked.at(-1).headers).toEqual({ host: '192.0.2.1:10250', connection: 'close' });
});

test('a certificate for another address is refused, unless a log asks to skip the check', async () => {
  const refusal = { code: 500, body: { message: expect.stringContaining('does not match') } };
  expect(await cluster.get(`${PODS}/stranger/log`)).toMatchObject(refusal);
  expect(await cluster.run(`${PODS}/stranger/exec?insecureSkipTLSVerifyBackend=true`)).toMatchObject(refusal);
  expect((await cluster.get(`${PODS}/stranger/log?insecureSkipTLSVerifyBackend=true`)).body).toBe('all\n');
});

test("a client that leaves a log closes the kubelet's connection", async () => {
  const { response } = await cluster.open('GET', `${PODS}/trusted/log?follow=true`);
  expect(String(await once(response, 'data'))).toBe('so far\n');
  response.destroy();
  await asked.at(-1).closed;
});

test('only the start of a long refusal is passed on', async () => {
  const { code, body } = await cluster.run(`${PODS}/trusted/exec?command=ls`);
  expect([code, body.reason, body.message.length]).toEqual([403, 'Forbidden', 50_000]);
  expect(asked.at(-1).headers).not.toHaveProperty('authorization');
});

test('a request that asks for no upgrade never reaches the kubelet', async () => {
  const before = dialled.length;
  expect((await cluster.get(`${PODS}/trusted/exec?command=ls&stdout=1`)).code).toBe(400);
  expect(dialled).toHaveLength(before);
});

test('gives up on a kubelet that stays silent, and closes the connection', async () => {
  const silent = new Duplex({ read() {}, write: (_, __, done) => done() });
  const request = {
    kubelet: { host: '192.0.2.1', port: 1 },
    path: '/',
    signal: new AbortController().signal,
  };
  await expect(askKubelet(request, { dial: () => silent, timeout: 1 })).rejects.toThrow('i/o timeout');
  await expect.poll(() => silent.destroyed).toBe(true);
});

test("no name leaves its place in the kubelet's path", () => {
  const pod = { metadata: { namespace: 'default', name: 'a' } };
  expect(logPath(pod, { container: 'b?c#%2e' })).toBe('/containerLogs/default/a/b%3Fc%23%252e');
  for (const container of ['', '.', '..', '../../run'])
    expect(() => logPath(pod, { container })).toThrow("cannot be part of a kubelet's path");
});

test.each([
  [{ kubeletClientKey: import.meta.filename }, 'and --kubelet-client-key must be given together'],
  [{ kubeletCertificateAuthority: import.meta.filename }, 'it must hold PEM certificates'],
  [
    { kubeletPreferredAddressTypes: 'internalip' },
    '--kubelet-preferred-address-types must be one or more of',
  ],
])('a wrong flag is refused at the start: %#', (options, message) => {
  expect(() => completeOptions(options)).toThrow(message);
});
