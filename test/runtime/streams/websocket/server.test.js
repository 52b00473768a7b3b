import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startStreams } from '../../../support/streams.js';
import { decoded, dial, on } from './harness.js';

const folder = mkdtempSync(join(tmpdir(), 'websocket-'));
const [auditPolicyFile, auditLogPath] = [join(folder, 'policy.json'), join(folder, 'audit.log')];
const WATCH = '/api/v1/namespaces/default/configmaps?watch=1';

let served;
beforeAll(async () => {
  const policy = { apiVersion: 'audit.k8s.io/v1', kind: 'Policy', rules: [{ level: 'Metadata' }] };
  writeFileSync(auditPolicyFile, JSON.stringify(policy));
  served = await startStreams({}, { auditPolicyFile, auditLogPath });
  await create('a');
});
afterAll(() => served?.close().finally(() => rmSync(folder, { recursive: true })));

const create = (name) => served.client.post('/api/v1/namespaces/default/configmaps', { metadata: { name } });
const only = (name) => `${WATCH}&fieldSelector=metadata.name%3D${name}`;
const tokenProtocol = (token) =>
  `base64url.bearer.authorization.k8s.io.${Buffer.from(token).toString('base64url')}`;

function open(path, protocols, headers) {
  const { url, ca, servername, token } = served;
  const all = { authorization: `Bearer ${token}`, origin: 'https://localhost', ...headers };
  const given = Object.fromEntries(Object.entries(all).filter(([, value]) => value));
  return dial(url + path, protocols, { ca, servername, headers: given });
}

test('a watch sends each event as a text message, and is audited from its 101 to its end', async () => {
  await create('b');
  const { ws, messages, headers } = await open(WATCH);
  await create('c');
  const names = () => messages.map((text) => JSON.parse(text).object.metadata.name);
  await vi.waitFor(() => expect(names()).toEqual(expect.arrayContaining(['a', 'b', 'c'])));
  ws.terminate();
  const stages = () =>
    readFileSync(auditLogPath, 'utf8')
      .split('\n')
      .filter((line) => line.includes(headers['audit-id']))
      .map((line) => JSON.parse(line))
      .map(({ stage, responseStatus }) => `${stage} ${responseStatus?.code}`);
  await vi.waitFor(() => expect(stages().slice(1)).toEqual(['ResponseStarted 101', 'ResponseComplete 101']));
});

test('a protobuf event is a binary message without a length, and a timeout closes normally', async () => {
  const accept = 'application/vnd.kubernetes.protobuf';
  const { messages, closed } = await open(`${only('a')}&timeoutSeconds=1`, [], { accept });
  expect((await closed).code).toBe(1000);
  expect(messages.map((message) => message.toString('latin1', 0, 7))).toEqual(['\n\x05ADDED']);
});

test('a watch that cannot begin is refused before the upgrade', async () => {
  await expect(open(`${WATCH}&fieldSelector=x%3Dy`)).rejects.toMatchObject({ status: 400 });
  await expect(open(WATCH, ['a', 'b'])).rejects.toMatchObject({ status: 400 });
  await expect(open(WATCH, [], { origin: '' })).rejects.toMatchObject({ status: 403 });
  await expect(open(WATCH, [], { authorization: 'Bearer x' })).rejects.toMatchObject({
    status: 401,
  });
});

test('a token may come as a subprotocol, and is neither echoed nor audited', async () => {
  const protocols = [tokenProtocol(served.token), 'any'];
  for (const authorization of ['', `Bearer ${served.token}`]) {
    const { headers } = await open(only('a'), protocols, { authorization });
    expect(headers['sec-websocket-protocol']).toBe('any');
  }
  const wrong = open(WATCH, [tokenProtocol('wrong'), 'any'], { authorization: '' });
  await expect(wrong).rejects.toMatchObject({ status: 401 });
  expect(readFileSync(auditLogPath, 'utf8')).not.toContain(protocols[0].split('.').at(-1));
});

test("a kind's terminal runs over TLS", async () => {
  served.hooks.exec = async (_, { accept }) => {
    const { stdin, stdout } = await accept();
    for await (const chunk of stdin) stdout.write(chunk);
  };
  const { ws, messages, closed } = await open(`${served.path}/exec?stdin=1&stdout=1`, 'v5.channel.k8s.io');
  ws.send(on(0, 'hello'));
  ws.send(on(255, [0]));
  await closed;
  expect(decoded(messages).flat()).toEqual([1, '', 1, 'hello', 3, '{"metadata":{},"status":"Success"}']);
  expect(served.errors).toEqual([]);
});
