import { request } from 'node:https';
import { PassThrough } from 'node:stream';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { portConnector, runTerminal } from '../../../../runtime/streams/spdy/client.js';
import { lifetime } from '../../../support/socket-pair.js';
import { startStreams } from '../../../support/streams.js';

let served;
beforeAll(async () => {
  served = await startStreams({
    exec: async (_, { accept }) => (await accept()) && 7,
    portforward: () => () => new PassThrough(),
  });
});
afterAll(() => served.close());

function upgrade(subresource, offered) {
  const { url, path, ca, servername, token } = served;
  const headers = {
    authorization: `Bearer ${token}`,
    connection: 'Upgrade',
    upgrade: 'SPDY/3.1',
    'x-stream-protocol-version': offered,
  };
  return new Promise((resolve, reject) => {
    request(new URL(`${path}/${subresource}`, url), { method: 'POST', ca, servername, headers })
      .on('upgrade', (response, socket) => resolve({ response, socket }))
      .on('response', (response) => resolve({ response }))
      .on('error', reject)
      .end();
  });
}

test.each([
  [['v5.channel.k8s.io', 'v4.channel.k8s.io', 'channel.k8s.io'], 'v4.channel.k8s.io'],
  [['v2.channel.k8s.io, v4.channel.k8s.io'], 'v2.channel.k8s.io'],
  [[], undefined],
])('of %j the first that is known is spoken', async (offered, chosen) => {
  const { response, socket } = await upgrade('exec?stdout=true', offered);
  expect(response.headers['x-stream-protocol-version']).toBe(chosen);
  const terminal = { stdout: new PassThrough() };
  expect(
    await runTerminal(socket, chosen ?? 'channel.k8s.io', { stdout: true }, terminal, lifetime().signal),
  ).toBe(7);
});

test('an unknown protocol is refused with those that are accepted', async () => {
  const { response } = await upgrade('portforward', ['a', 'b']);
  expect(response.headers['x-accepted-stream-protocol-versions']).toBe('portforward.k8s.io');
  expect(await json(response)).toMatchObject({
    code: 403,
    message:
      'unable to upgrade: unable to negotiate protocol: client supports [a b], server accepts [portforward.k8s.io]',
  });
});

test('ports are forwarded over the upgraded connection', async () => {
  const { socket } = await upgrade('portforward', ['portforward.k8s.io']);
  const { signal, end } = lifetime();
  const connection = await portConnector(socket, signal)(80);
  expect(String(await connection.end('hello').toArray())).toBe('hello');
  end();
  expect(served.errors).toEqual([]);
});
