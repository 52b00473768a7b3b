import { once } from 'node:events';
import { request } from 'node:https';
import { afterAll, expect, test } from 'vitest';
import { startServer } from '../../../server/testing/index.js';
import { certify, scratchFiles, webhookServer } from '../../plugins/authentication/fixtures.js';
import { readKubeconfig } from '../../support/client.js';
import { startIssuer } from '../../support/oidc-issuer.js';
import { call } from './gadgets.js';

const write = scratchFiles();
const issuer = await startIssuer();
const authority = await certify('CN=users', undefined, { below: 0, to: 30 });
let isWelcome = true;
const remote = await webhookServer((review) => ({
  ...review,
  status: {
    allowed: isWelcome,
    authenticated: isWelcome && review.spec.token === 'remote',
    user: { username: 'wes' },
  },
}));
const kubeConfigFile = write('webhook', remote.kubeconfig());
const server = await startServer({
  kubernetes: true,
  clientCaFile: write('users', authority.cert),
  enableBootstrapTokenAuth: true,
  oidcIssuerUrl: issuer.url,
  oidcClientId: 'kindsmith',
  oidcCaFile: write('issuer', issuer.ca),
  oidcSigningAlgs: 'ES256',
  authenticationTokenWebhookConfigFile: kubeConfigFile,
  authenticationTokenWebhookCacheTtl: '10m',
  authorizationMode: 'RBAC,Webhook',
  authorizationWebhookConfigFile: kubeConfigFile,
  authorizationWebhookCacheAuthorizedTtl: '10m',
  enableAdmissionPlugins: 'ImagePolicyWebhook',
  admissionControlConfigFile: write(
    'admission',
    JSON.stringify({
      apiVersion: 'apiserver.config.k8s.io/v1',
      kind: 'AdmissionConfiguration',
      plugins: [
        { name: 'ImagePolicyWebhook', configuration: { imagePolicy: { kubeConfigFile, allowTTL: 600 } } },
      ],
    }),
  ),
});
afterAll(() => server.close().finally(issuer.close));

async function statusOf({ token, cert, key, headers }, path = '/api') {
  const { url, ca } = readKubeconfig(server.kubeconfig);
  const options = {
    ca,
    cert,
    key,
    agent: false,
    headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
  };
  const [response] = await once(request(url + path, options).end(), 'response');
  return response.resume().statusCode;
}

const inHours = (hours) => new Date(Number(server.clock.now()) + hours * 3_600_000);

test('OpenID Connect tokens, bootstrap tokens and client certificates begin and end by the clock', async () => {
  await call(server, 'POST', '/api/v1/namespaces/kube-system/secrets', {
    metadata: { name: 'bootstrap-token-abcdef' },
    type: 'bootstrap.kubernetes.io/token',
    stringData: {
      'token-id': 'abcdef',
      'token-secret': '0123456789abcdef',
      'usage-bootstrap-authentication': 'true',
      expiration: inHours(24).toISOString(),
    },
  });
  const early = [
    { token: await issuer.sign({ exp: inHours(24) / 1000 }) },
    { token: 'abcdef.0123456789abcdef' },
    await certify('CN=ann', authority, { to: 1 }),
  ];
  const late = [
    { token: await issuer.sign({ nbf: inHours(24) / 1000, exp: inHours(72) / 1000 }) },
    await certify('CN=ann', authority, { from: 1, to: 3 }),
  ];
  const statuses = () => Promise.all([...early, ...late].map((caller) => statusOf(caller)));
  await server.clock.advance('23h');
  expect(await statuses()).toEqual([200, 200, 200, 401, 401]);
  await server.clock.advance('2h');
  expect(await statuses()).toEqual([401, 401, 401, 200, 200]);
});

test('the answers of token, authorization and image webhooks are kept by the clock', async () => {
  const { token } = readKubeconfig(server.kubeconfig);
  const pod = { metadata: { generateName: 'p' }, spec: { containers: [{ name: 'c', image: 'i' }] } };
  const statuses = () =>
    Promise.all([
      statusOf({ token: 'remote' }),
      statusOf({ token, headers: { 'impersonate-user': 'ann' } }, '/api/v1/nodes'),
      call(server, 'POST', '/api/v1/namespaces/default/pods', pod).then(
        () => 201,
        ({ code }) => code,
      ),
    ]);
  expect(await statuses()).toEqual([200, 200, 201]);
  isWelcome = false;
  await server.clock.advance('6m');
  expect(await statuses()).toEqual([200, 200, 201]);
  await server.clock.advance('5m');
  expect(await statuses()).toEqual([401, 403, 403]);
});
