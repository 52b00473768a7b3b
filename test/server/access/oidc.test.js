import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createServer } from '../../../server/index.js';
import { connectClient } from '../../support/client.js';
import { signingKey, startIssuer } from '../../support/oidc-issuer.js';

let issuer, folder;
beforeAll(async () => {
  issuer = await startIssuer();
  folder = mkdtempSync(join(tmpdir(), 'oidc-'));
});
afterAll(() => {
  issuer.close();
  rmSync(folder, { recursive: true });
});

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const configFile = (content) =>
  write(
    'config',
    JSON.stringify({
      apiVersion: 'apiserver.config.k8s.io/v1beta1',
      kind: 'AuthenticationConfiguration',
      ...content,
    }),
  );

const jwt = (path, prefix) => ({
  issuer: { url: issuer.url + path, certificateAuthority: issuer.ca, audiences: ['kindsmith'] },
  claimMappings: { username: { claim: 'sub', prefix } },
});

async function start(options) {
  const logger = { info() {}, error: vi.fn() };
  const server = await createServer({ securePort: 0, storageBackend: 'memory', logger, ...options });
  const client = connectClient(server.kubeconfig);
  onTestFinished(() => server.close().finally(client.close));
  async function whoIs(claims, key) {
    const headers = { authorization: `Bearer ${await issuer.sign(claims, key)}` };
    const { status, body } = await client.post(
      '/apis/authentication.k8s.io/v1/selfsubjectreviews',
      {},
      headers,
    );
    return body.status.userInfo ?? status;
  }
  return { client, whoIs, logger };
}

test('flags describe an issuer', async () => {
  const rsa = await signingKey('rsa', 'RS256');
  issuer.keys.push(rsa);
  const { whoIs } = await start({
    oidcIssuerUrl: issuer.url,
    oidcClientId: 'kindsmith',
    oidcCaFile: write('ca', issuer.ca),
    oidcGroupsClaim: 'teams',
    oidcGroupsPrefix: 'id:',
    oidcRequiredClaim: ['a=1', 'b=2'],
  });
  const claims = { a: '1', b: '2', teams: ['red'] };
  expect(await whoIs(claims, rsa)).toEqual({
    username: `${issuer.url}#ann`,
    groups: ['id:red', 'system:authenticated'],
  });
  expect(await whoIs({ ...claims, b: '3' }, rsa)).toBe(401);
  expect(await whoIs(claims, issuer.keys[0])).toBe(401);
});

test('a file describes issuers and open paths, and is followed while it is right', async () => {
  const anonymous = { enabled: true, conditions: [{ path: '/livez' }] };
  const authenticationConfig = configFile({ anonymous, jwt: [jwt('', 'a:'), jwt('/b', 'b:')] });
  const { client, whoIs, logger } = await start({ authenticationConfig });
  const asStranger = async (path) => (await client.get(path, { authorization: undefined })).status;
  expect([await asStranger('/livez?verbose'), await asStranger('/version')]).toEqual([200, 401]);
  expect((await whoIs({ iss: `${issuer.url}/b` })).username).toBe('b:ann');

  configFile({ anonymous, jwt: [jwt('', 'new:')] });
  await expect.poll(async () => (await whoIs()).username, { timeout: 10_000, interval: 250 }).toBe('new:ann');
  expect(await whoIs({ iss: `${issuer.url}/b` })).toBe(401);

  configFile({ jwt: [jwt('', 'newer:')] });
  await expect
    .poll(() => logger.error.mock.lastCall?.[1].reason, { timeout: 10_000 })
    .toContain('anonymous: cannot change');
  expect((await whoIs()).username).toBe('new:ann');
});

test('wrong flags and files stop the start', async () => {
  const flags = { oidcIssuerUrl: issuer.url, oidcClientId: 'kindsmith' };
  const authenticationConfig = configFile({ jwt: [jwt('', '')], anonymous: { enabled: true } });
  for (const [options, fault] of [
    [{ oidcGroupsClaim: 'teams' }, '--oidc-groups-claim needs --oidc-issuer-url'],
    [{ ...flags, oidcSigningAlgs: 'HS256' }, '--oidc-signing-algs must be among'],
    [{ ...flags, oidcCaFile: authenticationConfig }, 'must hold certificates'],
    [{ ...flags, serviceAccountIssuer: issuer.url }, 'is also a --service-account-issuer'],
    [
      { ...flags, authenticationConfig },
      `--authentication-config ${authenticationConfig}: jwt: cannot be combined`,
    ],
    [{ anonymousAuth: false, authenticationConfig }, 'anonymous: cannot be combined'],
  ])
    await expect(start(options)).rejects.toThrow(fault);
});
