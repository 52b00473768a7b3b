import { generateKeyPairSync } from 'node:crypto';
import { existsSync, rmSync, statSync } from 'node:fs';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { readConfig } from '../../../server/project/config.js';
import { succeed } from '../../support/commands.js';
import { needs } from '../../support/needs.js';
import { testProject } from '../../support/project.js';
import { testServe } from '../../support/serve.js';
import { accountServer, HOME } from './accounts.js';

async function withServer(options, use) {
  const server = await accountServer(options);
  return use(server).finally(server.close);
}

test("the server's own key is made on first use, and its tokens last as long as its file", async () => {
  const { root, path } = testProject();
  const options = { storageBackend: 'lmdb', dataDir: root };
  const file = path('service-account.key');
  const token = await withServer(options, async (server) => {
    await server.create(`${HOME}/serviceaccounts`, 'robot');
    expect(existsSync(file)).toBe(false);
    return server.mint('robot');
  });
  expect(decodeProtectedHeader(token).alg).toBe('RS256');
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const review = () => withServer(options, (server) => server.review(token));
  expect((await review()).authenticated).toBe(true);
  rmSync(file);
  expect((await review()).error).toContain('invalid signature');
});

test('a wrong key file or flag stops the start, and is named', async () => {
  const { privateKey, publicKey } = generateKeyPairSync('ed25519');
  const { root, path } = testProject({
    'service-account.key': 'damaged',
    'edwards.key': privateKey.export({ type: 'pkcs8', format: 'pem' }),
    'public.pem': publicKey.export({ type: 'spki', format: 'pem' }),
  });
  for (const [options, message] of [
    [{ dataDir: root }, 'service-account.key is damaged'],
    [
      { serviceAccountKeyFile: [path('service-account.key')] },
      /^--service-account-key-file .*holds no PEM key/,
    ],
    [{ serviceAccountKeyFile: path('edwards.key') }, 'a key must be RSA'],
    [
      { serviceAccountSigningKeyFile: path('public.pem') },
      /^--service-account-signing-key-file .*no PEM private key/,
    ],
    [{ serviceAccountIssuer: [] }, '--service-account-issuer must name at least one'],
    [{ serviceAccountIssuer: ['a', ''] }, '--service-account-issuer must be a name or a URL, not ""'],
    [{ serviceAccountJwksUri: 'http://example.com' }, '--service-account-jwks-uri must be an https URL'],
    [{ serviceAccountMaxTokenExpiration: '59m' }, '--service-account-max-token-expiration must be 0, or'],
  ]) {
    await expect(accountServer(options)).rejects.toThrow(message);
  }
});

test('an issuer that is no https URL has no discovery', async () => {
  const server = await accountServer({ serviceAccountIssuer: 'shop' });
  onTestFinished(server.close);
  expect((await server.get('/openid/v1/jwks')).status).toBe(404);
});

test('a config file gives a repeatable flag one value or many', () => {
  const read = (options) => readConfig('/shop', { options }).options;
  expect(read({ serviceAccountKeyFile: ['a', 'b'], serviceAccountIssuer: 'one' })).toEqual({
    serviceAccountKeyFile: ['/shop/a', '/shop/b'],
    serviceAccountIssuer: ['one'],
  });
  expect(() => read({ serviceAccountKeyFile: [{}] })).toThrow('options.serviceAccountKeyFile must be a path');
  expect(() => read({ dataDir: ['a'] })).toThrow('options.dataDir must be a path');
});

describe('with kubectl', () => {
  beforeEach(needs('kubectl'));

  test('a token names the first issuer and every audience, and says who its holder is', async () => {
    const args = [
      '--storage-backend=memory',
      '--service-account-issuer=https://a.example.com',
      '--service-account-issuer=https://b.example.com',
      '--service-account-jwks-uri=https://a.example.com/keys',
      '--api-audiences=x,y',
      '--api-audiences=z',
    ];
    const { root, path } = testProject();
    const { kubeconfigPath, client } = await testServe(root, { args });
    const kubectl = (...words) =>
      succeed('kubectl', ['--kubeconfig', kubeconfigPath, '--cache-dir', path('cache'), ...words]);
    await client.post(`${HOME}/serviceaccounts`, { metadata: { name: 'robot' } });
    const token = (await kubectl('create', 'token', 'robot', '--duration=2h')).trim();
    const { iss, aud, exp, iat } = decodeJwt(token);
    expect([iss, aud, exp - iat]).toEqual(['https://a.example.com', ['x', 'y', 'z'], 7200]);
    expect(await kubectl('auth', 'whoami', '--token', token)).toContain(
      'system:serviceaccount:default:robot',
    );
    expect((await client.get('/.well-known/openid-configuration')).body.jwks_uri).toBe(
      'https://a.example.com/keys',
    );
  });
});
