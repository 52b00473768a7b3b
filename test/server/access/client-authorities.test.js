import { once } from 'node:events';
import { connect } from 'node:http2';
import { connect as dial } from 'node:net';
import { Duplex, PassThrough } from 'node:stream';
import { json } from 'node:stream/consumers';
import { connect as connectTls } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { certify, scratchFiles } from '../../plugins/authentication/fixtures.js';
import { readKubeconfig } from '../../support/client.js';
import { dataServer } from '../../support/data.js';

const PUBLISHED = '/api/v1/namespaces/kube-system/configmaps/extension-apiserver-authentication';
const write = scratchFiles();

/** Gives a function that tells whom the server takes a certificate for, always on the same connection. */
function connection({ kubeconfig }, { cert, key }) {
  const { url, ca } = readKubeconfig(kubeconfig);
  const session = connect(url, { ca, cert, key });
  onTestFinished(() => session.destroy());
  return async () => {
    const stream = session.request({
      ':method': 'POST',
      ':path': '/apis/authentication.k8s.io/v1/selfsubjectreviews',
      'content-type': 'application/json',
      'x-remote-user': 'zoe',
    });
    const { code, status } = await json(stream.end('{}'));
    return code ?? status.userInfo.username;
  };
}

/** What the server sends in a handshake. In TLS 1.2 the authorities that it asks for are in the clear. */
async function handshake({ url, kubeconfig }) {
  const raw = dial(new URL(url).port, '127.0.0.1');
  let received = '';
  raw.on('data', (chunk) => (received += chunk.toString('latin1')));
  const socket = Duplex.from({ readable: raw.pipe(new PassThrough()), writable: raw }).on('error', () => {});
  const { ca } = readKubeconfig(kubeconfig);
  const secure = connectTls({ socket, host: '127.0.0.1', ca, maxVersion: 'TLSv1.2' });
  await once(secure, 'secureConnect');
  secure.on('error', () => {}).destroy();
  return received;
}

test('client authorities follow their files, unless those are damaged or would let users pass for a proxy', async () => {
  const [oldUsers, newUsers, oldProxies, newProxies] = await Promise.all(
    ['old-users', 'new-users', 'old-proxies', 'new-proxies'].map((name) =>
      certify(`CN=${name}`, undefined, { below: 1 }),
    ),
  );
  const server = await dataServer({
    storageBackend: 'memory',
    kubernetes: true,
    controllers: 'none',
    clientCaFile: write('users', oldUsers.cert),
    requestheaderClientCaFile: write('proxies', oldProxies.cert),
    requestheaderUsernameHeaders: 'X-Remote-User',
  });
  const callers = [];
  const middle = await certify('CN=middle', newUsers, { below: 0 });
  for (const issuer of [oldUsers, middle, oldProxies, newProxies])
    callers.push(connection(server, await certify('CN=ann', issuer)));
  const who = () => Promise.all(callers.map((ask) => ask()));
  async function rewrite(users, proxies, ...entries) {
    server.logged.length = 0;
    write('users', users);
    write('proxies', proxies);
    await expect.poll(() => server.logged).toEqual(entries);
  }
  const [KEPT, RELOADED] = ['keeping the old client authorities', 'reloaded the client authorities'];
  expect(await who()).toEqual(['ann', 401, 'zoe', 401]);

  await rewrite(newUsers.cert, 'damaged', KEPT, RELOADED);
  expect(await who()).toEqual([401, 'ann', 'zoe', 401]);

  await rewrite(newUsers.cert, newUsers.cert, KEPT);
  expect(await who()).toEqual([401, 'ann', 'zoe', 401]);

  await rewrite(newUsers.cert, newProxies.cert, RELOADED);
  expect(await who()).toEqual([401, 'ann', 401, 'zoe']);
  expect((await handshake(server)).match(/(old|new)-(users|proxies)/g)).toEqual(['new-users', 'new-proxies']);
  await expect
    .poll(async () => (await server.get(PUBLISHED)).data)
    .toMatchObject({ 'client-ca-file': newUsers.cert, 'requestheader-client-ca-file': newProxies.cert });
});
